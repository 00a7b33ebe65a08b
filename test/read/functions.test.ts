import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { CsvParseStream, eachChunk, parse, parseLine, parseWithReport, read, sniff } from '../../src';
import { bytesOf, cut, lines, outcomeOf, settle, thrownBy } from '../helpers';

const TEXT = 'id,name\n1,Zoë\n2,🌲\n';
const ROWS = [
  { id: '1', name: 'Zoë' },
  { id: '2', name: '🌲' },
];
const numbered = (count) => `n\n${lines(count, (i) => i)}`;

/** An endless source that tells how much was taken and whether it was closed. */
function watched(start = 'n\n') {
  const state = { chunks: 0, closed: false };
  async function* generate() {
    try {
      yield start;
      for (; ; state.chunks++) yield lines(2000, (i) => i);
    } finally {
      state.closed = true;
    }
  }
  return Object.assign(state, { source: generate() });
}

async function collect(iterable, into = []) {
  for await (const item of iterable) into.push(item);
  return into;
}

describe('the synchronous functions', () => {
  it('report what they found', () => {
    expect(parseWithReport('\ufeffa;b\r\n1;é\r\n', { infer: true }).report).toEqual({
      ...{ encoding: 'utf-8', bom: true, delimiter: ';', quote: '"', escape: 'double', newline: '\r\n', skipLines: 0 },
      ...{ headers: ['a', 'b'], keys: ['a', 'b'], types: { a: 'number', b: 'string' }, engine: 'wasm' },
      ...{ preamble: [], footer: [], starts: { header: 1, data: 2 } },
      ...{
        rows: 1,
        chunks: 0,
        bytes: 14,
        totalBytes: 14,
        durationMs: expect.any(Number),
        badRowCount: 0,
        badRows: [],
        warnings: [],
      },
    });
  });

  it('parse one line', () => {
    expect([parseLine('a,"b\nc"\nd"'), parseLine(''), parseLine(',,'), parseLine('1;true', { infer: true })]).toEqual([
      ['a', 'b\nc'],
      [],
      ['', '', ''],
      [1, true],
    ]);
  });

  it('sniff, also past a broken header', () => {
    expect(sniff('a\tb\n1\tx\n')).toEqual({
      ...{ encoding: 'utf-8', bom: false, delimiter: '\t', quote: '"', escape: 'double', newline: '\n', skipLines: 0 },
      ...{ headers: ['a', 'b'], keys: ['a', 'b'], types: { a: 'number', b: 'string' } },
    });
    expect(sniff('"a;b\n1;2\n')).toMatchObject({ delimiter: ';', headers: ['"a', 'b'] });
  });

  it('warn of a path, and refuse what only read takes', () => {
    expect(parseWithReport('data/people.csv', { onWarning() {} }).report.warnings).toMatchObject([
      { code: 'looks-like-path' },
    ]);
    expect(thrownBy(() => parse(new Blob(['a'])))).toMatchObject({
      code: 'invalid-input',
      message: expect.stringContaining('use read'),
    });
    expect(thrownBy(() => parse(gzipSync(TEXT)))).toMatchObject({
      code: 'not-csv',
      message: expect.stringContaining('Use read'),
    });
  });

  it('call the hooks in order', () => {
    const calls = [];
    const hook = (name) => (report) => calls.push([name, report.keys[0], report.rows]);
    parse(numbered(30_000), { onStart: hook('start'), onProgress: hook('progress'), onComplete: hook('complete') });
    expect([calls[0], calls.at(-1)]).toEqual([
      ['start', 'n', 0],
      ['complete', 'n', 30_000],
    ]);
    expect(calls.filter(([name]) => name === 'progress').length).toBeGreaterThan(1);
  });
});

