import { once } from 'node:events';
import { PassThrough, Readable, Writable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { describe, expect, it } from 'vitest';
import { CsvStringifyStream, stringify, write } from '../../src';
import { createStringifyStream, createWriter } from '../../src/node';
import { settle } from '../helpers';

const ROWS = Array.from({ length: 20_000 }, (_, id) => ({ id, name: `Zoë, ${id}` }));

function endless() {
  const state = { taken: 0, closed: false };
  async function* generate() {
    try {
      for (;;) yield { id: state.taken++, note: 'x'.repeat(100) };
    } finally {
      state.closed = true;
    }
  }
  return Object.assign(state, { rows: generate() });
}

async function* stalled() {
  yield { a: 1 };
  await new Promise(() => {});
}

function throughWriter(rows, options) {
  const stream = new PassThrough();
  const writer = createWriter(stream, options);
  writer
    .writeAll(rows)
    .then(() => writer.close())
    .catch(() => {});
  return stream;
}

describe.each([
  ['write', (rows, options) => write(rows, options)],
  ['CsvStringifyStream', (rows, options) => ReadableStream.from(rows).pipeThrough(new CsvStringifyStream(options))],
  ['createStringifyStream', (rows, options) => Readable.from(rows).compose(createStringifyStream(options))],
  ['createWriter on a stream', throughWriter],
])('%s', (_name, streamOf) => {
  it('gives the text of stringify', async () => expect((await text(streamOf(ROWS))) === stringify(ROWS)).toBe(true));

  it('takes keys from the sample, and names a later one', async () => {
    const rows = [{ a: 1 }, { a: 2 }, { b: 3 }];
    expect(await text(streamOf(rows, { sampleRows: 3 }))).toBe('a,b\n1,\n2,\n,3\n');
    const message = expect.stringMatching(/"b".*columns.*sampleRows/);
    await expect(text(streamOf(rows, { sampleRows: 2 }))).rejects.toMatchObject({
      code: 'late-key',
      key: 'b',
      record: 3,
      message,
    });
  });

  it('waits for a slow reader, and closes the source when it leaves', async () => {
    const source = endless();
    const iterator = streamOf(source.rows)[Symbol.asyncIterator]();
    await iterator.next();
    await settle();
    await settle();
    expect(source.taken).toBeLessThan(5000);
    await iterator.return();
    await settle();
    expect(source.closed).toBe(true);
  });

  it('sends the rows of a source that pauses', async () => {
    const { value } = await streamOf(stalled(), { sampleRows: 0 })[Symbol.asyncIterator]().next();
    expect(Buffer.from(value).toString()).toBe('a\n1\n');
  });

  it('fails on abort, also while the source is stalled', async () => {
    await expect(text(streamOf(stalled(), { signal: AbortSignal.timeout(5) }))).rejects.toMatchObject({
      name: 'TimeoutError',
    });
  });
});

describe('createWriter on a stream', () => {
  it('keeps the order of calls that are not awaited', async () => {
    const stream = new PassThrough();
    const writer = createWriter(stream);
    const written = text(stream);
    writer.writeAll(ROWS.slice(0, 10_000));
    for (const row of ROWS.slice(10_000)) writer.write(row);
    expect(await writer.close()).toEqual({
      rows: 20_000,
      bytes: Buffer.byteLength(stringify(ROWS)),
      columns: ['id', 'name'],
    });
    expect((await written) === stringify(ROWS)).toBe(true);
    await expect(writer.write({})).rejects.toThrow('closed');
  });

  it('sends a single row soon, and reports a failing stream', async () => {
    const stream = new PassThrough();
    await createWriter(stream, { columns: ['a'] }).write({ a: 1 });
    expect(String((await once(stream, 'data'))[0])).toBe('a\n1\n');
    const failing = new Writable({ write: (_chunk, _encoding, done) => done(new Error('gone')) });
    await expect(createWriter(failing).writeAll(ROWS)).rejects.toThrow('gone');
  });
});

it('createStringifyStream holds back a source that trickles into a stuck reader', async () => {
  let taken = 0;
  async function* trickle() {
    for (; ; taken++) yield await new Promise((resolve) => setImmediate(resolve, { note: 'x'.repeat(5000) }));
  }
  const stuck = new Writable({ write() {} });
  const signal = AbortSignal.timeout(200);
  await expect(
    pipeline(Readable.from(trickle()), createStringifyStream({ sampleRows: 0 }), stuck, { signal }),
  ).rejects.toThrow();
  expect(taken).toBeLessThan(120);
});
