// Long tables are written by the kernel, which must give what the cell writer does.
import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { text as textOf } from 'node:stream/consumers';
import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { CsvStringifyStream, stringify, write } from '../../src';
import { createStringifyStream, createWriter, writeFile } from '../../src/node';
import { col, schema } from '../../src/schema';
import { CellWriter } from '../../src/write/cell-writer';
import * as side from '../../src/write/kernel/kernel';
import { fileWith } from '../helpers';

const LETTERS = [...'abcdefghijklmnop 0', ...',;"\'\t\r\n=-@\0\x7f', ...'éÿ\u0100東\u8000🌲\ufeff＝'];
const text = fc.oneof(
  fc.string({ unit: fc.constantFrom(...'-+12.,e'), maxLength: 4 }),
  fc.string({ unit: fc.constantFrom(...LETTERS), maxLength: 6 }),
  fc
    .tuple(fc.nat(40), fc.constantFrom(...LETTERS), fc.nat(20))
    .map(([before, char, after]) => 'x'.repeat(before) + char + 'y'.repeat(after)),
);
const number = fc.oneof(
  fc
    .tuple(fc.maxSafeInteger(), fc.nat(16), fc.nat(22))
    .map(([digits, cut, decimals]) => Math.trunc(digits / 10 ** cut) / 10 ** decimals),
  fc.double(),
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
    quoting: fc.constant('all'),
    nullValue: fc.constantFrom('a', 'true', '-', '\\N'),
    timeZone: fc.constant('Asia/Tokyo'),
  },
  { requiredKeys: [] },
);

/** What the cell writer gives by itself: the kernel takes no value that has gone through a converter. */
const AS_THEY_ARE = { convertAll: (value) => value };
/** The header, the first 200 rows and a few that end a batch. */
const NOT_BY_KERNEL = 210;

function outcomeOf(rows, given) {
  const warnings = [];
  try {
    return [stringify(rows, { ...given, onWarning: ({ message }) => warnings.push(message) }), warnings];
  } catch (error) {
    return [error.message, warnings];
  }
}

it('writes the same with and without the kernel', () => {
  const table = fc.array(fc.array(cell, { minLength: 3, maxLength: 3 }), { minLength: 300, maxLength: 300 });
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
      if (oddRow) rows[250] = oddRow;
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
  const expected = stringify(rows, { escapeFormulas: true, ...AS_THEY_ARE });
  const startRow = vi.spyOn(CellWriter.prototype, 'startRow');
  expect(stringify(rows, { escapeFormulas: true })).toBe(expected);
  expect(startRow.mock.calls.length).toBeLessThan(NOT_BY_KERNEL);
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
  const withoutKernel = vi.spyOn(side, 'openWriteKernel').mockReturnValue(undefined);
  const expected = stringify(rows, given);
  withoutKernel.mockRestore();
  const startRow = vi.spyOn(CellWriter.prototype, 'startRow');
  expect(stringify(rows, given)).toBe(expected);
  expect(startRow.mock.calls.length).toBeLessThan(NOT_BY_KERNEL);
  startRow.mockRestore();
});

it('refuses the same row of a long array under a schema', () => {
  const rows = Array.from({ length: 1000 }, (_, id) => ({ id: id === 700 ? null : id, item: 'rope' }));
  const given = { schema: schema({ id: col.integer({ required: true }), item: col.string() }) };
  expect(outcomeOf(rows, given)).toEqual(['Row 701, column "id": it is required, but has no value.', []]);
});

async function* cursorOver(rows) {
  const reused = {};
  for (const row of rows) yield Object.assign(reused, row);
}
const PLACES = Array.from({ length: 3000 }, (_, id) => ({ id, lat: 31.95376472 + id, net: `-${id}.50`, note: null }));

it.each([
  ['stringify of a generator', (options) => stringify(PLACES.values(), options)],
  ['write from a cursor that reuses its row', (options) => new Response(write(cursorOver(PLACES), options)).text()],
  ['a Node stream', (options) => textOf(Readable.from(PLACES).pipe(createStringifyStream(options)))],
  ['a web stream', (options) => textOf(ReadableStream.from(PLACES).pipeThrough(new CsvStringifyStream(options)))],
  [
    'writeFile',
    async (options, path = fileWith('')) =>
      (await writeFile(path, cursorOver(PLACES), options)) && readFileSync(path, 'utf8'),
  ],
  [
    'one row at a time',
    async (options, path = fileWith('')) => {
      const writer = createWriter(path, options);
      for (const row of PLACES) await writer.write(row);
      return (await writer.close()) && readFileSync(path, 'utf8');
    },
  ],
])('leaves the rows to the kernel in %s', async (_name, run) => {
  for (const options of [{}, { quoting: 'all', nullValue: 'NULL' }]) {
    const expected = stringify(PLACES, { ...options, ...AS_THEY_ARE });
    const startRow = vi.spyOn(CellWriter.prototype, 'startRow');
    expect(await run(options)).toBe(expected);
    expect(startRow.mock.calls.length).toBeLessThan(NOT_BY_KERNEL);
    startRow.mockRestore();
  }
});

it('sends the gathered rows when their source stalls, and names a gathered row that fails', async () => {
  async function* stalling() {
    yield* PLACES.slice(0, 1500);
    await new Promise(() => {});
  }
  const reader = write(stalling()).getReader();
  const expected = stringify(PLACES.slice(0, 1500));
  let received = '';
  while (received.length < expected.length) received += Buffer.from((await reader.read()).value);
  expect(received).toBe(expected);
  await reader.cancel();

  const failing = PLACES.with(1700, { ...PLACES[0], net: '\ud800' });
  await expect(writeFile(fileWith(''), cursorOver(failing))).rejects.toMatchObject({
    code: 'unencodable',
    record: 1701,
  });
  expect(() => stringify(failing.values())).toThrow('Row 1701, column "net"');
});
