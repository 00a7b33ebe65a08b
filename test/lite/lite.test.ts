import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import * as full from '../../src';
import * as lite from '../../src/lite';
import { fromFile, splitFile } from '../../src/node';
import { col, schema } from '../../src/schema';
import { fileWith, lines, thrownBy } from '../helpers';

const { CsvParseStream, eachChunk, parse, parseLine, parseWithReport, read } = lite;

it('exports the reading functions, and the very same error class', () => {
  const names = 'CsvError CsvParseStream eachChunk isCsvError parse parseLine parseWithReport read';
  expect(Object.keys(lite).sort().join(' ')).toBe(names);
  expect(lite.CsvError).toBe(full.CsvError);
});

it.each([
  ['blank lines above the header', '\n\na,b\r\n1,"x""y"\r', {}, [{ a: '1', b: 'x"y' }]],
  ['a mark of UTF-16', Buffer.from('\ufeffa\né\n', 'utf16le'), {}, [{ a: 'é' }]],
  ['a stated encoding', Uint8Array.of(97, 10, 0xdf), { encoding: 'windows-1251' }, [{ a: 'Я' }]],
  ['Latin-1 as rowmill does', Uint8Array.of(97, 10, 0x80, 0xe9), { encoding: 'latin1' }, [{ a: '\x80é' }]],
  ['a title as the header', 'Stock\nrope\n', {}, [{ Stock: 'rope' }]],
  ['a total as a row', 'a,n\nx,1\ny,2\nTotal,3\n', { select: ['a'] }, [{ a: 'x' }, { a: 'y' }, { a: 'Total' }]],
  ['stated lines around the table', 'Stock\na\n1\n\nEnd\n\n', { skipLines: 1, skipFooter: 1 }, [{ a: '1' }]],
  ['a repeated header', 'a,b\n1,2\na,b\n3,4\n', { repeatedHeaders: 'skip', omit: ['b'] }, [{ a: '1' }, { a: '3' }]],
  ['a header of two rows', 'w,h\nkg,m\n1,2\n', { headerRows: 2 }, [{ 'w kg': '1', 'h m': '2' }]],
  ['an empty last column', 'a,\n1,\n', {}, [{ a: '1' }]],
  [
    'an unnamed last column',
    'a,\n1,\n2,x\n',
    {},
    [
      { a: '1', column_2: '' },
      { a: '2', column_2: 'x' },
    ],
  ],
  [
    'a column that only a later array has',
    '1\n2,3\n',
    { header: false, converters: { column_2: 'number' } },
    [['1'], ['2', 3]],
  ],
  ['a decimal comma', 'n;m\n1,5;7\n', { delimiter: ';', decimal: ',', converters: 'number' }, [{ n: 1.5, m: 7 }]],
  ['a Standard Schema', 'n\n4\n', { schema: z.object({ n: z.coerce.number() }) }, [{ n: 4 }]],
  ['nothing', '', {}, []],
])('reads %s', (_name, input, options, rows) => {
  const { rows: found, report } = parseWithReport(input, options);
  expect([found, report.warnings]).toEqual([rows, []]);
});

describe.each([full, lite])("the converter 'auto'", (library) => {
  it.each(['js', 'wasm'])('reads each cell by itself, on %s', (engine) => {
    const cells = ['4', '-1.50', '1e3', 'TRUE', '', '007', '1,234', '+49', '12345678901234567890', 'no', '0x1f'];
    const values = [4, -1.5, 1000, true, null, ...cells.slice(5)];
    const text = lines(300, () => cells.join(';'));
    const rows = library.parse(text, { header: false, delimiter: ';', converters: 'auto', engine });
    expect([rows[0], rows[299]]).toEqual([values, values]);
  });
});

