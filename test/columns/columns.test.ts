import { tableFromIPC, tableToIPC } from 'apache-arrow';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseColumns, parseWithReport, readColumns } from '../../src';
import { toArrow } from '../../src/arrow';
import { col, schema } from '../../src/schema';
import { bytesOf, cut, lines, thrownBy } from '../helpers';

const arraysOf = (columns) => Object.fromEntries([...columns].map(([key, column]) => [key, column.toArray()]));
const TEXT = 'n,s,b,d,2031\n1.5,Zoë,true,2031-04-05,9007199254740993\n,"",,,\n-2,,FALSE,2031-04-06,-1\n';
const OPTIONS = { infer: { dates: true }, converters: { 2031: 'bigint' } };
const ARRAYS = {
  n: [1.5, null, -2],
  s: ['Zoë', '', null],
  b: [true, null, false],
  d: [new Date('2031-04-05'), null, new Date('2031-04-06')],
  2031: [9007199254740993n, null, -1n],
};

describe('columns', () => {
  it("are in Arrow's layout", () => {
    const columns = parseColumns(TEXT, OPTIONS);
    expect([columns.length, columns.keys, arraysOf(columns)]).toEqual([3, ['n', 's', 'b', 'd', '2031'], ARRAYS]);
    expect(columns.get('n')).toMatchObject({
      type: 'number',
      nullCount: 1,
      values: Float64Array.of(1.5, 0, -2),
      validity: Uint8Array.of(0b101),
    });
    expect(columns.get('s')).toMatchObject({
      values: bytesOf('Zoë'),
      offsets: Int32Array.of(0, 4, 4, 4),
      validity: Uint8Array.of(0b011),
    });
    expect([0, -1, 3].map((index) => columns.get('b').at(index))).toEqual([true, false, undefined]);
    expect(thrownBy(() => columns.get('x')).code).toBe('missing-column');
  });

  it('become an Arrow table without a copy, which survives IPC', () => {
    const columns = parseColumns(TEXT, OPTIONS);
    const table = toArrow(columns);
    for (const [key, { values }] of columns) expect(table.getChild(key).data[0].values.buffer).toBe(values.buffer);
    const back = tableFromIPC(tableToIPC(table));
    expect(back.schema.fields.map(({ name }) => name)).toEqual(columns.keys);
    expect(Object.fromEntries(columns.keys.map((key) => [key, [...back.getChild(key)]]))).toEqual({
      ...ARRAYS,
      d: ARRAYS.d.map((date) => date && +date),
    });
    expect(toArrow(parseColumns('a,b')).numCols).toBe(2);
  });

  it.each([
    [['4.50', '-0.10', '7', '', '""', '1e3', '"1,204.5"', '-0', '0.30000000000000004', '0.95973685430362821']],
    [['"4,50"', '"-1.204,5"', '7', '']],
    [['0.5', '4.362542333116224e-29', '-3.680678526724E-07', '0.00000000000000000000000125']],
    [['TRUE', 'false', '']],
    [['5 Apr 2031', '""']],
  ])('turn to text as it was written after a late misfit: %j', (cells) => {
    const text = `k,v\n${lines(9000, (i) => `x,${cells[i % cells.length]}`)}x,n/a\nx,1.0\nx,\n`;
    const written = parseWithReport(text, { infer: true, sampleRows: Infinity, onWarning() {} }).rows.map(({ v }) => v);
    for (const engine of ['wasm', 'js']) {
      const columns = parseColumns(text, { infer: { dates: true }, engine, onWarning() {} });
      expect(columns.get('v').toArray()).toEqual(written);
      expect(columns.report).toMatchObject({ types: { v: 'string' }, warnings: [{ code: 'mixed-types', line: 9002 }] });
    }
  });

  it('hold what the rows hold, with the same bad rows, for any table, options and chunking', () => {
    const CELLS = [
      ['1', '-2.50', '', '1e3', 'NA'],
      ['a', '', '""', '"é,\n"', 'NA', 'a cell that is longer than the thirty-two bytes of one copy'],
      ['true', 'FALSE', ''],
      ['7', 'x', '', '$5'],
    ];
    const whole = fc.tuple(...CELLS.map((cells) => fc.constantFrom(...cells)));
    const line = fc.oneof(
      { weight: 12, arbitrary: whole },
      whole.map((cells) => cells.slice(0, 2)),
      whole.map((cells) => [...cells, 'more']),
      fc.constant(['"a"b']),
    );
    const declared = schema({
      a: col.number({ default: 9 }),
      b: col.string({ default: '-' }),
      d: col.integer({ required: true }),
      absent: col.string(),
    });
    const options = fc.tuple(
      fc.constantFrom(
        { infer: true },
        { infer: false },
        { infer: true, select: ['b', 'd'] },
        { infer: true, converters: { d: 'number' } },
        { schema: declared },
        { infer: true, header: false, skipLines: 1 },
      ),
      fc.record(
        {
          nullValues: fc.constant(['NA']),
          extraCells: fc.constantFrom('keep', 'drop'),
          missingCells: fc.constant('fill'),
          limit: fc.nat(30),
          engine: fc.constant('js'),
        },
        { requiredKeys: [] },
      ),
    );
    return fc.assert(
      fc.asyncProperty(
        fc.array(line, { maxLength: 60, size: 'max' }),
        options,
        fc.integer({ min: 1, max: 999 }),
        async (table, [kind, extra], size) => {
          const bytes = bytesOf(`a,b,c,d\n${table.join('\n')}`);
          const lineKey = kind.header === false ? undefined : 'line';
          const all = { skipLines: 0, ...kind, ...extra, lineKey, delimiter: ',', onBadRow: 'collect', onWarning() {} };
          const { rows, report } = parseWithReport(bytes, all);
          for (const columns of [parseColumns(bytes, all), await readColumns(cut(bytes, size), all)]) {
            expect([columns.length, columns.report.badRows]).toEqual([rows.length, report.badRows]);
            for (const [place, key] of columns.keys.entries()) {
              // A cell that a row lacks is null, or empty where nothing is inferred.
              const cells = columns.get(key).toArray();
              expect(cells).toEqual(
                rows.map(
                  (row, i) =>
                    (lineKey ? row[key] : row[place]) ?? (lineKey && key in row ? null : cells[i] && 'a value'),
                ),
              );
            }
            if (lineKey) for (const row of rows) expect(columns.keys).toEqual(expect.arrayContaining(Object.keys(row)));
          }
        },
      ),
    );
  });

  it('quarantine what a schema or 64 bits refuse', () => {
    const declared = schema({
      n: col.bigint(),
      plan: col.enum(['a']),
      sum: col.decimal({ validate: (sum) => sum !== '0' }),
    });
    const columns = parseColumns('n,plan,sum\n1,A,1.50\n9223372036854775808,a,1\n2,b,1\n3,a,0\n', {
      schema: declared,
      onBadRow: 'collect',
    });
    expect([arraysOf(columns), columns.report.badRows.map(({ key }) => key)]).toEqual([
      { n: [1n], plan: ['a'], sum: ['1.5'] },
      ['n', 'plan', 'sum'],
    ]);
  });

  it.each([
    { converters: 'json' },
    { converters: { a: Number } },
    { dropCells: 'empty' },
    { schema: schema({ a: col.string() }, { skip: () => true }) },
  ])('refuse what has no column layout: %#', (options) =>
    expect(thrownBy(() => parseColumns('a\n1', options)).code).toBe('invalid-option'),
  );
});

it('unescapes a formula in a column that turns to text late', () => {
  const columns = parseColumns("a\n1\n'=x\n'=y\n", { sampleRows: 1, unescapeFormulas: true, onWarning() {} });
  expect(columns.get('a').toArray()).toEqual(['1', '=x', '=y']);
});
