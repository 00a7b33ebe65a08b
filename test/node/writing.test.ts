import {
  chmodSync,
  existsSync,
  lstatSync,
  readdirSync,
  readFileSync,
  renameSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { open } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { stringify } from '../../src';
import { createWriter, writeFile } from '../../src/node';
import { scratchFolder, settle } from '../helpers';

const MANY = Array.from({ length: 60_000 }, (_, id) => ({ id, note: `é "${id}"\nx` }));

function pathWith(contents, name = 'out.csv') {
  const path = join(scratchFolder(), name);
  if (contents !== undefined) writeFileSync(path, contents);
  return path;
}

function expectOnly(path, contents) {
  expect(readFileSync(path, 'utf8')).toBe(contents);
  expect(readdirSync(dirname(path))).toHaveLength(1);
}

/** Lets `allowed` writes to files through, and then acts as a full disk. */
async function fillDiskAfter(allowed) {
  const handle = await open(import.meta.filename);
  const prototype = Object.getPrototypeOf(handle);
  await handle.close();
  const original = prototype.writeFile;
  const spy = vi.spyOn(prototype, 'writeFile').mockImplementation(async function (chunk) {
    if (spy.mock.calls.length <= allowed) return original.call(this, chunk);
    await original.call(this, chunk.subarray(0, 3));
    throw Object.assign(new Error('no space left on device'), { code: 'ENOSPC' });
  });
  onTestFinished(() => spy.mockRestore());
}

describe('writeFile', () => {
  it('writes, and tells what', async () => {
    const path = pathWith();
    expect(await writeFile(path, [{ a: 'é' }, { b: 2 }])).toEqual({ rows: 2, bytes: 11, columns: ['a', 'b'] });
    expectOnly(path, 'a,b\né,\n,2\n');
  });

  it.each([
    {},
    { header: false, bom: true },
    { delimiter: '::', newline: '\r\n', escape: 'backslash', nullValue: 'N/A' },
    { quoting: 'all' },
  ])('gives earlier rows the keys of later ones under %j', async (options) => {
    const rows = [...MANY.slice(0, 2000), { id: 1, middle: 2 }, ...MANY, { last: 3 }];
    const path = pathWith();
    const { bytes, columns } = await writeFile(path, rows, options);
    expect(readFileSync(path, 'utf8') === stringify(rows, options)).toBe(true);
    expect([bytes, columns, readdirSync(dirname(path))]).toEqual([
      statSync(path).size,
      ['id', 'note', 'middle', 'last'],
      ['out.csv'],
    ]);
  });

  it('encodes and compresses', async () => {
    const path = pathWith(undefined, 'out.csv.gz');
    const rows = [...MANY, { last: '🌲' }];
    await writeFile(path, rows, { encoding: 'utf-16le', bom: true });
    expect(gunzipSync(readFileSync(path)).toString('utf16le') === `\ufeff${stringify(rows)}`).toBe(true);
  });

  it('keeps permissions, and writes through a link', async () => {
    const path = pathWith('old');
    const link = join(scratchFolder(), 'link.csv');
    chmodSync(path, 0o640);
    symlinkSync(path, link);
    await writeFile(link, [[1]]);
    expectOnly(path, '1\n');
    expect([statSync(path).mode & 0o777, lstatSync(link).isSymbolicLink()]).toEqual([0o640, true]);
  });

  it('names a folder that is missing or in the way', async () => {
    await expect(writeFile(join(scratchFolder(), 'no', 'out.csv'), [])).rejects.toMatchObject({ code: 'ENOENT' });
    await expect(writeFile(scratchFolder(), [])).rejects.toMatchObject({ code: 'EISDIR' });
  });

  it.runIf(existsSync('/dev/null'))('writes to a device without replacing it', async () => {
    expect(await writeFile('/dev/null', [[1]])).toMatchObject({ bytes: 2 });
    expect(statSync('/dev/null').isCharacterDevice()).toBe(true);
  });
});

describe.each([false, true])('with append: %s, the old file is intact and alone after', (append) => {
  const OLD = 'id,note\n0,old';

  it('a source that throws', async () => {
    const path = pathWith(OLD);
    async function* rows() {
      yield* MANY;
      expect(readFileSync(path, 'utf8')).toBe(OLD);
      throw new Error('gone');
    }
    await expect(writeFile(path, rows(), { append })).rejects.toThrow('gone');
    expectOnly(path, OLD);
  });

  it.each([0, 1])('a disk that is full after %i writes', async (allowed) => {
    const path = pathWith(OLD);
    await fillDiskAfter(allowed);
    await expect(writeFile(path, append ? MANY.slice(0, 9) : MANY, { append })).rejects.toMatchObject({
      code: 'ENOSPC',
    });
    expectOnly(path, OLD);
  });

  it('an abort', async () => {
    const path = pathWith(OLD);
    const controller = new AbortController();
    async function* rows() {
      yield* MANY;
      settle().then(() => controller.abort());
      await new Promise(() => {});
    }
    await expect(writeFile(path, rows(), { append, signal: controller.signal })).rejects.toMatchObject({
      name: 'AbortError',
    });
    expectOnly(path, OLD);
  });

  it("a writer's abort, or a row that it cannot write", async () => {
    const path = pathWith(OLD);
    for (const stop of [
      (writer) => writer.abort(),
      (writer) => expect(writer.write({ id: new Set() })).rejects.toThrow('Set'),
    ]) {
      const writer = createWriter(path, { append });
      for (const row of MANY) await writer.write(row);
      await stop(writer);
      await expect(writer.close()).rejects.toThrow();
      expectOnly(path, OLD);
    }
  });
});

describe('append', () => {
  const ROW = { a: 'é;x', b: 2 };
  it.each([
    ['no file', undefined, {}, 'a,b\né;x,2\n'],
    ['an empty file', '', {}, 'a,b\né;x,2\n'],
    ['no final newline', 'a,b\n1,2', {}, '\né;x,2\n'],
    ['only a header', 'a,b', {}, '\né;x,2\n'],
    ['another order and more columns', 'b,c,a\n1,2,3\n', {}, '2,,é;x\n'],
    ['another dialect and a BOM', '\ufeffa;b\r\n1;2\r\n', { bom: true }, '"é;x";2\r\n'],
    ['a delimiter that is not guessed', 'a::b\n', { delimiter: '::' }, 'é;x::2\n'],
    ['a title above the header', 'Stock list\n\na,b\n1,2\n', {}, 'é;x,2\n'],
    ['titles', 'Bee,Ay\n', { columns: { a: 'Ay', b: 'Bee' } }, '2,é;x\n'],
    ['no header', '1\t2\n', { header: false }, 'é;x\t2\n'],
  ])('follows %s', async (_name, before, options, added) => {
    const path = pathWith(before);
    await writeFile(path, [ROW], { ...options, append: true });
    expectOnly(path, (before ?? '') + added);
  });

  it.each(['a,b\r\n1,2\r\n\x1a', 'a,b\n1,2\x1a'])('refuses to go on behind a final Ctrl-Z: %j', async (before) => {
    const path = pathWith(before);
    await expect(writeFile(path, [ROW], { append: true })).rejects.toMatchObject({
      code: 'invalid-input',
      message: expect.stringContaining('Ctrl-Z'),
    });
    expectOnly(path, before);
  });

  it.each(['utf-16', 'windows-1252'])('follows the encoding %s, however late it shows', async (encoding) => {
    const before = `a,b\n${'1,2\n'.repeat(400_000)}Köln,3`;
    const path = pathWith(iconv.encode(before, encoding));
    await writeFile(path, [ROW], { append: true });
    expect(readFileSync(path).equals(iconv.encode(`${before}\né;x,2\n`, encoding))).toBe(true);
  });

  it('adds to a gzip file', async () => {
    const path = pathWith(gzipSync('b,a\n1,2'), 'out.csv.gz');
    await writeFile(path, [ROW], { append: true });
    expect(gunzipSync(readFileSync(path)).toString()).toBe('b,a\n1,2\n2,é;x\n');
  });

  it('refuses a key that the header lacks', async () => {
    const path = pathWith('a,c\n');
    await expect(writeFile(path, [{ a: 1 }, ROW], { append: true })).rejects.toMatchObject({
      code: 'late-key',
      key: 'b',
      record: 2,
    });
    expectOnly(path, 'a,c\n');
  });
});

it("appends numbers with the file's decimal mark", async () => {
  const path = join(scratchFolder(), 'prices.csv');
  for (const [before, added] of [
    ['item;price\nrope;12,50\n', 'nail;1,125\n'],
    ['item;price\n1,2;12.50\n', 'nail;1.125\n'],
  ]) {
    writeFileSync(path, before);
    await writeFile(path, [{ item: 'nail', price: 1.125 }], { append: true });
    expect(readFileSync(path, 'utf8')).toBe(before + added);
  }
});

describe('appends that overlap', () => {
  const append = (path, rows) => writeFile(path, rows, { append: true });

  it('take turns', async () => {
    const path = join(scratchFolder(), 'log.csv');
    writeFileSync(path, 'text\nfirst');
    await Promise.all([...'xy'].map((letter) => append(path, Array(30_000).fill({ text: letter.repeat(99) }))));
    const found = readFileSync(path, 'utf8').split('\n');
    expect([found.length, new Set(found).size]).toEqual([60_003, 5]);
  });

  it('fail, and do not replace it, if the file has been made or rotated meanwhile', async () => {
    const path = join(scratchFolder(), 'log.csv');
    const outcomes = await Promise.allSettled([append(path, [{ n: 1 }]), append(path, [{ n: 1 }])]);
    expect(outcomes.map(({ reason }) => reason?.code).sort()).toEqual(['file-changed', undefined]);
    const writer = createWriter(path, { append: true });
    await writer.write({ n: 2 });
    renameSync(path, `${path}.old`);
    await expect(writer.close()).rejects.toMatchObject({ code: 'file-changed' });
    expect(readdirSync(join(path, '..'))).toEqual(['log.csv.old']);
  });
});

it('writes a row as it was when it was handed over, and refuses a file handle', async () => {
  const path = join(scratchFolder(), 'rows.csv');
  const [writer, row] = [createWriter(path), { n: 0 }];
  await Promise.all([1, 2].map((n) => writer.write(Object.assign(row, { n }))));
  await writer.close();
  expect(readFileSync(path, 'utf8')).toBe('n\n1\n2\n');
  expect(() => createWriter({ write() {}, on() {} })).toThrow(/A path must be/);
});

it.each([
  ['objects', [{ a: 1 }, { a: 2 }], '"{""a"":1}","{""a"":2}"\n', 1],
  ['one object', [{ a: 1 }], '"{""a"":1}"\n', 1],
  ['arrays', [[1], [2]], '[1],[2]\n', 1],
  ['a JSON cell among others', [{ a: 1 }, null, 7], '"{""a"":1}",,7\n', 0],
  ['dates and links', [new Date(0), new URL('file:///a')], '1970-01-01T00:00:00.000Z,file:///a\n', 0],
])('names writeAll if write gets what looks like a list of rows: %s', async (_name, row, line, count) => {
  const [path, warnings] = [pathWith(undefined), []];
  const writer = createWriter(path, { onWarning: (warning) => warnings.push(warning) });
  await writer.write(row);
  await writer.write(row);
  await writer.close();
  expectOnly(path, line + line);
  expect(warnings).toMatchObject(
    Array(count).fill({ code: 'suspect-row', message: expect.stringContaining('writeAll') }),
  );
});
