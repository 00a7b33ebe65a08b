// Tables with nothing but a header and rows, of which none may be lost.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parse, parseWithReport, presets, stringify } from '../../src';
import { fullSettings } from '../../src/full/settings';
import { Vocabulary } from '../../src/guess/lines/vocabulary';

const quiet = { onWarning() {} };
const upTo = (max) => fc.integer({ min: 1, max });
const NAMES = ['Ila', 'Oren Holt', 'West End', 'Total Fitness', 'Balance board', 'Dune: Part Two', 'Mary Ann Smith'];
// No number is the sum of two others, since that would be evidence.
const COLUMNS = {
  id: fc.integer({ min: 1000, max: 1999 }).map(String),
  name: fc.constantFrom(...NAMES),
  day: upTo(28).map((day) => `2031-03-${String(day).padStart(2, '0')}`),
  price: fc.integer({ min: 5000, max: 9999 }).map((cents) => (cents / 100).toFixed(2)),
  code: upTo(999).map((n) => `A-${n}`),
  email: upTo(99).map((n) => `p${n}@x.test`),
  status: fc.constantFrom('open', 'paid'),
};
const tables = fc
  .shuffledSubarray(Object.keys(COLUMNS), { minLength: 3 })
  .chain((keys) =>
    fc
      .array(fc.tuple(...keys.map((key) => COLUMNS[key])), { minLength: 3, maxLength: 40 })
      .map((rows) => ({ keys, rows })),
  );
const textOf = (keys, rows) => stringify([keys, ...rows], { escapeFormulas: false });
const RUNS = { numRuns: 1000 };

it('keeps a first or last row that has little but gaps or markers', () => {
  const marker = fc.constantFrom('', 'n.d.', 'x', '\\N', 'pending', 'NULL', '(D)', '<0.5', 'not known', ':');
  fc.assert(
    fc.property(tables, marker, upTo(2), fc.boolean(), ({ keys, rows }, mark, kept, isFirst) => {
      const at = isFirst ? 0 : rows.length - 1;
      const sparse = rows[at].map((cell, i) => (i < kept ? cell : mark));
      const read = parse(textOf(keys, rows.with(at, sparse)), { ...presets.auto, ...quiet });
      expect(read.map(Object.values)).toEqual(rows.with(at, sparse));
    }),
    RUNS,
  );
});

it('loses no such row by following the first fixes of its warnings', () => {
  fc.assert(
    fc.property(tables, fc.constantFrom('', 'pending'), fc.boolean(), ({ keys, rows }, mark, isFirst) => {
      const at = isFirst ? 0 : rows.length - 1;
      const text = textOf(
        keys,
        rows.with(
          at,
          rows[at].map((cell, i) => (i < 1 ? cell : mark)),
        ),
      );
      const fixes = parseWithReport(text, quiet).report.warnings.flatMap(({ fixes }) => fixes?.[0] ?? []);
      expect(parse(text, Object.assign({ ...quiet }, ...fixes))).toHaveLength(rows.length);
    }),
    RUNS,
  );
});

it('never skips a last row that was cut off', () => {
  fc.assert(
    fc.property(tables, upTo(2), upTo(20), ({ keys, rows }, cells, length) => {
      const rest = rows.at(-1).slice(0, cells);
      rest.push(rest.pop().slice(0, length));
      // Cut behind a colon, a name reads as a labelled note.
      fc.pre(!rest[0].includes(':'));
      const text = textOf(keys, rows.with(-1, rest)).slice(0, -1);
      const { report } = parseWithReport(text, { ...presets.auto, onBadRow: 'collect', ...quiet });
      expect(report.badRows).toMatchObject([{ code: 'too-few-cells', line: rows.length + 1 }]);
    }),
    RUNS,
  );
});

it('takes nothing for text that inference reads as a value or as null', () => {
  const options = {
    infer: 'all',
    locale: 'de',
    nullValues: ['k.A.'],
    delimiter: '\t',
    skipLines: 0,
    skipFooter: 0,
    ...quiet,
  };
  const vocabulary = new Vocabulary(fullSettings(options));
  const pieces = [
    '1',
    '12',
    '2031',
    '500',
    ',',
    '.',
    ' ',
    '-',
    '−',
    '/',
    '%',
    '€',
    'CHF',
    'Fr.',
    'kr',
    '(',
    ')',
    'e',
    "'",
  ];
  const whole = [
    'TRUE',
    'k.A.',
    '\\N',
    '…',
    'inf',
    'Friday, April 25th, 2031',
    '25. März 2031',
    '2031年4月25日',
    '1,5 DR',
  ];
  const cells = fc.oneof(
    fc.constantFrom(...whole),
    fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 5 }).map((parts) => parts.join('').trim()),
  );
  let typed = 0;
  fc.assert(
    fc.property(cells, (cell) => {
      if (typeof parse(`k\tv\nx\t${cell}\n`, options)[0].v === 'string') return;
      typed++;
      expect(vocabulary.kindOf(cell)).not.toBe('text');
    }),
    { numRuns: 3000 },
  );
  expect(typed).toBeGreaterThan(500);
});
