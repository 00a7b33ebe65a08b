import { text } from 'node:stream/consumers';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parse, stringify, write } from '../../src';
import { col, parseForm, schema, stringifyForm } from '../../src/schema';
import { thrownBy } from '../helpers';

describe('a schema writes', () => {
  const line = schema({ item: col.string({ required: true }), price: col.decimal({ decimal: ',' }) });
  const order = schema(
    {
      id: col.integer({ required: true, title: '2031' }),
      on: col.date({ format: 'D MMM YY, h:mm A' }),
      tags: col.string({ parse: (cell) => cell.split('+'), serialize: (tags) => tags.join('+') }),
      flags: col.rest(col.boolean()),
    },
    { children: { lines: line } },
  );
  const ORDERS = [
    {
      id: 1,
      on: new Date('2031-04-05T13:07Z'),
      tags: ['a', 'b'],
      flags: { gift: true },
      lines: [{ item: 'rope', price: '1.5' }],
      other: 0,
    },
    { id: 2, on: null, tags: null, flags: { rush: false }, lines: [] },
  ];

  it('titles, formats, the rest and children', async () => {
    const expected =
      '2031,on,tags,item,price,gift,rush\n1,"5 Apr 31, 1:07 PM",a+b,,,true,\n,,,rope,"1,5",,\n2,,,,,,false\n';
    expect(stringify(ORDERS, { schema: order })).toBe(expected);
    expect(await text(write(ORDERS, { schema: order }))).toBe(expected);
    expect(stringify([], { schema: line })).toBe('item,price\n');
  });

  it.each([
    [{ id: null }, 'id', 'required'],
    [{ id: 1, on: new Date(NaN) }, 'on', 'invalid Date'],
    [{ id: 1, on: new Date('1900-01-01') }, 'on', 'cannot hold the year'],
    [{ id: 1, tags: 5 }, 'tags', 'cannot be written'],
    [{ id: 1, flags: { item: true } }, 'flags', 'title of another column'],
    [{ id: 1, lines: [{}] }, 'item', 'required'],
  ])('but not %j', (row, key, words) => {
    const error = thrownBy(() => stringify([ORDERS[0], row], { schema: order }));
    expect(error).toMatchObject({ code: 'invalid-value', record: 2, key, message: expect.stringContaining(words) });
  });

  it('rows of any schema so that they read back', () => {
    const day = fc.date({ min: new Date('0001-01-01'), max: new Date('9999-12-31'), noInvalidDate: true });
    const number = fc
      .oneof(
        fc.double({ noNaN: true, min: -1e15, max: 1e15 }),
        fc.nat().map((n) => n / 1000),
      )
      .map((n) => n + 0);
    const KINDS = [
      [col.string, fc.string({ minLength: 1, unit: fc.constantFrom(...'ab1 ,;"\n=\'é🌲') })],
      [col.number, number],
      [(options) => col.number({ ...options, decimal: ',' }), number],
      [col.integer, fc.maxSafeInteger()],
      [col.bigint, fc.bigInt()],
      [col.decimal, fc.stringMatching(/^-?[1-9]\d{0,24}(\.\d{0,9}[1-9])?$/)],
      [col.boolean, fc.boolean()],
      [col.date, day],
      [
        (options) => col.date({ ...options, format: 'MM/DD/YYYY' }),
        day.map((date) => new Date(date.toISOString().slice(0, 10))),
      ],
      [(options) => col.enum(['a', 'A', 'b, c'], options), fc.constantFrom('a', 'A', 'b, c')],
      [col.json, fc.jsonValue({ maxDepth: 1 }).map((value) => JSON.parse(JSON.stringify(value ?? 0)))],
    ];
    const column = fc.tuple(fc.constantFrom(...KINDS), fc.boolean(), fc.boolean());
    const level = (prefix, columns, children) => {
      const entries = columns.map(([[make, value], isRequired, hasTitle], i) => {
        const required = isRequired || i === 0;
        return [
          prefix + i,
          make({ required, title: hasTitle ? `The "${prefix}", no. ${i}` : undefined }),
          required ? value : fc.option(value),
        ];
      });
      const pick = (at) => Object.fromEntries(entries.map((entry) => [entry[0], entry[at]]));
      return { columns: pick(1), values: pick(2), children };
    };
    const columns = fc.array(column, { minLength: 1, maxLength: 5 });
    const scenario = fc
      .tuple(columns, fc.option(columns), fc.option(fc.constantFrom(...KINDS)))
      .chain(([own, ofChild, rest]) => {
        const parent = level('p', own);
        const child = ofChild && level('c', ofChild);
        const declared = schema(
          { ...parent.columns, ...(rest && { rest: col.rest(rest[0]()) }) },
          { children: child ? { list: schema(child.columns) } : {} },
        );
        const plain = (shape) => fc.record(shape, { noNullPrototype: true });
        const row = plain({
          ...parent.values,
          ...(rest && { rest: plain({ 'x y': fc.option(rest[1]), 7: fc.option(rest[1]) }) }),
          ...(child && { list: fc.array(plain(child.values), { maxLength: 3 }) }),
        });
        return fc.tuple(fc.constant(declared), fc.array(row, { maxLength: 5 }), fc.constantFrom(',', '\t', ';'));
      });
    fc.assert(
      fc.property(scenario, ([declared, rows, delimiter]) => {
        const written = stringify(rows, { schema: declared, delimiter, escapeFormulas: true });
        const options = {
          schema: declared,
          delimiter,
          quote: '"',
          decimal: '.',
          unescapeFormulas: true,
          onWarning() {},
        };
        expect(parse(written, options)).toEqual(rows);
      }),
    );
  });
});

