import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parse } from '../../src';
import { inferNumber } from '../../src/values/numbers/numerals';
import { errorOf, lines, rowsOf } from '../helpers';

const fileOf = (cells, delimiter = '\t') => `k${delimiter}v\n${cells.map((cell) => `x${delimiter}${cell}\n`).join('')}`;
const column = async (cells, options, warnings = []) =>
  (await rowsOf(fileOf(cells, options.delimiter), options, warnings)).map(({ v }) => v);
const INFER = { infer: true };
const DATES = { infer: { dates: true } };
const utc = (...texts) => texts.map((text) => new Date(`${text}Z`));

describe('inferred numbers and booleans', () => {
  it.each([
    [
      ['1', '-2', '"3"', '', '""', '-0'],
      [1, -2, 3, null, null, -0],
    ],
    [
      ['4.50', '.5', '+2.5E-03', '1e5', '6.02e23', '1E+2'],
      [4.5, 0.5, 0.0025, 1e5, 6.02e23, 100],
    ],
    [
      ['9007199254740991', '0.30000000000000004', '0.95973685430362821'],
      [9007199254740991, 0.1 + 0.2, 0.9597368543036282],
    ],
    [
      ['true', 'FALSE', 'True', ''],
      [true, false, true, null],
    ],
    [
      ['1,5', '1.204,25', '1,234'],
      [1.5, 1204.25, 1.234],
    ],
    [
      ['1,234.5', '1,234', '7'],
      [1234.5, 1234, 7],
    ],
    [
      ['1.234.567', '1.234'],
      [1234567, 1234],
    ],
    [
      ['1 234,5', '12\u00a0345', "1'000"],
      [1234.5, 12345, 1000],
    ],
    [
      ['1.234', '2.500'],
      [1.234, 2.5],
    ],
    [
      ['', '""', 'a'],
      [null, '', 'a'],
    ],
  ])('reads %j', async (cells, values) => expect(await column(cells, INFER)).toEqual(values));

  it.each([
    '007',
    '+49',
    '0x1F',
    '41E7',
    '9007199254740993',
    '0.12345678901234567',
    '1e999',
    '1e-999',
    '1,2,3',
    '10.100.200.123',
    '$5',
    'true',
  ])('keeps a column with %j as text', async (cell) => expect(await column(['1', cell], INFER)).toEqual(['1', cell]));

  it.each([
    [['1,234', '5'], {}],
    [['1.234', '5'], { delimiter: ';' }],
  ])('keeps %j as text, with a warning', async (cells, options) => {
    expect(await column(cells, { ...INFER, ...options }, ['ambiguous-number'])).toEqual(cells);
  });

  it('doubts 1.234 beside a column of decimal commas, and obeys decimal', async () => {
    const text = 'a\tb\n1,5\t1.234';
    expect(await rowsOf(text, INFER, ['ambiguous-number'])).toEqual([{ a: 1.5, b: '1.234' }]);
    expect(await rowsOf(text, { ...INFER, decimal: ',' })).toEqual([{ a: 1.5, b: 1234 }]);
    expect(await rowsOf(text, { ...INFER, decimal: '.' })).toEqual([{ a: '1,5', b: 1.234 }]);
  });

  it('keeps the text of a late cell that does not fit, or is in doubt', async () => {
    const options = { ...INFER, sampleRows: 2, delimiter: ';' };
    expect(await column(['1', '2', '007', '1.234', '2,5'], options, ['mixed-types'])).toEqual([
      1,
      2,
      '007',
      '1.234',
      2.5,
    ]);
  });

  it('warns of a column that is nearly all numbers, but not of postal codes', async () => {
    const numbers = Array.from({ length: 19 }, (_, i) => `${10_000 + i}`);
    expect(await column([...numbers, 'n/a'], INFER, ['mixed-types'])).toEqual([...numbers, 'n/a']);
    expect(await column([...numbers, '00501'], INFER)).toEqual([...numbers, '00501']);
  });

  it('obeys only and except', async () => {
    expect(await rowsOf('a,b,c\n1,2,', { infer: { only: ['a'] } })).toEqual([{ a: 1, b: '2', c: '' }]);
    expect(await rowsOf('a,b,c\n1,2,', { infer: { except: ['a'] } })).toEqual([{ a: '1', b: 2, c: null }]);
  });

  it('gives the same double from bytes as from text', () => {
    const digits = (maxLength) => fc.string({ unit: fc.constantFrom(...'01234567899'), maxLength, size: 'max' });
    const cell = fc.oneof(
      fc
        .tuple(fc.constantFrom('', '-'), digits(17), fc.constantFrom('.', '.', ''), digits(4))
        .map((parts) => parts.join('')),
      fc.tuple(digits(3), digits(18)).map((parts) => parts.join('.')),
      fc
        .tuple(fc.nat(), fc.integer({ min: 1, max: 1e9 }), fc.integer({ min: 15, max: 18 }))
        .map(([a, b, n]) => (a / b).toPrecision(n)),
      fc.double({ noNaN: true }).map(String),
      fc
        .tuple(fc.double({ min: -10, max: 10, noNaN: true }), fc.nat(35), fc.integer({ min: 11, max: 18 }))
        .map(([value, zeros, decimals]) => (value / 10 ** zeros).toExponential(decimals)),
      fc
        .tuple(digits(2), digits(18), fc.constantFrom('e-', 'E-0', 'e+', 'e', 'e-.'), digits(2))
        .map(([whole, ...rest]) => `${whole}.${rest.join('')}`),
    );
    fc.assert(
      fc.property(fc.array(cell, { minLength: 50 }), fc.constantFrom('js', 'wasm'), (cells, engine) => {
        const rows = parse(fileOf(['0.5', ...cells]), { ...INFER, sampleRows: 1, engine, onWarning() {} });
        expect(rows.slice(1).map(({ v }) => v)).toEqual(
          cells.map((text) => (text ? (inferNumber(text, '.') ?? text) : null)),
        );
      }),
    );
  });

  it.each(['.', ','])(
    'reads every short mix of digits, signs and marks from bytes as from text, with %j',
    (decimal) => {
      const longer = (cells) => cells.flatMap((cell) => [...'-.,09/:'].map((char) => cell + char));
      const byLength = [['']];
      while (byLength.length <= 5) byLength.push(longer(byLength.at(-1)));
      const short = byLength.slice(1, 4).flat();
      const padded = [11, 12, 13, 14].flatMap((zeros) => short.map((cell) => `${cell}${'0'.repeat(zeros)}`));
      const cells = [...byLength.slice(1).flat(), ...padded];
      const rows = parse(fileOf([`0${decimal}5`, ...cells]), { ...INFER, decimal, sampleRows: 1, onWarning() {} });
      expect(rows.slice(1).map(({ v }) => v)).toEqual(cells.map((text) => inferNumber(text, decimal) ?? text));
    },
  );

  it('judges a column on all of the sample and no more', () => {
    const typeWith = (position) =>
      typeof parse(`n\n${lines(1500, (i) => (i === position ? 'x' : i))}`, { ...INFER, onWarning() {} })[0].n;
    expect([typeWith(999), typeWith(1000)]).toEqual(['string', 'number']);
  });
});