it.each([
  ['number', '1,204.50'],
  ['number', '$4'],
  ['number', '9007199254740993'],
  ['integer', '1.5'],
  ['bigint', '1 000'],
])('refuses under %s the cell %s', (converters, cell) => {
  const error = thrownBy(() => parse(`n\n"${cell}"\n`, { converters }));
  expect(error).toMatchObject({ code: 'invalid-value', line: 2, key: 'n', message: expect.stringContaining('plain') });
});

it.each([
  { infer: true },
  { table: 1 },
  { locale: 'de' },
  { dateFormat: 'YYYY-MM-DD' },
  { delimiter: 'auto' },
  { encoding: 'auto' },
  { skipFooter: 'auto' },
  { converters: { a: ['string', 'date'] } },
  { converters: 'percent' },
  { schema: schema({ a: col.string() }) },
  full.presets.auto,
])('says to import from rowmill for %j', (options) => {
  const expected = { code: 'invalid-option', message: expect.stringContaining("Import from 'rowmill'") };
  expect(thrownBy(() => read('a\n1\n', options))).toMatchObject(expected);
});

it.each(['a;b\n1;2\n', '"a";"b"\n1;2\n', 'a\tb\n1\t2\n', '\na|b\n1|2\n', 'sep=;\na;b\n1;2\n'])(
  'throws for the other delimiter of %j, with the fix',
  (text) => {
    const { code, fixes } = thrownBy(() => parse(text));
    expect([code, parse(text, fixes[0])]).toEqual(['invalid-input', [{ a: '1', b: '2' }]]);
  },
);

it('takes such a header once the comma is stated', () => {
  expect(parse('a;b\n1;2\n', { delimiter: ',' })).toEqual([{ 'a;b': '1;2' }]);
  expect(parseLine('a;b')).toEqual(['a;b']);
});

it('makes a bad row of invalid UTF-8, and offers only fixes that it takes', () => {
  const bytes = Buffer.from('a\nK\xf6ln\nok\n', 'latin1');
  const { rows, report } = parseWithReport(bytes, { onBadRow: 'collect', encoding: 'utf-8' });
  expect([rows, report.badRows]).toMatchObject([[{ a: 'ok' }], [{ code: 'invalid-encoding', line: 2 }]]);
  for (const fix of report.badRows[0].fixes) expect(parse(bytes, fix)).toHaveLength(2);
});

it('takes every source', async () => {
  const [text, rows] = ['a,b\n1,2\n', [{ a: '1', b: '2' }]];
  for (const source of [new Blob([text]), new Response(text), gzipSync(text), fromFile(fileWith(text))])
    expect(await read(source).toArray()).toEqual(rows);
  expect((await eachChunk(text, (chunk) => expect(chunk).toEqual(rows))).rows).toBe(1);
  const stream = new Blob([text]).stream().pipeThrough(new CsvParseStream());
  expect((await stream.getReader().read()).value).toEqual(rows[0]);
});

it('reads the parts of a file by what their split has found', async () => {
  const path = fileWith(`Stock list\n\nid;item\n${lines(40, (i) => `${i};rope`)}\nMade by till 3 on Monday\n`);
  const parts = await splitFile(path, { parts: 3 }, { onWarning() {} });
  const rows = await Promise.all(parts.map((part) => read(fromFile(path, part)).toArray()));
  expect(rows.flat()).toEqual(Array.from({ length: 40 }, (_, i) => ({ id: `${i}`, item: 'rope' })));
});

it('gives the first row of a live feed without waiting for more', async () => {
  async function* feed() {
    yield Buffer.from('a,b\n1,2\n');
    await new Promise(() => {});
  }
  const rows = read(feed())[Symbol.asyncIterator]();
  expect((await rows.next()).value).toEqual({ a: '1', b: '2' });
  await rows.return();
});

it('gives no row for a blank line when the first record is broken', () => {
  expect(parse('\n"a"x"\nb\n\nc\n', { header: false, onBadRow: 'skip' })).toEqual([['b'], ['c']]);
});
