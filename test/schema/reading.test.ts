import iconv from 'iconv-lite';
import * as v from 'valibot';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { CsvParseStream, eachChunk, parse, read, sniff } from '../../src';
import { createParseStream } from '../../src/node';
import { col, schema } from '../../src/schema';
import { errorOf, lines, readEveryWay, rowsOf, thrownBy } from '../helpers';

const sale = schema({
  item: col.string({ required: true, from: ['article', /^product/i] }),
  qty: col.integer({ default: 1 }),
  price: col.number(),
  sold: col.date({ title: 'Sold on' }),
  paid: col.boolean(),
});
const SALES = [
  { item: 'Café', qty: 2, price: 1204.5, sold: new Date('2031-04-25'), paid: true },
  { item: 'Rope', qty: 1, price: -0.25, sold: new Date('2031-05-03'), paid: false },
];
const CLEAN = 'item,qty,price,sold,paid\nCafé,2,1204.5,2031-04-25,true\nRope,,-0.25,2031-05-03,false\n';
const withDates = (first, second) => CLEAN.replace('2031-04-25', first).replace('2031-05-03', second);
const withPrices = (first, second) => CLEAN.replace('1204.5', `"${first}"`).replace('-0.25', `"${second}"`);
const badRowsOf = async (text, declared, options) =>
  (await readEveryWay(text, { schema: declared, onBadRow: 'collect', ...options })).report.badRows;

describe('a schema gives the same rows for a file with', () => {
  it.each([
    ['nothing odd', CLEAN],
    ['another column order', 'paid,sold,price,qty,item\ntrue,2031-04-25,1204.5,2,Café\nfalse,2031-05-03,-0.25,,Rope'],
    ['other case and spacing', CLEAN.replace('item,qty,price,sold', ' ITEM ,Qty.,Price ,sold_on')],
    ['an alias', CLEAN.replace('item', 'Article')],
    ['an alias by pattern', CLEAN.replace('item', 'Product name')],
    ['extra columns', CLEAN.replace(/^(?=.)/gm, 'x,')],
    ['a title', `Sales,,,,\n\n${CLEAN}`, 'lines-skipped'],
    ['notes that only the names tell from the header', `a,b,c,d,e\n1,2,3,4,5\n${CLEAN}`, 'lines-skipped'],
    ['tabs', CLEAN.replaceAll(',', '\t')],
    ['UTF-16', iconv.encode(CLEAN, 'utf-16')],
    ['windows-1252', iconv.encode(CLEAN, 'windows-1252'), 'encoding-guessed'],
    ['other booleans', CLEAN.replace('true', 'YES').replace('false', '0')],
    ['decimal commas', withPrices('1.204,50', '-0,25')],
    ['thousands spaces', withPrices('1\u202f204,5', '−0,25')],
    ['currency signs', withPrices('$1,204.50', '($0.25)')],
    ['currency codes', withPrices('1.204,50 EUR', '0,25- €')],
    ['full-width digits', withPrices('１２０４．５', '－０．２５')],
    ['day-first dates', withDates('25/04/2031', '03/05/2031')],
    ['month-first dates', withDates('4/25/31', '5/3/31')],
    ['dotted dates', withDates('25.04.2031', '03.05.2031')],
    ['month names', withDates('25-Apr-2031', '"May 3, 2031"')],
    ['serial dates', withDates('47963', '47971')],
  ])('%s', async (_name, input, warning) => {
    expect(await rowsOf(input, { schema: sale }, warning ? [warning] : [])).toEqual(SALES);
  });

  it('no header', async () =>
    expect(await rowsOf(CLEAN.replace(/.*\n/, ''), { schema: sale, header: false })).toEqual(SALES));

  it('thousands of rows, in every reading function', async () => {
    const text = CLEAN + CLEAN.replace(/.*\n/, '').repeat(1499);
    const options = { schema: sale };
    const chunks = [];
    await eachChunk(text, options, (rows) => chunks.push(...rows));
    const web = [];
    for await (const row of new Blob([text]).stream().pipeThrough(new CsvParseStream(options))) web.push(row);
    const expected = Array(1500).fill(SALES).flat();
    for (const rows of [parse(text, options), chunks, web, await createParseStream(options).end(text).toArray()])
      expect(rows).toEqual(expected);
    expect(sniff(text, options).types).toEqual({
      item: 'string',
      qty: 'integer',
      price: 'number',
      sold: 'date',
      paid: 'boolean',
    });
  });
});

