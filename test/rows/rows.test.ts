import { describe, expect, it } from 'vitest';
import { parse, parseWithReport, presets, read } from '../../src';
import { errorOf, lines, readEveryWay, rowsOf } from '../helpers';

describe('extra and missing cells', () => {
  it.each([
    ['1,2,,""', {}, { a: '1', b: '2' }],
    ['1,2,3,', { extraCells: 'keep' }, { a: '1', b: '2', column_3: '3' }],
    ['1,2,3', { extraCells: 'keep', converters: 'number' }, { a: 1, b: 2, column_3: 3 }],
    ['1,2,3', { extraCells: 'drop' }, { a: '1', b: '2' }],
    ['1', { missingCells: 'fill' }, { a: '1', b: '' }],
    ['1', { missingCells: 'fill', infer: true }, { a: 1, b: null }],
    ['1', presets.smarter, { a: 1 }],
  ])('reads %j under %j', async (line, options, row) => {
    expect(await rowsOf(`a,b\n${line}`, options)).toStrictEqual([row]);
  });
});

describe('bad rows', () => {
  const TEXT = 'a,b\n1,2\n3\n"4\n4",5,6\n7,8\n';

  it('delivers the rows before the one that throws', async () => {
    const { rows, error } = await readEveryWay(TEXT);
    expect(rows).toEqual([{ a: '1', b: '2' }]);
    expect(error.message).toBe("Line 3 has 1 cell, but the header has 2. Set missingCells to 'fill' to accept that.");
  });

  it('collects them with their text and lines', async () => {
    const { rows, report } = await readEveryWay(TEXT, { onBadRow: 'collect' });
    expect(rows.map(({ a }) => a)).toEqual(['1', '7']);
    expect(report.badRows).toEqual([
      {
        code: 'too-few-cells',
        message: expect.any(String),
        line: 3,
        endLine: 3,
        record: 2,
        raw: '3',
        cells: ['3'],
        reason: expect.any(String),
        fixes: [{ missingCells: 'fill' }],
      },
      {
        code: 'too-many-cells',
        message: expect.stringContaining('extraCells'),
        line: 4,
        endLine: 5,
        record: 3,
        raw: '"4\n4",5,6',
        cells: ['4\n4', '5', '6'],
        reason: 'The row has 3 cells, but the header has 2.',
      },
    ]);
  });

  it('counts them, or hands them to a function', () => {
    const seen = [];
    for (const onBadRow of ['skip', ({ line }) => seen.push(line)]) {
      expect(parseWithReport(TEXT, { onBadRow }).report).toMatchObject({ rows: 2, badRowCount: 2, badRows: [] });
    }
    expect(seen).toEqual([3, 4]);
  });

  it('tolerates maxBadRows and no more', async () => {
    expect(await rowsOf(TEXT, { onBadRow: 'skip', maxBadRows: 2 })).toHaveLength(2);
    expect(await errorOf(TEXT, { onBadRow: 'skip', maxBadRows: 1 })).toMatchObject({
      code: 'too-many-bad-rows',
      line: 4,
    });
  });

  it('does not look past the limit', async () => {
    expect(await rowsOf(TEXT, { limit: 1 })).toHaveLength(1);
    expect(await rowsOf(TEXT, { limit: 0 })).toEqual([]);
  });

  it('keeps cell text out of everything under keepRaw: false', () => {
    const options = {
      keepRaw: false,
      onBadRow: 'collect',
      onWarning() {},
      infer: true,
      sampleRows: 1,
      converters: { j: 'json' },
    };
    const { report } = parseWithReport('n,j\n1,2\nsecret,3\n4,secret\n"secret"x,1\nsecret', options);
    expect([report.badRowCount, report.warnings.length]).toEqual([3, 1]);
    expect(JSON.stringify(report)).not.toContain('secret');
    expect(report.badRows.some((badRow) => 'cause' in badRow)).toBe(false);
  });

  it('lets no bad row sway a type', async () => {
    expect(await rowsOf('a,b\n1,2\nx,y,z\n3,4', { infer: true, onBadRow: 'skip' })).toEqual([
      { a: 1, b: 2 },
      { a: 3, b: 4 },
    ]);
  });
});

describe('converters', () => {
  it('gives a function the cell and its place', () => {
    const [row] = parse('a,b\n\n1, "x"', {
      converters: { b: [(text) => text.toUpperCase(), (value, context) => [value, context]] },
    });
    expect(row.b).toEqual(['X', { key: 'b', index: 1, line: 3, quoted: true, raw: 'x' }]);
  });

  it('applies a list in order, and overrules inference', async () => {
    const converters = { a: [(text) => text.replace('#', ''), 'integer', (n) => n * 2], b: 'string' };
    expect(await rowsOf('a,b,c\n#4,5,6', { converters, infer: true })).toEqual([{ a: 8, b: '5', c: 6 }]);
  });

  it.each([2, 3000])('makes a bad row of a failure among %i rows, and calls the converter once a cell', (count) => {
    const cause = new Error('no sevens');
    let calls = 0;
    const a = (text) => {
      calls++;
      if (text === '7') throw cause;
      return text;
    };
    const { rows, report } = parseWithReport(`a,b\n${lines(count, () => '1,2')}7,x\n1,2`, {
      converters: { a, b: 'number' },
      onBadRow: 'collect',
    });
    expect([rows.length, calls]).toEqual([count + 1, count + 2]);
    expect(report.badRows).toMatchObject([{ code: 'invalid-value', key: 'a', cause, line: count + 2, raw: '7,x' }]);
    expect(report.badRows[0].message).toMatch(/column "a": "7" .*no sevens; column "b": "x" is not a number/);
  });

  it('never reads a column that is left out', () => {
    const fail = () => expect.unreachable();
    expect(parse('a,b\n1,2', { converters: { b: fail }, omit: ['b'] })).toEqual([{ a: '1' }]);
  });
});

