// Each input is of a size at which quadratic work would run into the test's time limit many times over.
import { expect, it } from 'vitest';
import { parse, parseTable, stringify } from '../src';
import { col, parseForm, schema } from '../src/schema';

const list = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const wide = (count, rows) => `${list(count, (i) => `c${i}`)}\n${`${list(count, (i) => i)}\n`.repeat(rows)}`;
const wideSchema = (count) => schema(Object.fromEntries(list(count, (i) => [`c${i}`, col.integer()])));

it('reads a form with a long run of spaces', () => {
  const text = `Name  :,Ila\nx${' '.repeat(2e6)}y,z\n`;
  expect(parseForm(text, schema({ name: col.string() }), { delimiter: ',' })).toEqual({ name: 'Ila' });
});

it('reads and writes under a wide schema', () => {
  const [text, declared] = [wide(40_000, 2), wideSchema(40_000)];
  expect(stringify(parse(text, { schema: declared }), { schema: declared }) === text).toBe(true);
});

it('reads a form of many labels', () => {
  expect(parseForm(list(20_000, (i) => `c${i}:,${i}\n`).join(''), wideSchema(20_000)).c19999).toBe(19_999);
});

it('deletes columns of a wide table whose rows have grown', () => {
  const table = parseTable(wide(10_000, 20));
  for (const row of table) row.set('new', 1);
  expect(table.deleteColumns((header) => header !== 'new' && header !== 'c7')).toBe(9999);
  expect(table.row(19).toObject()).toEqual({ c7: '7', new: 1 });
});

it('looks for units in a long cell of slashes', () => {
  expect(parse(`a,b\n${'/'.repeat(9e5)} x,\n1,2\n3,4\n`, { delimiter: ',' })).toHaveLength(3);
});

it('keeps the digits of JSON that also has a long string', () => {
  const note = '"\\ 12345678901234567890'.repeat(1e3) + '\n'.repeat(6e6);
  const json = `{"note":${JSON.stringify(note)},"id":12345678901234567890}`;
  const [[value]] = parse(json, { header: false, delimiter: '\t', quote: null, converters: 'json' });
  expect([value.note === note, value.id]).toEqual([true, '12345678901234567890']);
});