describe('a schema says what is wrong with', () => {
  it.each([
    ['dates in doubt', withDates('03/04/2031', '2031-05-03'), 2, /day or the month first.*format/],
    ['a number in doubt', withPrices('1,234', '5'), 2, /thousands mark.*decimal/],
    ['30 February', withDates('2031-04-25', '2031-02-30'), 3, /not an existing date/],
    ['an empty required cell', CLEAN.replace('Rope', ''), 3, /"item": the cell must not be empty/],
    ['a totals row', `${CLEAN}Total,3,1204.25,,\n`, 4, /totals row/],
    [
      'a totals row far down',
      `${CLEAN}${lines(3000, () => 'Nail,1,1,,')}Grand total:,3,1204.25,,\n`,
      3004,
      /totals row/,
    ],
    ['a units row', CLEAN.replace('\n', '\n,pcs,EUR,,\n'), 2, /"pcs" is not a whole number/],
  ])('%s', async (_name, text, line, message) => {
    const { report, warnings } = await readEveryWay(text, { schema: sale, onBadRow: 'collect' }, [
      text.length > 1000 ? 999 : 1,
    ]);
    expect(report.badRows).toMatchObject([{ code: 'invalid-value', line, message: expect.stringMatching(message) }]);
    expect(warnings).toEqual([]);
  });

  it('a header, before any row', async () => {
    expect(await errorOf('qty\n1', { schema: sale })).toMatchObject({ code: 'missing-column', key: 'item', line: 1 });
    expect(await errorOf('Product A,Product B\nx,y', { schema: sale })).toMatchObject({ code: 'ambiguous-column' });
    expect(await errorOf('item,item\nx,y', { schema: sale })).toMatchObject({ code: 'ambiguous-column' });
  });

  it('every cell of a row, under the header as the file spells it', async () => {
    const person = schema({
      mail: col.string({ check: (text) => text.includes('@') || 'needs an @' }),
      age: col.integer({ validate: (age) => age >= 0 }),
      tag: col.string({ parse: (text) => new URL(text) }),
      plan: col.enum(['free', 'paid']),
    });
    expect((await badRowsOf('MAIL,Age,tag,plan\nx,-1,y,gold', person))[0].issues).toEqual([
      { key: 'mail', header: 'MAIL', message: 'needs an @' },
      { key: 'age', header: 'Age', message: 'is not valid' },
      { key: 'tag', header: 'tag', message: 'could not be read: Invalid URL' },
      { key: 'plan', header: 'plan', message: 'is not one of "free", "paid"' },
    ]);
  });

  it.each([
    [() => col.string({ requried: true }), 'Did you mean required?'],
    [() => col.string({ format: 'YYYY' }), 'Unknown option'],
    [() => col.number({ required: true, default: 0 }), 'cannot have a default'],
    [() => col.enum([]), 'list of strings'],
    [() => schema({ a: col.string }), 'must be made by col'],
    [() => parse('', { schema: sale, infer: true }), 'cannot be used with a schema'],
    [() => parse('', { schema: { item: col.string() } }), 'a schema from rowmill/schema'],
  ])('a declaration: %#', (declare, words) => {
    expect(thrownBy(declare)).toMatchObject({ code: 'invalid-option', message: expect.stringContaining(words) });
  });
});

