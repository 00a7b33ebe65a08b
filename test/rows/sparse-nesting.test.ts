import { expect, it } from 'vitest';
import { parse } from '../../src';

const keysOf = (count, keyAt) => Array.from({ length: count }, (_, i) => keyAt(i));
const rowsUnder = (keys, count = 1) => parse(`${keys}\n${`${keys.map(() => 'x')}\n`.repeat(count)}`, { nested: true });
const after = (gaps) => [...Array(gaps).fill(null), 'x'];

it.each([
  ['wide', keysOf(2000, (i) => `a${i}[2000]`)],
  ['deep', keysOf(100, (i) => `a${i}${'[9]'.repeat(30)}`)],
  ['under one name', keysOf(500, (i) => `a[${i}][500]`)],
])('keeps the keys of a header with too many gaps plain: %s', (_, keys) => {
  const plain = Object.fromEntries(keys.map((key) => [key, 'x']));
  const row = { ...plain, tags: after(1), at: { town: 'x' } };
  expect(rowsUnder([...keys, 'tags[1]', 'at.town'], 25)).toEqual(Array(25).fill(row));
});

it('fills the gaps of ordinary sparse headers', () => {
  expect(rowsUnder(['a[9][2]', 'b[16]'])).toEqual([{ a: [...Array(9).fill(null), after(2)], b: after(16) }]);
  expect(rowsUnder([...keysOf(300, (i) => `k${i}`), 'a[300]'])[0].a).toEqual(after(300));
});

it.each([100, 500])('nests %i arrays alike, whether or not code is generated for them', (count) => {
  const row = Object.fromEntries(keysOf(count, (i) => [`q${i}`, after(50)]));
  const keys = keysOf(count, (i) => `q${i}[50]`);
  expect(JSON.stringify(rowsUnder(keys, 25))).toBe(JSON.stringify(Array(25).fill(row)));
});
