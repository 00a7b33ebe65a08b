import { randomBytes } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { read } from '../../src';
import * as side from '../../src/platform/node';
import { createNodeInflater } from '../../src/platform/node-inflater';
import { createWebInflater } from '../../src/platform/web-inflater';
import { cut, lines, outcomeOf, settle } from '../helpers';

const numbers = ({ rows }) => rows.map(({ n }) => Number(n));
const upTo = (count) => Array.from({ length: count }, (_, i) => i);

describe.each([
  ["Node's zlib", createNodeInflater],
  ["the web's DecompressionStream", createWebInflater],
])('gzip through %s', (_name, createInflater) => {
  beforeEach(() => void vi.spyOn(side, 'createInflater').mockImplementation(createInflater));
  afterEach(() => vi.restoreAllMocks());

  it.each([1, 2, 7, 100_000])('is read through all its members, in chunks of %i', async (size) => {
    const packed = Buffer.concat(['n\n0\n1', '', '\n2\n', '3\n'].map((text) => gzipSync(text)));
    const outcome = await outcomeOf(cut(packed, size));
    expect([numbers(outcome), outcome.error]).toEqual([[0, 1, 2, 3], undefined]);
  });

  it("may hold bytes that look like a member's start", async () => {
    const inner = Buffer.from(`n,x\n${lines(50, (i) => `${i},\x1f\x8b\x08\x00`)}`, 'latin1');
    const outcome = await outcomeOf(gzipSync(inner, { level: 0 }), { encoding: 'latin1' });
    expect([numbers(outcome), outcome.error]).toEqual([upTo(50), undefined]);
  });

  it.each([10, 50_000])('gives a slow reader all %i rows in front of a cut, and then says why', async (count) => {
    const rows = [];
    const reading = async () => {
      for await (const chunk of read(gzipSync(`n\n${lines(count, String)}`).subarray(0, -4)).chunks(10_000)) {
        rows.push(...chunk);
        await settle();
      }
    };
    await expect(reading()).rejects.toMatchObject({
      code: 'invalid-input',
      message: expect.stringMatching(/cut short( \(.+\))?\. /),
    });
    expect(numbers({ rows })).toEqual(upTo(count));
  });

  it('is taken from its source only as fast as rows are', async () => {
    const packed = gzipSync(`n\n${randomBytes(2e6).toString('hex').replace(/.{40}/g, '$&\n')}`, { level: 1 });
    let pulled = 0;
    const counted = read(
      (function* () {
        for (const chunk of cut(packed, 65_536)) {
          pulled += chunk.length;
          yield chunk;
        }
      })(),
    )[Symbol.asyncIterator]();
    await counted.next();
    await settle();
    expect(pulled).toBeLessThan(300_000);
    await counted.return();
  });
});

it.each([1, 1000])('takes zeros behind gzip for padding, but nothing behind those, in chunks of %i', async (size) => {
  const padded = Buffer.concat([gzipSync('n\n0\n'), Buffer.alloc(9)]);
  expect(await outcomeOf(cut(padded, size))).toMatchObject({ rows: [{ n: '0' }], error: undefined });
  const hidden = await outcomeOf(cut(Buffer.concat([padded, gzipSync('1\n')]), size));
  expect(hidden).toMatchObject({ rows: [{ n: '0' }], error: { code: 'invalid-input' } });
});
