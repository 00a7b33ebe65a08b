// Results that a release once lost, each with its right value.
import { describe, expect, it } from 'vitest';
import { parse, parseLine, presets, stringify } from '../../src';
import { col, schema } from '../../src/schema';
import { errorOf, lines, outcomeOf, readEveryWay, rowsOf, thrownBy } from '../helpers';

const PEOPLE = 'name,city,qty\nAnn Lee,Oslo,4\nBob Ray,Rome,5\nCy Young,Lima,6\n';
const LOG = `at,who,qty\n${lines(50, (i) => `2024-01-${10 + (i % 18)} 13:23:00,North Mill,${i}`)}`;

describe.each([{}, presets.auto])('a file that is cut off in its last row, under %j', (options) => {
  it.each([
    [PEOPLE, 'Mary Ann Sm', 5],
    [PEOPLE, 'Mary Ann Smith,New Yo', 5],
    [`${PEOPLE}\n`, 'Mary Ann,', 6],
    [LOG, '2024-01-17 14:20:0', 52],
  ])('is refused: %#', async (table, rest, line) => {
    expect(await errorOf(table + rest, options)).toMatchObject({ code: 'too-few-cells', line });
  });

  it.each(['***END OF FILE***', 'Records: 3', '\nMade by till 3 on Monday'])('is not the note %j', async (note) => {
    expect(await rowsOf(PEOPLE + note, options, ['lines-skipped'])).toHaveLength(3);
  });
});

it('types a doubted row that is delivered', async () => {
  const { rows } = await readEveryWay('item,qty,stock\nrope,4,\nnail,4,\nTotal,8,97\n', { infer: true });
  expect(rows.at(-1)).toEqual({ item: 'Total', qty: 8, stock: 97 });
});

it('reads the number of a delivered note that has the other decimal mark', async () => {
  const { rows } = await readEveryWay('who|sum\nAnn|-95,75\nBob|1.250\n\nBalance:|303.20\n', {
    converters: { sum: 'number' },
  });
  expect(rows.map(({ sum }) => sum)).toEqual([-95.75, 1250, 303.2]);
});

it.each([
  ['keep', { id: '1', column_2: 'rope', column_3: '4' }],
  ['drop', { id: '1' }],
])("takes a short first line for the header under extraCells: '%s'", async (extraCells, first) => {
  const rows = await rowsOf('id\n1,rope,4\n2,nail,9\n', { extraCells });
  expect([rows.length, rows[0]]).toEqual([2, first]);
});

it('still tells of a second table once the footer is stated', async () => {
  const text = `${PEOPLE}Total,,15\n\nSavings\nsymbol,price\nABC,4\nDEF,5\n`;
  const { rows, report } = await readEveryWay(text, { ...presets.auto, skipFooter: 1 });
  expect([rows.length, report.warnings]).toMatchObject([3, [{ code: 'lines-skipped', line: 7 }]]);
});

it('skips the repeated header of a single column, unless the header itself is a guess', async () => {
  const text = 'email\na@b.test\nemail\nd@e.test\n';
  expect(await rowsOf(text, { repeatedHeaders: 'skip' })).toEqual([{ email: 'a@b.test' }, { email: 'd@e.test' }]);
  expect(await rowsOf(text)).toHaveLength(3);
  expect(await rowsOf('red\ngreen\nred\n', presets.auto)).toEqual([{ red: 'green' }, { red: 'red' }]);
});

it('reads with presets.excel what it has written', () => {
  expect(parse(stringify([{ a: 'é\nx' }], presets.excel), presets.excel)).toEqual([{ a: 'é\nx' }]);
});

it('says that parseLine takes no schema that makes objects', () => {
  const options = { header: false, schema: schema({ a: col.string() }) };
  expect(thrownBy(() => parseLine('1', options)).message).toContain('this schema makes objects');
});

it('names the encoding of a file that lacks a column', async () => {
  const { error, report } = await outcomeOf(Buffer.from('a,b\nK\xe4se,1\n', 'latin1'), { required: ['x'] });
  expect([error.code, report.encoding]).toEqual(['missing-column', 'windows-1252']);
});
