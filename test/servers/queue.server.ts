import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, inject, it, onTestFinished } from 'vitest';
import { examplesWith } from './examples';

const examples = examplesWith('bullmq', 'ioredis');

function run(script, ...args) {
  const env = { ...process.env, REDIS: inject('redis') };
  const child = spawn(process.execPath, [join(examples, `queue/${script}.mjs`), ...args], {
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => child.kill('SIGKILL'));
  const log = [];
  const output = createInterface(child.stdout).on('line', (line) => log.push(line));
  return { child, output, log };
}

it('counts each row once, though one of two workers is killed midway', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'rowmill-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = join(folder, 'rows.csv');
  const count = 1_500_000;
  writeFileSync(
    path,
    `Stock list\n\nid,note\n${Array.from({ length: count }, (_, id) => `${id},"a note\n0,that looks like a row"\n`).join('')}`,
  );

  const [victim, survivor] = [run('worker'), run('worker')];
  await Promise.all([once(victim.output, 'line'), once(survivor.output, 'line')]);
  victim.output.once('line', () => victim.child.kill('SIGKILL'));
  const producer = run('producer', path, 'id');
  expect(await once(producer.child, 'close')).toEqual([0, null]);

  expect(JSON.parse(producer.log[0])).toMatchObject({ rows: count, sum: (count * (count - 1)) / 2 });
  const lastWords = victim.log.at(-1);
  expect([lastWords, victim.child.signalCode]).toEqual([expect.stringMatching(/^started part/), 'SIGKILL']);
  expect(survivor.log).toContain(lastWords.replace('started', 'finished'));
});
