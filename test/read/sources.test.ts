import { runInNewContext } from 'node:vm';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { parse, read, stringify } from '../../src';
import { bytesOf, cut, lines, readEveryWay } from '../helpers';

describe('a source that fails', () => {
  const lost = new Error('connection lost');
  async function rowsBefore(bytes, size, options) {
    function* source() {
      yield* cut(bytes, size);
      throw lost;
    }
    const rows = [];
    const reading = async () => {
      for await (const row of read(source(), { onWarning() {}, ...options })) rows.push(row);
    };
    await expect(reading()).rejects.toBe(lost);
    return rows;
  }

  it.each([1, 5, 1000])('first gives the whole rows that were held for guessing, in chunks of %i', async (size) => {
    const rows = [
      { town: 'Köln', n: 1 },
      { town: 'Selm', n: 2 },
    ];
    const text = 'town;n\nKöln;1\nSelm;2\nHolt;12';
    expect(await rowsBefore(bytesOf(text), size, { infer: true })).toEqual(rows);
    expect(await rowsBefore(iconv.encode(text, 'latin1'), size, { infer: true })).toEqual(rows);
    expect(await rowsBefore(bytesOf('a\nx\né').subarray(0, -1), size)).toEqual([{ a: 'x' }]);
  });

  it.each(['', 'a,', '"a\n', '\n\n'])('is not blamed on the header that it has cut: %j', async (text) => {
    expect(await rowsBefore(bytesOf(text), 4, { required: ['b'] })).toEqual([]);
  });
});

describe('a live feed', () => {
  /** The last row that is delivered while the feed stays open. */
  async function lastRow(chunks, count, options) {
    async function* feed() {
      yield* chunks;
      await new Promise(() => {});
    }
    return (await read(feed(), { ...options, limit: count, onWarning() {} }).toArray()).at(-1);
  }

  it.each([
    [0, 3],
    [5, 8],
    [1000, 1200],
    [1000, 0],
  ])('with sampleRows %i is not held back by an accent behind %i rows', async (sampleRows, count) => {
    const after = count === 0 ? 1000 : 0;
    const chunks = [`n,word\n${lines(count, (i) => `${i},a`)}`, 'x,é\n', lines(after, (i) => `${i},é`)].map(bytesOf);
    expect((await lastRow(chunks, count + after + 1, { sampleRows })).word).toBe('é');
  });

  it('in a legacy encoding waits for no more lines than its sample has', async () => {
    const chunks = [Buffer.from(`n,word\n${lines(9, (i) => `${i},a`)}${lines(6, (i) => `${i},Köln`)}`, 'latin1')];
    expect((await lastRow(chunks, 15, { sampleRows: 5 })).word).toBe('Köln');
  });

  it('gives one answer where valid UTF-8 is followed by another encoding', async () => {
    const bytes = Buffer.concat([
      bytesOf(`n,word\n${lines(1001, (i) => `${i},a`)}1,é\n`),
      Buffer.from('2,Köln\n3,Müller\n', 'latin1'),
    ]);
    const { rows, warnings } = await readEveryWay(bytes);
    expect([rows.slice(-3).map(({ word }) => word), warnings]).toEqual([['é', 'Köln', 'Müller'], ['encoding-guessed']]);
  });
});

it('takes bytes, Blobs and dates from another realm', async () => {
  const bytes = runInNewContext('Uint8Array.of(97, 10, 49)');
  const blobOf = (part) => ({
    [Symbol.toStringTag]: 'Blob',
    size: part.length,
    slice: (start, end) => blobOf(part.slice(start, end)),
    arrayBuffer: async () => part.buffer,
  });
  expect([parse(bytes), parse(bytes.buffer), await read(blobOf(bytes)).toArray()]).toEqual(Array(3).fill([{ a: '1' }]));
  expect(stringify([[runInNewContext('new Date(0)')]], { quoting: 'strings' })).toBe('1970-01-01T00:00:00.000Z\n');
});
