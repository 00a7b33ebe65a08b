// Generated builders read cells from bytes. They must give what the general readers give, which short reads use.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parse } from '../../src';
import { dayStart } from '../../src/values/dates/calendar';

const ROWS = 2100;

/** One character of the text is changed, added or taken out, or none is. */
const nearly = (texts) =>
  fc
    .tuple(texts, fc.nat(30), fc.constantFrom('', ...'0139.,-+/: TZe'), fc.nat(2))
    .map(([text, at, char, cut]) => (cut === 2 ? text : text.slice(0, at) + char + text.slice(at + cut)));

const moments = fc.date({ min: new Date('0001-01-01'), max: new Date('9999-01-01'), noInvalidDate: true });
const iso = fc
  .tuple(moments, fc.constantFrom(10, 16, 19, 21, 23), fc.constantFrom('', 'Z', '-03:30', '456789'))
  .map(([date, length, end]) => date.toISOString().slice(0, length) + end);
const yearLast = fc
  .tuple(iso, fc.constantFrom('$3.$2.$1', '$2/$3/$1', '$3-$2-$1'))
  .map(([text, order]) => text.replace(/(\d+)-(\d+)-(\d+)/, order));
const dates = nearly(fc.oneof(iso, yearLast));
const amounts = fc
  .double({ min: -1e13, max: 1e13, noNaN: true })
  .chain((size) => fc.nat(9).map((cut) => Math.round(size) / 10 ** cut));
const grouped = (locale) => nearly(amounts.map((amount) => amount.toLocaleString(locale)));
const words = nearly(fc.constantFrom('true', 'FALSE', 'True', 'NA', 'N', 'n/a', "'=1", '="7"'));

it.each([
  ['2031-04-25', dates, { infer: 'all' }],
  ['25.04.2031', dates, { infer: 'all', timeZone: 'Europe/Berlin' }],
  ['04/25/2031', dates, { converters: { v: 'date' } }],
  ['03/04/2031', dates, { converters: { v: 'date' }, dateFormat: 'DD/MM/YYYY' }],
  ['1.204,50', grouped('de'), { infer: true }],
  ['1,204.50', grouped('en'), { converters: { v: 'number' } }],
  [
    '0.5',
    nearly(fc.double({ min: -1, max: 1, noNaN: true }).map((size) => String(Math.sin(size * 1e3) / 1e3))),
    { infer: true },
  ],
  ['true', words, { infer: true, nullValues: ['True'] }],
  ['false', words, { infer: true, dropCells: 'empty' }],
  ['text', words, { nullValues: ['NA', 'n/a'], unescapeFormulas: true }],
])('reads cells like %s the same from bytes', (first, cells, given) => {
  const options = {
    ...given,
    delimiter: '|',
    skipLines: 0,
    skipFooter: 0,
    sampleRows: 1,
    onBadRow: 'skip',
    onWarning() {},
  };
  const textOf = (texts) => `k|v\nx|${first}\n${texts.map((text) => `x|${text}\n`).join('')}`;
  fc.assert(
    fc.property(fc.array(cells, { minLength: ROWS, maxLength: ROWS }), (texts) => {
      // A function keeps the rows from being generated.
      const dropCells = (value) => given.dropCells === 'empty' && (value === null || value === '');
      expect(parse(textOf(texts), options)).toEqual(parse(textOf(texts), { ...options, dropCells, engine: 'js' }));
    }),
    { numRuns: 2, endOnFailure: true },
  );
});

it('counts days as Date does', () => {
  fc.assert(
    fc.property(moments, (date) => {
      expect(dayStart(date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate())).toBe(
        date.setUTCHours(0, 0, 0, 0),
      );
    }),
  );
});