describe('inferred dates', () => {
  it.each([
    [
      ['2031-04-05', '2031-04-05T06:07:08.9', '2031-04-05 06:07+02:00'],
      utc('2031-04-05T00:00', '2031-04-05T06:07:08.900', '2031-04-05T04:07'),
    ],
    [['03/04/2031', '13/04/2031'], utc('2031-04-03T00:00', '2031-04-13T00:00')],
    [['3/4/31', '4/13/99 12:30 AM'], utc('2031-03-04T00:00', '1999-04-13T00:30')],
    [['03.04.2031', '29.02.2032'], utc('2031-04-03T00:00', '2032-02-29T00:00')],
    [
      ['3 Apr 2031', '4-SEPT-31', 'Monday, 1st December 2031'],
      utc('2031-04-03T00:00', '2031-09-04T00:00', '2031-12-01T00:00'),
    ],
    [['April 3, 2031', 'Aug. 31 2031 1:05 pm'], utc('2031-04-03T00:00', '2031-08-31T13:05')],
    [['0031-01-01'], utc('0031-01-01T00:00')],
  ])('reads %j', async (cells, values) => expect(await column(cells, DATES)).toEqual(values));

  it.each([[['2031-02-30']], [['2031-04-05', '13/04/2031']], [['1.2.10', '13.1.12']], [['2031-04-05 25:00']]])(
    'keeps %j as text',
    async (cells) => expect(await column(cells, DATES)).toEqual(cells),
  );

  it.each([[['03/04/2031']], [['13/04/2031', '04/13/2031']]])('warns of the order in %j', async (cells) => {
    expect(await column(cells, DATES, ['ambiguous-date'])).toEqual(cells);
  });

  it.each([
    ['MM/DD/YYYY', '03/04/2031', '2031-03-04T00:00'],
    ['DD/MM/YYYY', '3.4.2031 08:00', '2031-04-03T08:00'],
    ['YYYYMMDD', '20310403', '2031-04-03T00:00'],
    ['[Day] D MMM YY, h:mm A', 'Day 3 Apr 31, 4:05 PM', '2031-04-03T16:05'],
  ])('obeys the dateFormat %s', async (dateFormat, cell, time) => {
    expect(await column([cell], { ...DATES, dateFormat })).toEqual(utc(time));
  });
});

describe('named converters', () => {
  const converted = (type, cells, options) => column(cells, { converters: { v: type }, ...options });

  it.each([
    ['string', ['007', ''], ['007', null]],
    [
      'number',
      ['007', '+1.5', '$1,234.50', '(12.50)', '-€5', '5 EUR', '7-', '１２', '1,23,456', ''],
      [7, 1.5, 1234.5, -12.5, -5, 5, -7, 12, 123456, null],
    ],
    ['number', ['1,5 €', '1.234'], [1.5, 1234]],
    ['integer', ['007', '1,234', '5.0', '1e3'], [7, 1234, 5, 1000]],
    ['bigint', ['9007199254740993', '-1'], [9007199254740993n, -1n]],
    ['boolean', ['Yes', 'n', '1', 'FALSE'], [true, false, true, false]],
    [
      'date',
      ['2031-04-05', '47943.5', '20310405', '5 Apr 2031'],
      utc('2031-04-05T00:00', '2031-04-05T12:00', '2031-04-05T00:00', '2031-04-05T00:00'),
    ],
    ['json', ['[1]', 'null'], [[1], null]],
  ])('%s reads %j', async (type, cells, values) => expect(await converted(type, cells)).toEqual(values));

  it.each([
    ['number', '1,234', 'decimal'],
    ['number', '9007199254740993', 'exactly'],
    ['number', '--1', 'not a number'],
    ['integer', '1.5', 'whole number'],
    ['integer', '1.234', 'whole number'],
    ['boolean', 'maybe', 'yes or no'],
    ['date', '03/04/2031', 'dateFormat'],
    ['date', '2031-02-30', 'existing date'],
    ['json', '{', 'not JSON'],
  ])('%s refuses %j', async (type, cell, words) => {
    const error = await errorOf(fileOf([cell]), { converters: { v: type } });
    expect(error).toMatchObject({ code: 'invalid-value', line: 2, key: 'v', message: expect.stringContaining(words) });
  });
});
