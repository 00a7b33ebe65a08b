import { createReadStream, existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough, Readable, Transform, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { read } from '../../src';
import { createParseStream, fromFile } from '../../src/node';
import { lines, scratchFolder, settle } from '../helpers';

const TEXT = `n,s\n${lines(200_000, (i) => `${i},é${i}`)}`;

function fileWith(contents) {
  const path = join(scratchFolder(), 'rows.csv');
  writeFileSync(path, contents);
  return path;
}

function slowSink(rows) {
  const write = (row, _encoding, done) => (rows.push(row) % 50 ? done() : setImmediate(done));
  return new Writable({ objectMode: true, write });
}

describe('fromFile', () => {
  it('reads a file of several buffers, twice', async () => {
    const source = fromFile(fileWith(TEXT));
    const reader = read(source, { infer: true });
    expect((await reader.toArray()).filter(({ n, s }, i) => n === i && s === `é${i}`)).toHaveLength(200_000);
    expect(reader.report).toMatchObject({ bytes: Buffer.byteLength(TEXT), totalBytes: Buffer.byteLength(TEXT) });
    expect(Buffer.concat(await Readable.from(source).toArray()).toString() === TEXT).toBe(true);
  });

  it('rejects for a missing file, once reading starts', async () => {
    const missing = join(scratchFolder(), 'missing.csv');
    const readers = [read(fromFile(missing)), read(createReadStream(missing))];
    await settle();
    for (const reader of readers) await expect(reader.toArray()).rejects.toMatchObject({ code: 'ENOENT' });
  });

  it.runIf(existsSync('/proc/self/fd'))('always closes the file', async () => {
    const source = fromFile(fileWith(TEXT));
    const before = readdirSync('/proc/self/fd').length;
    for await (const _ of read(source)) break;
    await read(source, { limit: 1 }).toArray();
    await expect(read(source, { required: ['x'] }).toArray()).rejects.toThrow();
    const controller = new AbortController();
    await expect(
      read(source, { signal: controller.signal, onStart: () => controller.abort() }).toArray(),
    ).rejects.toThrow();
    expect(readdirSync('/proc/self/fd')).toHaveLength(before);
  });
});

describe('createParseStream', () => {
  it('is a Transform with a report, and unpacks gzip', async () => {
    const [parser, rows] = [createParseStream(), []];
    await pipeline(createReadStream(fileWith(gzipSync(TEXT))), parser, slowSink(rows));
    expect(parser).toBeInstanceOf(Transform);
    expect([rows.length, rows.at(-1), parser.report.rows]).toEqual([200_000, { n: '199999', s: 'é199999' }, 200_000]);
  });

  it('does not parse a huge chunk ahead of its reader', async () => {
    const parser = createParseStream().end(TEXT);
    await settle();
    expect(parser.read()).toEqual({ n: '0', s: 'é0' });
    expect(parser.report.rows).toBeLessThan(10_000);
  });

  it('delivers every row before an error', async () => {
    const text = `n\n${lines(500, (i) => i)}1,2\n3`;
    const [piped, iterated] = [[], []];
    await expect(pipeline(Readable.from([text]), createParseStream(), slowSink(piped))).rejects.toMatchObject({
      line: 502,
    });
    const iterate = async () => {
      for await (const row of createParseStream().end(text)) iterated.push(row);
    };
    await expect(iterate()).rejects.toMatchObject({ line: 502 });
    expect([piped.length, iterated.length]).toEqual([500, 500]);
  });

  it('ends its pipeline at the limit, and closes a file', async () => {
    for (const between of [[], [new PassThrough()]]) {
      const [file, rows] = [createReadStream(fileWith(TEXT)), []];
      await pipeline(file, ...between, createParseStream({ limit: 2 }), slowSink(rows));
      expect([rows.length, file.destroyed]).toEqual([2, true]);
      if (between.length === 0) expect(file.bytesRead).toBeLessThan(500_000);
    }
  });

  it('leaves a source alone at the limit if another reader has it too', async () => {
    const [file, copy] = [createReadStream(fileWith(TEXT)), []];
    file.pipe(createParseStream({ limit: 2 })).resume();
    await pipeline(file, new Writable({ write: (bytes, _encoding, done) => copy.push(bytes) && done() }));
    expect(Buffer.concat(copy).toString()).toBe(TEXT);
  });

  it('fails, and does not simply end, at a row that a schema turns into null', async () => {
    const schema = { '~standard': { validate: () => ({ value: null }) } };
    await expect(createParseStream({ schema }).end('a\n1\n').toArray()).rejects.toThrow(/null/);
  });

  it('fails its pipeline on abort', async () => {
    const source = new Readable({ read() {} });
    await expect(pipeline(source, createParseStream({ signal: AbortSignal.timeout(5) }), slowSink([]))).rejects.toThrow(
      'timeout',
    );
    expect(source.destroyed).toBe(true);
  });
});

it('closes a silent source when its chunks are left', async () => {
  const source = new PassThrough();
  const chunks = read(source).chunks()[Symbol.asyncIterator]();
  chunks.next();
  await settle();
  await chunks.return();
  expect(source.destroyed).toBe(true);
});
