// An append leaves a file that reads as the old rows and the new ones, or else leaves the file alone.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { read } from '../../src';
import { fromFile, writeFile } from '../../src/node';
import { scratchFolder } from '../helpers';

const TABLE = 'a,b\nx,1\ny,2\nz,4\n';
const NOTE = 'Exported by Ila on Monday\n';
const ALIGNED = 'name   qty  city\nrope   4    Oslo\nnail   12   Rome\ntarp   3    Lima\n';
const ROW = { a: 'w', b: '9' };

function fileWith(contents) {
  const path = join(scratchFolder(), 'out.csv');
  writeFileSync(path, contents);
  return path;
}

const rowsOf = (path, options = {}) => read(fromFile(path), { ...options, onWarning() {} }).toArray();

it.each([
  ['padded gzip', Buffer.concat([gzipSync(TABLE), Buffer.alloc(20)]), ROW, 'pack it again', undefined],
  ['a closing note', `${TABLE}\n${NOTE}`, ROW, 'Remove the footer', 6],
  ['a note behind the sample', `a,b\n${'x,1\ny,2\n'.repeat(40_000)}\n${NOTE}`, ROW, 'Remove the footer', undefined],
  ['a note in gzip', gzipSync(`${TABLE}\n${NOTE}`), ROW, 'Remove the footer', 6],
  ['aligned columns', ALIGNED, { name: 'saw', qty: null, city: 'Bern' }, 'nullValue', undefined],
  ['row names', '"a","b"\n"1","x",1\n"2","y",2\n"3","z",4\n', ROW, 'Give every column a name', 1],
  [
    'a note behind cells of many lines',
    `a,b\n${`"${'x\n'.repeat(99)}",1\n`.repeat(3000)}\n${NOTE}`,
    ROW,
    'Remove the footer',
    undefined,
  ],
])('refuses to spoil %s', async (_name, before, row, remedy, line) => {
  const path = fileWith(before);
  await expect(writeFile(path, [row], { append: true })).rejects.toMatchObject({
    code: 'invalid-input',
    message: expect.stringContaining(remedy),
    ...(line && { line }),
  });
  expect(readFileSync(path).equals(Buffer.from(before))).toBe(true);
  expect(readdirSync(dirname(path))).toEqual(['out.csv']);
});

it.each([
  ['a code fence', `\`\`\`csv\n${TABLE}\`\`\`\n`, ROW, {}, 'w,9\n'],
  ['blank lines', `${TABLE}\n\n`, ROW, {}, 'w,9\n'],
  ['nothing but blank lines', '\n\n', ROW, {}, 'a,b\nw,9\n'],
  ['a bad row', 'a,b\nx,1,2,3\ny,2\nz,4\n', ROW, {}, 'w,9\n'],
  ['an open quote that stays open', `${TABLE}v,"open`, ROW, {}, '\nw,9\n'],
  ['an unnamed last column', 'a,b,\nx,1,\n', ROW, {}, 'w,9,\n'],
  ['headers that are numbers', 'a,2,1\nx,y,z\n', { 1: 'p', 2: 'q', a: 'r' }, {}, 'r,q,p\n'],
  ['aligned columns', ALIGNED, { name: 'saw', qty: null, city: 'Bern' }, { nullValue: 'NA' }, 'saw NA Bern\n'],
  ['arrays of other widths', '1,2\n3,4\n', [5], { header: false }, '5\n'],
  ['a line end of its own', 'a,b|x,1', ROW, { newline: '|' }, '|w,9|'],
  ['a blank row', 'a\nx\n', { a: '' }, { verbatim: true, quote: null }, '\n'],
])('appends after %s', async (_name, before, row, options, added) => {
  const path = fileWith(before);
  await writeFile(path, [row], { ...options, append: true, onWarning() {} });
  expect(readFileSync(path, 'utf8')).toBe(before + added);
});

it('refuses rows that would change a guess, until that is stated', async () => {
  const path = fileWith('Stock list\n');
  const options = { append: true, quote: null };
  const titled = ['item;qty', 'rope;4', 'nail;9'].map((cell) => ({ 'Stock list': cell }));
  await expect(writeFile(path, titled, options)).rejects.toThrow('Set delimiter to ","');
  await writeFile(path, titled, { ...options, delimiter: ',' });
  expect(await rowsOf(path, { delimiter: ',' })).toEqual(titled);
});

it.each([
  ['totals', `${TABLE}Total,7\n`, 5],
  ['another table', `${TABLE}\ntown,zip\nSelm,59379\nOslo,10010\nRome,11800\n`, 6],
])('warns of rows that go below %s', async (what, before, line) => {
  const [path, warnings] = [fileWith(before), []];
  await writeFile(path, [ROW], { append: true, onWarning: (warning) => warnings.push(warning) });
  expect(warnings).toMatchObject([{ code: 'suspect-row', line, message: expect.stringContaining(what) }]);
  expect(readFileSync(path, 'utf8')).toBe(`${before}w,9\n`);
});

it('warns where a faulty row of the file takes the new ones in', async () => {
  const [path, warnings] = [fileWith(`${TABLE}v,"open\n`), []];
  await writeFile(path, [{ a: '', b: '\nw' }], { append: true, onWarning: (warning) => warnings.push(warning) });
  expect(warnings).toMatchObject([{ code: 'suspect-row', message: expect.stringContaining('faulty rows') }]);
});

it('adds nothing for a null whose object has columns in the file', async () => {
  const path = fileWith('id,to.town,tags[0].name\n1,Selm,new\n');
  await writeFile(path, [{ id: 2, to: null, tags: [] }], { append: true, nested: true });
  expect(readFileSync(path, 'utf8')).toBe('id,to.town,tags[0].name\n1,Selm,new\n2,,\n');
});

it('never leaves a readable file with other rows than the old and the new', async () => {
  const path = fileWith('');
  const line = fc.constantFrom(
    'x,1',
    'y,2',
    'Total,3',
    '',
    '```',
    '# end',
    NOTE.trim(),
    'a,b',
    '"q",5',
    '7,z,8',
    "'p',6",
  );
  const cell = fc.constantFrom('w', '', '12', 'a, b', '"', 'a;b', 'two\nlines', '```', 'é');
  const start = fc.constantFrom('a,b', '```\na,b', 'Stock\n\na,b', 'a  b\nx  1\ny  2', 'b;a');
  const newRows = fc.array(fc.record({ a: cell, b: cell }, { noNullPrototype: true }), { maxLength: 3 });
  await fc.assert(
    fc.asyncProperty(start, fc.array(line, { maxLength: 4 }), newRows, async (head, lines, rows) => {
      const text = [head, ...lines].join('\n');
      writeFileSync(path, text);
      const old = await rowsOf(path).catch(() => undefined);
      if (!old) return;
      const result = await writeFile(path, rows, { append: true, onWarning() {} }).catch(() => undefined);
      if (result) expect(await rowsOf(path)).toMatchObject([...old, ...rows]);
      else expect(readFileSync(path, 'utf8')).toBe(text);
    }),
  );
});
