import { describe, expect, it } from 'vitest';
import { parse, parseColumns, parseWithReport, read, sniff } from '../../src';
import { fromFile, splitFile } from '../../src/node';
import { col, matchColumns, schema } from '../../src/schema';
import { fileWith, readEveryWay } from '../helpers';

const member = schema({
  email: col.string({ required: true }),
  firstName: col.string({ from: 'Given name' }),
  quantity: col.integer(),
  zip: col.string({ from: /post.?code/i }),
  others: col.rest(),
});

describe('matchColumns', () => {
  it('tells what a read would take, and what comes close', () => {
    expect(matchColumns(['Email address', 'Qty', 'Emial', 'Postcode', 'Name', 'Shoe', ''], member)).toEqual([
      { key: 'email', required: true, header: undefined, suggestions: ['Emial', 'Email address'] },
      { key: 'firstName', required: false, header: undefined, suggestions: ['Name'] },
      { key: 'quantity', required: false, header: undefined, suggestions: ['Qty'] },
      { key: 'zip', required: false, header: 'Postcode', suggestions: [] },
    ]);
  });

  it('offers both of two headers that fit equally', () => {
    expect(matchColumns(['E-Mail', 'EMAIL'], member)[0]).toMatchObject({
      header: undefined,
      suggestions: ['E-Mail', 'EMAIL'],
    });
  });

  it('has sniff give it the headers of a file that does not fit', () => {
    for (const header of ['Mail;Given name', 'E-Mail;EMAIL'])
      expect(sniff(`Members\n\n${header}\na;b\n`, { schema: member, onWarning() {} })).toMatchObject({
        skipLines: 2,
        headers: header.split(';'),
      });
  });

  it("is followed by a keyMap, which beats the headers' own names", () => {
    const [row] = parse('email,Given name\nIla,a@example.test\n', {
      schema: member,
      keyMap: { email: 'firstName', 'Given name': 'email' },
    });
    expect(row).toMatchObject({ email: 'a@example.test', firstName: 'Ila' });
  });
});

describe('unique', () => {
  const stock = schema({ sku: col.integer({ unique: true }), day: col.date({ unique: true }), qty: col.integer() });

  it('refuses a repeat of a good row, and names its line', async () => {
    const text = 'sku,day,qty\n1,,x\n01,2031-04-25,1\n,,2\n,,3\n1,25 Apr 2031,4\n';
    const { rows, report } = await readEveryWay(text, { schema: stock, onBadRow: 'collect', skipFooter: 0 });
    expect(rows.map(({ qty }) => qty)).toEqual([1, 2, 3]);
    const message = 'must be unique, but line 3 has it too';
    expect(report.badRows).toMatchObject([
      { line: 2 },
      {
        line: 6,
        issues: [
          { key: 'sku', message },
          { key: 'day', message },
        ],
      },
    ]);
  });

  it('holds among children, and beside async checks', async () => {
    const line = schema({ sku: col.string({ required: true, unique: true }) });
    const order = schema({ order: col.integer({ required: true }) }, { children: { lines: line } });
    expect(
      parseWithReport('order,sku\n1,a\n2,b\n,a\n', { schema: order, onBadRow: 'collect' }).report.badRows,
    ).toMatchObject([{ line: 4 }]);
    const checked = schema(
      { sku: col.string({ unique: true, validate: async () => true }) },
      { validate: async () => true },
    );
    expect(await read('sku\na\nb\na\n', { schema: checked, onBadRow: 'skip' }).toArray()).toEqual([
      { sku: 'a' },
      { sku: 'b' },
    ]);
  });

  it('is refused where it could not be kept', async () => {
    const path = fileWith('sku\n1\n2\n');
    const [part] = await splitFile(path, { parts: 2 });
    await expect(read(fromFile(path, part), { schema: stock }).toArray()).rejects.toThrow('unique');
    expect(() => parseColumns('sku\n1\n1\n', { schema: stock })).toThrow('unique');
    expect(() => col.rest(col.string({ unique: true }))).toThrow('unique');
  });
});

it('gives parse and default the place of their cell, if they ask for it', () => {
  const declared = schema({
    a: col.string({ parse: (_text, context) => context }),
    b: col.string({ default: (_text, { line, cells }) => `${line}${cells[1]}` }),
    c: col.json({ default: Array }),
  });
  expect(parse('A,x\n1,p\n2,q\n', { schema: declared })).toEqual([
    { a: { key: 'a', header: 'A', line: 2, cells: ['1', 'p'] }, b: '2p', c: [] },
    { a: { key: 'a', header: 'A', line: 3, cells: ['2', 'q'] }, b: '3q', c: [] },
  ]);
});

it('gives onRowWarning every failed warn once, and waits for it', async () => {
  const declared = schema(
    { a: col.integer({ warn: (a) => a < 5 || 'is large' }), b: col.string({ validate: async () => true }) },
    { warn: ({ b }) => b !== 'y' },
  );
  const seen = [];
  const onRowWarning = async ({ line, key }) =>
    seen.push(await new Promise((resolve) => setTimeout(resolve, 1, [line, key])));
  const reader = read('a,b\n7,x\n1,y\n8,x\n', { schema: declared, onRowWarning, onWarning() {} });
  await reader.toArray();
  expect([seen, reader.report.warnings.length]).toEqual([
    [
      [2, 'a'],
      [3, undefined],
      [4, 'a'],
    ],
    2,
  ]);
});