describe('nullValues and dropCells', () => {
  it.each([
    [
      { nullValues: ['NA', '-9'], infer: true },
      [
        { a: 1, b: null },
        { a: null, b: 0 },
        { a: null, b: null },
      ],
    ],
    [
      { nullValues: /^(NA|-9)$/g },
      [
        { a: '1', b: null },
        { a: null, b: '0' },
        { a: null, b: '' },
      ],
    ],
    [{ nullValues: ['NA'], dropCells: 'empty' }, [{ a: '1' }, { b: '0' }, { a: '-9' }]],
    [{ dropCells: (value, key) => key === 'b' && value !== '0' }, [{ a: '1' }, { a: 'NA', b: '0' }, { a: '-9' }]],
  ])('%j', async (options, rows) => {
    expect(await rowsOf('a,b\n1,NA\n"NA",0\n-9,', options)).toStrictEqual(rows);
  });
});

describe('generated builders', () => {
  it('share equal strings without confusing similar ones', () => {
    const cellOf = (i) =>
      ['', 'a', 'é', `${'x'.repeat(20)}${i % 3}${'x'.repeat(20)}`, 'a"b', 'a"c'][i % 6] + (i % 1000 === 0 ? i : '');
    const text = `a,b\n${lines(20_000, (i) => `"${cellOf(i).replace('"', '""')}",${i % 777 ? `k${i % 5}` : 'bad,row'}`)}`;
    const expected = Array.from({ length: 20_000 }, (_, i) => ({ a: cellOf(i), b: `k${i % 5}` })).filter(
      (_, i) => i % 777,
    );
    expect(parse(text, { onBadRow: 'skip' })).toEqual(expected);
  });

  const BODY = '1,2.5,x,true,\n-0,,"",FALSE,,\n3000000000,-1e3,,,""\n';
  it.each([
    {},
    { infer: true },
    { infer: true, lineKey: 'line', omit: ['b'] },
    { infer: true, header: false, headerRows: 1 },
    { converters: { a: 'integer', b: 'number', c: 'string', d: 'boolean' } },
  ])('give the rows of the plain one under %j', (options) => {
    const few = parse(`a,b,c,d,e\n${BODY}`, options);
    expect(parse(`a,b,c,d,e\n${BODY.repeat(1000)}`, options).slice(0, 3)).toStrictEqual(few);
  });

  it('deliver the rows before a hook throws, and no others', async () => {
    const text = `a,b\n${lines(3000, (i) => `${i === 2000 ? 'oops' : i},x`)}`;
    const onWarning = ({ code }) => {
      throw new Error(code);
    };
    const reader = read(text, { infer: true, onWarning });
    const rows = [];
    await expect(async () => {
      for await (const row of reader) rows.push(row);
    }).rejects.toThrow('mixed-types');
    expect([rows.length, reader.report.rows, rows.at(-1)]).toEqual([2000, 2000, { a: 1999, b: 'x' }]);
  });

  it.each([130, 600, 1500])('make plain objects of %i columns', (width) => {
    const keys = Array.from({ length: width }, (_, i) => (i === 7 ? '__proto__' : `c${i}`));
    const rows = parse(`${keys}\n${lines(30, (row) => keys.map((_, i) => (i % 2 ? `t${row}` : row + i)))}`, {
      infer: true,
      lineKey: 'line',
    });
    expect(Object.entries(rows[29])).toEqual([...keys.map((key, i) => [key, i % 2 ? 't29' : 29 + i]), ['line', 31]]);
    expect(Object.getPrototypeOf(rows[29])).toBe(Object.prototype);
    expect(rows[28].c0).toBe(28);
  });
});

it('takes a RegExp for a comment only at the start of a line', async () => {
  expect(await rowsOf('note\n# no\nsee #4\n', { comment: /#/ })).toEqual([{ note: 'see #4' }]);
});

it('keeps a number in JSON as text if a double would change it', async () => {
  const rows = await rowsOf('a\n"[12345678901234567890,0.30000000000000004,1e+21]"\n', { converters: 'json' });
  expect(rows).toEqual([{ a: ['12345678901234567890', 0.30000000000000004, 1e21] }]);
});

it('gives a few columns of many as a full read has them', async () => {
  const header = Array.from({ length: 150 }, (_, column) => `c${column}`);
  const text = `${header}\n${lines(200, (row) => header.map((_, column) => (column % 2 ? row / 4 : `"é ""${row}"""`)))}`;
  const expected = parse(text, { infer: true }).map(({ c10, c149 }) => ({ c10, c149 }));
  expect(expected[5]).toEqual({ c10: 'é "5"', c149: 1.25 });
  expect((await readEveryWay(text, { infer: true, select: ['c10', 'c149'] }, [5000])).rows).toEqual(expected);
});