describe('read', () => {
  it.each([
    ['a string', () => TEXT],
    ['an ArrayBuffer', () => bytesOf(TEXT).buffer],
    ['a Blob', () => new Blob([TEXT])],
    ['a web stream', () => new Response(TEXT).body],
    ['a Node stream', () => Readable.from([Buffer.from(TEXT)])],
    ['strings that cut a character', () => TEXT.split('')],
    ['strings and bytes', () => ['id,na', bytesOf('me\n1,Zoë\n'), '', '2,🌲']],
    ['gzip', () => gzipSync(TEXT)],
    ['gzip, byte by byte', () => cut(gzipSync(TEXT), 1)],
    ['gzip in two members', () => [gzipSync(TEXT.slice(0, 9)), gzipSync(TEXT.slice(9))]],
  ])('takes %s', async (_name, source) => expect(await read(source()).toArray()).toEqual(ROWS));

  it('counts the packed bytes of gzip, and names damage', async () => {
    const packed = gzipSync(numbered(50_000));
    const reader = read(packed);
    expect(await reader.toArray()).toHaveLength(50_000);
    expect(reader.report).toMatchObject({ bytes: packed.length, totalBytes: packed.length });
    expect((await outcomeOf(packed.subarray(0, -20))).error).toMatchObject({
      code: 'invalid-input',
      message: expect.stringContaining('gzip'),
    });
  });

  it('refuses other sources and chunks, and a second use', async () => {
    expect(thrownBy(() => read({ body: 'a' })).message).toContain('a Response');
    await expect(read([1]).toArray()).rejects.toMatchObject({ code: 'invalid-input' });
    const reader = read(TEXT);
    await reader.toArray();
    await expect(reader.toArray()).rejects.toThrow('only once');
  });

  it('passes on the error of a source', async () => {
    const error = new Error('gone');
    for (const first of [TEXT, gzipSync(TEXT)]) {
      async function* failing() {
        yield first;
        throw error;
      }
      await expect(read(failing()).toArray()).rejects.toBe(error);
    }
  });

  it('makes chunks of exactly the size, and a short one before an error', async () => {
    const reader = read(numbered(25_001), { chunkSize: 12_500 });
    expect((await collect(reader.chunks())).map((rows) => rows.length)).toEqual([12_500, 12_500, 1]);
    expect(reader.report.chunks).toBe(3);
    const chunks = [];
    await expect(collect(read('n\n1\n2\n3\n4,x').chunks(2), chunks)).rejects.toMatchObject({ line: 5 });
    expect(chunks.map((rows) => rows.length)).toEqual([2, 1]);
  });

  it('takes from the source only as rows are asked for', async () => {
    const state = watched();
    const iterator = read(state.source)[Symbol.asyncIterator]();
    await settle();
    expect(state.chunks).toBe(0);
    for (let i = 0; i < 5000; i++) await iterator.next();
    await settle();
    expect(state.chunks).toBe(2);
  });

  it('answers overlapping calls in order', async () => {
    const iterator = read(cut(bytesOf(numbered(3)), 2), { sampleRows: 0 })[Symbol.asyncIterator]();
    const results = await Promise.all([1, 2, 3, 4].map(() => iterator.next()));
    expect(results.map(({ value }) => value?.n)).toEqual(['0', '1', '2', undefined]);
  });

  it.each(['a;b\n1;2\n', 'a;b\r\né;2\r\n', '# x\na;b\n1;2\n'])(
    'gives a row of the live feed %j at once',
    async (start) => {
      async function* feed() {
        yield bytesOf(start);
        await new Promise(() => {});
      }
      const { value } = await read(feed(), { sampleRows: 0, comment: '#' })[Symbol.asyncIterator]().next();
      expect(value.b).toBe('2');
    },
  );

  it.each([
    [
      'a break',
      async (source) => {
        for await (const _ of read(source)) break;
      },
    ],
    [
      'a break from chunks',
      async (source) => {
        for await (const _ of read(source).chunks()) break;
      },
    ],
    ['limit', async (source) => expect(await read(source, { limit: 3 }).toArray()).toHaveLength(3)],
    ['an error', (source) => expect(read(source, { required: ['x'] }).toArray()).rejects.toThrow('"x"')],
    [
      'a handler that throws',
      (source) => expect(eachChunk(source, () => Promise.reject(new Error('no')))).rejects.toThrow('no'),
    ],
  ])('closes the source after %s', async (_name, consume) => {
    const state = watched();
    await consume(state.source);
    expect(state.closed).toBe(true);
  });

  it('stops at once on abort, between rows and while the source is stalled', async () => {
    const state = watched();
    const between = new AbortController();
    const iterator = read(state.source, { signal: between.signal })[Symbol.asyncIterator]();
    await iterator.next();
    between.abort(new Error('stop'));
    await expect(iterator.next()).rejects.toThrow('stop');
    expect(state.closed).toBe(true);

    let cancelled = false;
    const node = new Readable({ read() {} });
    const web = new ReadableStream({
      cancel() {
        cancelled = true;
      },
    });
    for (const stalled of [node, web]) {
      await expect(read(stalled, { signal: AbortSignal.timeout(5) }).toArray()).rejects.toMatchObject({
        name: 'TimeoutError',
      });
    }
    expect([node.destroyed, cancelled]).toEqual([true, true]);
  });

  it('awaits onBadRow between the rows around it', async () => {
    const events = [];
    const onBadRow = async ({ raw }) => {
      await settle();
      events.push(raw);
    };
    for await (const { a } of read('a,b\n1,x\nbad\n2,x', { onBadRow })) events.push(a);
    expect(events).toEqual(['1', 'bad', '2']);
  });
});

describe('eachChunk', () => {
  it.each([1, 3])('runs %i handlers at once, and waits for all', async (concurrency) => {
    let [running, most] = [0, 0];
    const done = [];
    const report = await eachChunk(numbered(10), { chunkSize: 2, concurrency }, async (rows, index) => {
      most = Math.max(most, ++running);
      await settle();
      running--;
      done.push([index, rows[0].n]);
    });
    expect([most, report.rows, report.chunks]).toEqual([concurrency, 10, 5]);
    expect(done).toEqual([0, 1, 2, 3, 4].map((index) => [index, `${2 * index}`]));
  });
});

describe('CsvParseStream', () => {
  it('pipes, and has a report', async () => {
    const stream = new CsvParseStream();
    expect(await collect(ReadableStream.from(cut(gzipSync(TEXT), 5)).pipeThrough(stream))).toEqual(ROWS);
    expect(stream.report.rows).toBe(2);
  });

  it('delivers every row before an error', async () => {
    const rows = [];
    await expect(
      collect(new Blob([`${numbered(900)}1,2`]).stream().pipeThrough(new CsvParseStream()), rows),
    ).rejects.toMatchObject({ line: 902 });
    expect(rows).toHaveLength(900);
  });

  it('holds its source back, and cancels it', async () => {
    for (const limit of [undefined, 1]) {
      const state = watched();
      const reader = ReadableStream.from(state.source).pipeThrough(new CsvParseStream({ limit })).getReader();
      await reader.read();
      await settle();
      expect(state.chunks).toBeLessThan(3);
      if (limit) expect(await reader.read()).toMatchObject({ done: true });
      else await reader.cancel();
      await settle();
      expect(state.closed).toBe(true);
    }
  });

  it('passes on the error of its source', async () => {
    const source = new ReadableStream({ pull: (controller) => controller.error(new Error('gone')) });
    await expect(collect(source.pipeThrough(new CsvParseStream()))).rejects.toThrow('gone');
  });
});
