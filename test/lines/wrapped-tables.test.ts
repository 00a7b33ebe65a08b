import fc from 'fast-check';
import { expect, it } from 'vitest';
import { presets } from '../../src';
import { bytesOf, cut, outcomeOf } from '../helpers';

const WORDS = ['rope', 'Old tarp', 'nail', 'Mill Lane 4', 'bread', 'Zoë', 'tea', 'chalk'];
const COLUMNS = {
  id: (row) => `${101 + row}`,
  Day: (row, n) => `2031-0${1 + (n % 9)}-${10 + (row % 19)}`,
  Item: (_, n) => WORDS[n % WORDS.length],
  Amount: (_, n) => `${n % 3 ? '' : '-'}${n % 900}.${10 + (n % 90)}`,
  Pieces: (_, n) => `${1 + (n % 400)}`,
  Ref: (_, n) => `AB-${1000 + n}`,
  Remark: (_, n) => (n % 3 ? '' : WORDS[n % WORDS.length]),
};
const UNITS = { Amount: 'EUR', Pieces: 'pcs' };
const TITLES = [
  [['Monthly statement']],
  [['Stock of the mill'], []],
  [['Account:', '12-345'], ['Made on:', '2031-04-05'], []],
  [['# made by till 3']],
];
const NOTES = [
  [['End of report']],
  [[], ['All figures are before tax']],
  [['Source: till 3'], ['Printed on Monday by the night shift']],
];

const file = fc
  .record({
    keys: fc
      .shuffledSubarray(Object.keys(COLUMNS), { minLength: 3 })
      .filter((keys) => keys[0] !== 'Remark' && ['Day', 'Amount', 'id'].some((key) => keys.includes(key))),
    numbers: fc.array(fc.array(fc.nat(8999), { minLength: 7, maxLength: 7 }), { minLength: 2, maxLength: 40 }),
    title: fc.option(fc.constantFrom(...TITLES), { freq: 2, nil: [] }),
    header: fc.constantFrom('one', 'one', 'units', 'none'),
    totals: fc.constantFrom(undefined, undefined, 'Total', 'Kokku'),
    notes: fc.option(fc.constantFrom(...NOTES), { freq: 2, nil: [] }),
    isStacked: fc.constantFrom(false, false, false, true),
    isPadded: fc.boolean(),
    delimiter: fc.constantFrom(',', ';', '\t'),
    chunkSize: fc.integer({ min: 1, max: 200 }),
  })
  .map(({ keys, numbers, title, header, totals, notes, isStacked, isPadded, delimiter, chunkSize }) => {
    const data = numbers.map((each, row) => keys.map((key, i) => COLUMNS[key](row, each[i])));
    const sumOf = (key, i) =>
      UNITS[key] ? data.reduce((sum, row) => sum + Number(row[i]), 0).toFixed(key === 'Amount' ? 2 : 0) : '';
    const hasNumbers = keys.slice(1).some((key) => UNITS[key]);
    const all = [
      ...title,
      ...(header === 'none' ? [] : [keys]),
      ...(header === 'units' && hasNumbers ? [keys.map((key) => UNITS[key] ?? '')] : []),
      ...data,
      ...(totals && hasNumbers ? [[totals, ...keys.map(sumOf).slice(1)]] : []),
      ...notes,
      ...(isStacked ? [[], ['Other stock'], ['Code', 'Price', 'Date'], ['X1', '4.50', '2031-05-01']] : []),
    ];
    const padded = (cells) =>
      isPadded ? [...cells, ...Array(Math.max(0, keys.length - cells.length)).fill('')] : cells;
    return { text: all.map((cells) => `${padded(cells).join(delimiter)}\n`).join(''), data, chunkSize };
  });

const cellsOf = ({ rows }, width) =>
  rows.map((row) => [...Object.values(row), ...Array(width).fill('')].slice(0, width));
const isSame = (a, b) => JSON.stringify(a) === JSON.stringify(b);

it('presets.auto gives a table that is wrapped in titles, units and footers, or a warning', async () => {
  let [runs, right] = [0, 0];
  await fc.assert(
    fc.asyncProperty(file, async ({ text, data, chunkSize }) => {
      const outcome = await outcomeOf(text, presets.auto);
      expect(await outcomeOf(cut(bytesOf(text), chunkSize), presets.auto)).toEqual(outcome);
      const isRight = !outcome.error && isSame(cellsOf(outcome, data[0].length), data);
      expect(isRight || outcome.error !== undefined || outcome.report.warnings.length > 0, text).toBe(true);
      runs++;
      if (isRight) right++;
    }),
  );
  // A reader that warned of everything would pass the property above.
  expect(right / runs).toBeGreaterThan(0.97);
});

it('with no options, the first fix of each message changes no data cell and loses no data row', () =>
  fc.assert(
    fc.asyncProperty(file, async ({ text, data, chunkSize }) => {
      const options = { onBadRow: 'collect' };
      const before = await outcomeOf(text, options);
      expect(await outcomeOf(cut(bytesOf(text), chunkSize), options)).toEqual(before);
      const dataIn = (outcome) =>
        data.filter((row) => cellsOf(outcome, row.length).some((cells) => isSame(cells, row)));
      for (const { fixes } of [...before.report.warnings, ...before.report.badRows]) {
        const after = await outcomeOf(text, { ...options, ...fixes?.[0] });
        expect(dataIn(after), JSON.stringify([text, fixes])).toEqual(expect.arrayContaining(dataIn(before)));
      }
    }),
  ));