describe('columns', () => {
  it('offer a fix for a marker among decimals', async () => {
    const { fixes } = await errorOf('a,b\n1.5,x\nNA,y\n2,z\n', { schema: schema({ a: col.decimal() }) });
    expect(fixes).toEqual([{ nullValues: { a: ['NA'] } }]);
  });

  it('of the other kinds, and with their own format and decimal mark', async () => {
    const kinds = schema({
      a: col.bigint(),
      b: col.decimal(),
      c: col.enum(['A+', 'A-', 'No plan']),
      d: col.json(),
      e: col.date({ format: 'MM/DD/YYYY' }),
      f: col.number({ decimal: ',' }),
    });
    expect(
      await rowsOf('a;b;c;d;e;f\n9007199254740993;€ 01234567890123456789,10;no  PLAN;[1];03/04/2031;1.234', {
        schema: kinds,
      }),
    ).toEqual([
      { a: 9007199254740993n, b: '1234567890123456789.1', c: 'No plan', d: [1], e: new Date('2031-03-04'), f: 1234 },
    ]);
  });

  it('take their default where the cell is empty, null or absent, and share no object', () => {
    let next = 0;
    const defaults = schema({
      a: col.integer({ default: () => ++next }),
      b: col.json({ default: [] }),
      c: col.string(),
    });
    const rows = parse('a,x\nNA,1\n,2\n7,3', { schema: defaults, nullValues: ['NA'], lineKey: 'line' });
    expect(rows).toEqual([1, 2, 7].map((a, i) => ({ a, b: [], c: null, line: i + 2 })));
    expect(rows[0].b).not.toBe(rows[1].b);
  });

  it('prefer an exact name to a loose one, and both to a pattern', () => {
    const mail = schema({ mail: col.string({ from: /mail/i }), other: col.string({ from: /mail/i }) });
    expect(parse('Work mail,mail\nx,y', { schema: mail })).toEqual([{ mail: 'y', other: 'x' }]);
  });

  it.each([1, 2000])('gather the rest, in %i rows', async (count) => {
    const skills = schema({
      name: col.string(),
      scores: col.rest(col.number(), { from: /^q\d/i }),
      skills: col.rest(col.boolean()),
    });
    const text = `Knots,name,Q1,__proto__,\n${lines(count, () => 'yes,Ila,1.5,,')}maybe,Pia,2,no,\n`;
    const { rows, report } = await readEveryWay(text, { schema: skills, onBadRow: 'collect' }, [500]);
    expect(JSON.stringify(rows.at(-1))).toBe(
      '{"name":"Ila","scores":{"Q1":1.5},"skills":{"Knots":true,"__proto__":null}}',
    );
    expect(report.badRows).toMatchObject([{ issues: [{ key: 'skills', header: 'Knots' }] }]);
  });

  it('let a checked column hold the word Total', () => {
    expect(
      parse('brand,n\nTotal,5', { schema: schema({ brand: col.string({ check: () => true }), n: col.integer() }) }),
    ).toHaveLength(1);
  });
});

describe('the row as a whole', () => {
  const range = schema(
    { from: col.integer({ required: true, warn: (n) => n < 100 || 'is high' }), to: col.integer({ required: true }) },
    {
      skip: ({ from }) => from === 0,
      validate: ({ from, to }) => from <= to || 'it ends before it starts',
      warn: ({ from, to }) => from !== to,
      derive: { span: ({ from, to }) => to - from },
    },
  );

  it.each([0, 2000])('is skipped, checked, warned of and derived, after %i others', async (count) => {
    const text = `from,to\n${lines(count, () => '1,2')}0,-1\n5,3\n4,4\n100,103\n`;
    const { rows, report } = await readEveryWay(text, { schema: range, onBadRow: 'collect' }, [700]);
    expect(rows.slice(count)).toEqual([
      { from: 4, to: 4, span: 0 },
      { from: 100, to: 103, span: 3 },
    ]);
    expect(report.badRows).toMatchObject([
      { line: count + 3, record: count + 2, issues: [{ message: 'it ends before it starts' }] },
    ]);
    expect(report.warnings).toMatchObject([
      { code: 'suspect-value', line: count + 4 },
      { key: 'from', message: expect.stringContaining('is high') },
    ]);
  });

  it('counts toward limit only if it is kept', () => {
    expect(parse('from,to\n0,1\n1,2\n2,1', { schema: range, limit: 1 })).toEqual([{ from: 1, to: 2, span: 1 }]);
  });
});

describe('children', () => {
  const line = schema({ item: col.string({ required: true }), qty: col.integer({ default: 1 }) });
  const order = schema(
    { order: col.integer({ required: true }), town: col.string({ required: true }) },
    {
      children: { lines: line },
      skip: ({ town }) => town === 'Test',
      derive: ({ lines }) => ({ count: lines.length }),
    },
  );
  const outline = async (body) => {
    const { rows, report } = await readEveryWay(`order,town,item,qty\n${body.replaceAll(' ', '\n')}`, {
      schema: order,
      onBadRow: 'collect',
    });
    return [
      rows.map((row) => `${row.order}:${row.lines.map(({ item }) => item)}:${row.count}`).join(' '),
      report.badRows.map((bad) => bad.line),
    ];
  };

  it.each([
    ['follow their parent', '1,Selm,, ,,rope,2 ,,nail, 2,Holt,,', '1:rope,nail:2 2::0', []],
    ['may repeat a cell of it', '1,Selm,, 1,,rope,2', '1:rope:1', []],
    ['may start on its line', '1,Selm,rope,2 ,,nail,', '1:rope,nail:2', []],
    ['are skipped with it', '1,Test,, ,,rope,2 2,Holt,,', '2::0', []],
    ['are bad one by one', '1,Selm,, ,,rope,x ,,nail,', '1:nail:1', [3]],
    ['need a parent', ',,rope,2 1,Selm,,', '1::0', [2]],
    [
      'never go to the parent before a bad one',
      '1,Selm,, x,Holt,, ,,rope,2 3,,nail,1 4,Selm,,',
      '1::0 4::0',
      [3, 4, 5],
    ],
    ['nor to the one before a broken line', '1,Selm,, 2,"Holt,, ,,rope,2', '1::0', [3, 4]],
  ])('%s', async (_name, body, rows, badLines) => expect(await outline(body)).toEqual([rows, badLines]));

  it('may be told apart by a shared column, and have children themselves', () => {
    const level = (name, children) =>
      schema({ type: col.enum([name], { required: true }), name: col.string() }, { children });
    const tree = level('shelf', { boxes: level('box', { parts: level('part') }), signs: level('sign') });
    expect(parse('type,name\nshelf,a\nbox,b\npart,c\nsign,d\nshelf,e', { schema: tree })).toEqual([
      {
        type: 'shelf',
        name: 'a',
        boxes: [{ type: 'box', name: 'b', parts: [{ type: 'part', name: 'c' }] }],
        signs: [{ type: 'sign', name: 'd' }],
      },
      { type: 'shelf', name: 'e', boxes: [], signs: [] },
    ]);
  });
});

