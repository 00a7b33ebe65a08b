import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parse, parseWithReport, stringify } from '../../src';

const SIGNS = [...'\'",;|\t:#^~\x1f \n\\([{<=-@%/', '\r\n', '# ', '```', 'sep=', '<html>', '\ufeff', '\x1a', '||'];
const WORDS = ['a', 'k', 'w', 'id', 'name', 'Total', 'of items', 'é', '1', '2031', '4.5', '2031-04-25', '10:30'];
const text = fc.array(fc.constantFrom(...SIGNS, ...WORDS), { maxLength: 5 }).map((parts) => parts.join(''));

/** Guesses feed on what is the same in each row, so a column is mostly one pattern around a number. */
const column = fc.oneof(
  {
    weight: 3,
    arbitrary: fc.tuple(text, text).map(
      ([before, after]) =>
        (i) =>
          `${before}${i}${after}`,
    ),
  },
  fc.array(text, { minLength: 1, maxLength: 4 }).map((cells) => (i) => cells[i % cells.length]),
);

// An empty header gets a key, and a first line such as sep=; names the delimiter, even in quotes.
const key = text.filter((name) => name !== '' && !name.startsWith('sep='));

const table = fc
  .tuple(
    fc.uniqueArray(fc.tuple(key, column), { minLength: 1, maxLength: 4, selector: ([name]) => name }),
    fc.constantFrom(1, 2, 5, 30),
  )
  .map(([columns, count]) =>
    Array.from({ length: count }, (_, i) => Object.fromEntries(columns.map(([name, cell]) => [name, cell(i)]))),
  );

describe('what is written with no options reads back with none', () => {
  it.each([
    [(i) => ({ id: `${i}`, word: `'w${i}'` }), 'id,word\n0,"\'w0\'"\n'],
    [(i) => ({ '# of items': `${i}` }), '"# of items"\n0\n'],
    [(i) => ({ 'k:v': `a:${i}` }), '"k:v"\na:0\n'],
    [(i) => ({ Address: `${i} Mill Lane ${i}` }), 'Address\n0 Mill Lane 0\n'],
    [(i) => ({ id: `${i}`, tags: `a;b;c;${i}` }), 'id,tags\n0,a;b;c;0\n'],
  ])('%#', (make, start) => {
    const rows = Array.from({ length: 200 }, (_, i) => make(i));
    const written = stringify(rows);
    expect(written.startsWith(start), written.slice(0, 40)).toBe(true);
    expect(parseWithReport(written)).toMatchObject({ rows, report: { warnings: [] } });
  });

  it('whatever awkward text it holds, once the guards against formulas are undone', () => {
    fc.assert(
      fc.property(table, (rows) => {
        const written = stringify(rows, { escapeFormulas: true });
        expect(parse(written, { unescapeFormulas: true, onWarning() {} }), JSON.stringify(written)).toEqual(rows);
      }),
      { numRuns: 5 * fc.readConfigureGlobal().numRuns },
    );
  });
});
