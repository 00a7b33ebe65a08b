import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { expect } from 'vitest';
import { newFolder } from './projects';
import { outputOf } from './run';
import { expectedReads, SAMPLES, TEXTS } from './samples';

// Some 5 MB, since a file of less than 1 MiB for each thread is read on one.
const id = Array.from({ length: 250_000 }, (_, n) => n);
const note = id.map((n) => `Zoë, ${n}`);

/** `start` runs apps/file-job.mjs on a folder, and gives its result. */
export async function expectFileJob(start) {
  const folder = newFolder();
  mkdirSync(join(folder, 'in'));
  for (const { name, bytes } of SAMPLES) writeFileSync(join(folder, 'in', name), bytes);
  writeFileSync(join(folder, 'large.csv'), `id,note\n${id.map((n) => `${n},"${note[n]}"\n`).join('')}`);
  const { reads, written, threads } = await start(folder);
  const onThreads = threads.workers > 0 && threads.warnings.length === 0;
  expect({ reads, written, threads }).toEqual({
    reads: expectedReads('wasm'),
    written: [3, 3, 4],
    threads: { engine: 'wasm', warnings: onThreads ? [] : ['threads-unavailable'], workers: expect.any(Number) },
  });

  const bytesOf = (name) => readFileSync(join(folder, name));
  expect(bytesOf('out.csv').toString()).toBe(TEXTS.mixed);
  expect(gunzipSync(bytesOf('out.csv.gz')).toString()).toBe(TEXTS.mixed);
  expect(bytesOf('out-japanese.csv')).toEqual(iconv.encode(TEXTS.japanese, 'shift_jis'));
  expect(bytesOf('columns.json').toString() === JSON.stringify({ id, note }), 'the columns are right').toBe(true);
}

/** For a build of apps/main.mjs. */
export function expectProgram(cwd, ...command) {
  return expectFileJob((folder) => {
    const { stdout, stderr } = outputOf(cwd, ...command, folder);
    expect(stderr).toBe('');
    return JSON.parse(stdout);
  });
}