describe('a Standard Schema', () => {
  const TEXT = 'Full Name,Age\nIla,31\nPia,-4\nOren,7\n';
  const OPTIONS = { infer: true, keyCase: 'snake', onBadRow: 'collect' };
  const isAge = async (age) => age >= 0;

  it.each([
    ['Zod', z.object({ full_name: z.string().toUpperCase(), age: z.number().min(0, 'too low') })],
    [
      'Valibot',
      v.object({ full_name: v.pipe(v.string(), v.toUpperCase()), age: v.pipe(v.number(), v.minValue(0, 'too low')) }),
    ],
    ['async Zod', z.object({ full_name: z.string().toUpperCase(), age: z.number().refine(isAge, 'too low') })],
    [
      'async Valibot',
      v.objectAsync({
        full_name: v.pipe(v.string(), v.toUpperCase()),
        age: v.pipeAsync(v.number(), v.checkAsync(isAge, 'too low')),
      }),
    ],
  ])('from %s gets the row as the options make it', async (name, declared) => {
    const reader = read(TEXT, { ...OPTIONS, schema: declared });
    const rows = await reader.toArray();
    expect(rows).toEqual([
      { full_name: 'ILA', age: 31 },
      { full_name: 'OREN', age: 7 },
    ]);
    expect(reader.report.badRows).toMatchObject([
      { line: 3, raw: 'Pia,-4', key: 'age', issues: [{ key: 'age', header: 'Age', message: 'too low' }] },
    ]);
    if (name.startsWith('async')) expect(() => parse(TEXT, { ...OPTIONS, schema: declared })).toThrow('needs read');
    else expect(parse(TEXT, { ...OPTIONS, schema: declared })).toEqual(rows);
  });

  it('has its messages withheld under keepRaw: false', async () => {
    const badRows = await badRowsOf('a\nsecret', v.object({ a: v.number() }), { keepRaw: false });
    expect([badRows.length, JSON.stringify(badRows).includes('secret')]).toEqual([1, false]);
  });
});

it('warns when the file has none of its columns', async () => {
  expect(await rowsOf('a,b\n1,2\n', { schema: schema({ n: col.integer() }) }, ['unknown-column'])).toEqual([
    { n: null },
  ]);
});

it('speaks of precision only where a number is long', async () => {
  const { report } = await readEveryWay('n\nabc\n90071992547409931\n', {
    schema: schema({ n: col.integer() }),
    onBadRow: 'collect',
  });
  expect(report.badRows.map(({ issues }) => issues[0].message)).toEqual([
    'is not a whole number',
    'is not a whole number, or has too many digits to be held exactly',
  ]);
});

it('refuses an async skip, and takes a returned Error for a failure', async () => {
  expect(() => schema({ n: col.string() }, { skip: async () => false })).toThrow(/not async/);
  const { error } = await readEveryWay('n\n1\n', {
    schema: schema({ n: col.string({ validate: () => new Error('no') }) }),
  });
  expect(error.message).toMatch(/is not valid: no/);
});

it("names the file's header where a converter fails in front of a Standard Schema", async () => {
  const { error } = await readEveryWay('Your Age\nx\n', {
    keyCase: 'camel',
    converters: 'integer',
    schema: z.object({}),
  });
  expect(error.issues).toMatchObject([{ key: 'yourAge', header: 'Your Age' }]);
});