describe('forms', () => {
  const claim = schema(
    {
      name: col.string({ required: true }),
      day: col.date({ title: 'Travel date', format: 'DD.MM.YYYY' }),
      sum: col.number({ validate: (sum) => sum > 0 || 'must be positive' }),
      note: col.string(),
    },
    { derive: { isLarge: ({ sum }) => sum > 1000 } },
  );
  const CLAIM = { name: 'Note', day: new Date('2031-04-03'), sum: 1204.5, note: null, isLarge: true };

  it('reads each value to the right of its label, anywhere on the sheet', () => {
    expect(parseForm('Claim;;;\n;;;\nName:;Note;Travel date;03.04.2031\nMoney;SUM;1.204,50 €;\n', claim)).toEqual(
      CLAIM,
    );
  });

  it('gathers the other labels', () => {
    const open = schema({ name: col.string(), answers: col.rest(col.integer()) });
    expect(parseForm('Survey\nName,Ila\nRopes,4\nNails:,9\n', open)).toEqual({
      name: 'Ila',
      answers: { Ropes: 4, Nails: 9 },
    });
  });

  it('lists every failure, and names a missing label', () => {
    expect(thrownBy(() => parseForm('name,Ila\nSum,-1\nTravel date,30.02.2031', claim))).toMatchObject({
      code: 'invalid-value',
      line: 3,
      issues: [
        { key: 'day', header: 'Travel date' },
        { key: 'sum', header: 'Sum', message: 'must be positive' },
      ],
    });
    expect(thrownBy(() => parseForm('sum,1', claim))).toMatchObject({ code: 'missing-column', key: 'name' });
    expect(thrownBy(() => parseForm('name,x', claim, { limit: 1 })).code).toBe('invalid-option');
  });

  it.each([
    [undefined, 'name,Note\nTravel date,03.04.2031\nsum,1204.5\nnote,\n'],
    [
      'Claim;\r\n\r\nName:;;Sum;old\r\nTravel date\r\n',
      'Claim;\r\n\r\nName:;Note;Sum;1204.5\r\nTravel date;03.04.2031\r\n',
    ],
    [
      [
        ['sum', null, 'name'],
        ['Trip', 'Travel date'],
      ],
      'sum,1204.5,name,Note\nTrip,Travel date,03.04.2031\n',
    ],
  ])('fills the template %j', (template, expected) => {
    expect(stringifyForm(CLAIM, claim, template)).toBe(expected);
    expect(parseForm(expected, claim)).toEqual(CLAIM);
  });

  it('loses no value for want of a label', () => {
    expect(thrownBy(() => stringifyForm(CLAIM, claim, 'name,\nsum,'))).toMatchObject({
      code: 'missing-column',
      key: 'Travel date',
    });
  });
});

it('refuses what would lose a column', () => {
  const twice = schema({ a: col.number({ title: 'b' }), b: col.number() });
  expect(() => stringify([{ a: 1, b: 2 }], { schema: twice })).toThrow(/written as "b"/);
  expect(() => stringify([{ more: new Map([['a', 1]]) }], { schema: schema({ more: col.rest() }) })).toThrow(
    /plain object/,
  );
});
