// Long arrays are written by the kernel, which must give what the cell writer does.
import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { stringify } from '../../src';
import { col, schema } from '../../src/schema';
import { CellWriter } from '../../src/write/cell-writer';
import * as side from '../../src/write/kernel/kernel';

const LETTERS = [...'abcdefghijklmnop 0', ...',;"\'\t\r\n=-@\0\x7f', ...'éÿ\u0100東\u8000🌲\ufeff＝'];
const text = fc.oneof(
  fc.string({ unit: fc.constantFrom(...LETTERS), maxLength: 6 }),
  fc
    .tuple(fc.nat(40), fc.constantFrom(...LETTERS), fc.nat(20))
    .map(([before, char, after]) => 'x'.repeat(before) + char + 'y'.repeat(after)),
);
const number = fc.oneof(
  fc
    .tuple(fc.maxSafeInteger(), fc.nat(16), fc.nat(7))
    .map(([digits, cut, decimals]) => Math.trunc(digits / 10 ** cut) / 10 ** decimals),
  fc.constantFrom(0, -0, 1e-6, 1e-7, 1e8, 99_999_999, 1e15, 999_999_999.999999, 0.1 + 0.2, Number.NaN, -Infinity),
);
const cell = fc.oneof(
  text,
  text,
  number,
  number,
  fc.date({ min: new Date('0000-01-01'), max: new Date('+010000-01-02'), noInvalidDate: true }),
  fc.constantFrom(null, undefined, '', true, -5n, new Date(0), { a: 'b,c' }),
);
const options = fc.record(
  {
    delimiter: fc.constantFrom(';', '\t'),
    newline: fc.constant('\r\n'),
    decimal: fc.constant(','),
    escapeFormulas: fc.constant(false),
    columns: fc.constantFrom(['a', 'b', 'c'], ['c', 'a'], ['b', 'constructor', 'a']),
    timeZone: fc.constant('Asia/Tokyo'),
  },
  { requiredKeys: [] },
);

function outcomeOf(rows, given) {
  const warnings = [];
  try {
    return [stringify(rows, { ...given, onWarning: ({ message }) => warnings.push(message) }), warnings];
  } catch (error) {
    return [error.message, warnings];
  }
}

it('writes the same with and without the kernel', () => {
  const table = fc.array(fc.array(cell, { minLength: 3, maxLength: 3 }), { minLength: 220, maxLength: 220 });
  const odd = fc.constantFrom(
    { a: 1 },
    { c: 1, b: 2, a: 3 },
    { a: 1, b: 2, c: 3, d: 4 },
    [1],
    [1, 2, 3, 4],
    { a: 'x'.repeat(60_000), b: 1, c: 2 },
    { a: 1, b: '\ud800', c: 2 },
    { a: 1, b: new Map(), c: 2 },
    { a: 1, b: new Date(Number.NaN), c: 2 },
    Object.assign(Object.create({ b: 'inherited' }), { a: 1, c: 2 }),
    null,
  );
  fc.assert(
    fc.property(table, fc.boolean(), fc.option(odd), options, (cells, asArrays, oddRow, given) => {
      const rows = asArrays ? [...cells] : cells.map(([a, b, c]) => ({ a, b, c }));
      if (oddRow) rows[200] = oddRow;
      const outcome = outcomeOf(rows, given);
      const withoutKernel = vi.spyOn(side, 'openWriteKernel').mockReturnValue(undefined);
      const expected = outcomeOf(rows, given);
      if (!oddRow && !given.decimal && !given.columns) expect(withoutKernel).toHaveBeenCalled();
      withoutKernel.mockRestore();
      expect(outcome).toEqual(expected);
    }),
  );
});

it('leaves plain rows to the kernel, also while a listener writes too', () => {
  const rows = Array.from({ length: 1000 }, (_, id) => ({ id, item: id === 500 ? '=1' : 'rope' }));
  const expected = stringify(rows.values(), { escapeFormulas: true });
  const startRow = vi.spyOn(CellWriter.prototype, 'startRow');
  expect(stringify(rows, { escapeFormulas: true })).toBe(expected);
  expect(startRow.mock.calls.length).toBeLessThan(10);
  startRow.mockRestore();
  expect(stringify(rows, { onWarning: () => stringify(Array(300).fill(['x', 'yz'])) })).toBe(expected);
});

it.each([
  ['stated columns', { columns: ['at', 'id'] }],
  [
    'a schema',
    { schema: schema({ id: col.integer({ title: 'No' }), at: col.date(), share: col.percent({ required: true }) }) },
  ],
])('leaves rows with dates to the kernel under %s', (_, given) => {
  const rows = Array.from({ length: 1000 }, (_, id) => ({ share: id / 8, id, at: new Date((id - 500) * 9e10 + id) }));
  const expected = stringify(rows.values(), given);
  const startRow = vi.spyOn(CellWriter.prototype, 'startRow');
  expect(stringify(rows, given)).toBe(expected);
  expect(startRow.mock.calls.length).toBeLessThan(10);
  startRow.mockRestore();
});

it('refuses the same row of a long array under a schema', () => {
  const rows = Array.from({ length: 1000 }, (_, id) => ({ id: id === 700 ? null : id, item: 'rope' }));
  const given = { schema: schema({ id: col.integer({ required: true }), item: col.string() }) };
  expect(outcomeOf(rows, given)).toEqual(['Row 701, column "id": it is required, but has no value.', []]);
});
