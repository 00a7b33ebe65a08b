import { describe, expect, it } from 'vitest';
import { lines, readEveryWay, rowsOf } from '../helpers';

const TABLE = 'id,item,qty\n1,rope,4\n2,nail,9\n';
const ROWS = [
  { id: '1', item: 'rope', qty: '4' },
  { id: '2', item: 'nail', qty: '9' },
];

describe('lines above the table', () => {
  it.each([
    'Stock\n',
    'Stock list,,\n,,\n',
    '"Stock, by\nitem",,\n',
    'Stock list\nMade on Monday, by till 3\n\n',
    'Exported:,2031-04-05,\nTill:,3,\n',
    'Exported,Monday\nTill,3\n\n',
    'Made by,till 3,on,Monday\n',
    '# a, b, c\n# "open\n',
    ',Goods,\n',
    '```csv\n',
    'Here is the list:\n\n```\n',
  ])('%j is skipped with a warning', async (above) => {
    const text = above + TABLE + (above.includes('```') ? '```\n' : '');
    const { rows, report } = await readEveryWay(text);
    expect(rows).toEqual(ROWS);
    expect(report).toMatchObject({ skipLines: above.split('\n').length - 1, warnings: [{ code: 'lines-skipped' }] });
  });

  it.each(['\n\n', ',,\n', 'sep=,\n'])('%j is skipped without one', async (above) =>
    expect(await rowsOf(above + TABLE)).toEqual(ROWS),
  );

  it('are found above text, above years, and above a header of two rows', async () => {
    const keysOf = async (text, options) => Object.keys((await rowsOf(text, options, ['lines-skipped']))[0]);
    expect(await keysOf('Our members\nWho,Where,Why\nIla,Selm,Fun\n')).toEqual(['Who', 'Where', 'Why']);
    expect(await keysOf('Output\nland,2030,2031\nSelm,4,5\n')).toEqual(['2030', '2031', 'land']);
    expect(await keysOf('Output\n\n,Sales,\nid,a,b\n1,2,3\n', { headerRows: 2 })).toEqual(['id', 'Sales a', 'b']);
  });

  it.each([
    ['Station,Selm\nUnit,mm\n\ndate,rain\n2031-01-01,4\n2031-01-02,5\n', 'date'],
    ['Device,X12\nSerial,4410\ntime,volts\n0,1.5\n1,1.6\n', 'time'],
    ['Fruit list\nfruit,colour\npear,green\nplum,blue\n', 'fruit'],
    ['Report for May\n\nemail\na@b.test\n', 'email'],
    [
      'Konto:;12;\nVon:;Mai;\nBis:;Juni;\nStand:;1,50;\nArt:;Giro;\n\nTag;Text;Betrag;\n25.01.2031;Miete;-8,00;\n',
      'Tag',
    ],
    [
      '"Konto:";"12 / Giro";\n\n"Von:";"01.01.2031";\n"Stand:";"1,50 EUR";\n\n"Tag";"Text";"Betrag";\n"25.01.2031";"Miete";"-8,00";\n"26.01.2031";"Lohn";"2,00";\n',
      'Tag',
    ],
  ])('are found above a narrow table in %j', async (text, key) => {
    expect(Object.keys((await rowsOf(text, {}, ['lines-skipped']))[0])[0]).toBe(key);
  });

  it('are data where there is no header, unless asked for', async () => {
    expect(await rowsOf('Stock\n\n1,2\n3,4', { header: false })).toHaveLength(3);
    expect(await rowsOf('Stock\n\n1,2\n3,4', { header: false, skipLines: 'auto' }, ['lines-skipped'])).toHaveLength(2);
  });
});

describe('no row is taken for a title', () => {
  it.each([
    ['a header with empty cells', 'name,,\nIla,Selm,x\nPia,Holt,y\n'],
    ['a header with an empty cell, above numbers', 'id,\n1,4\n2,9\n'],
    ['a short first row', 'id,item,qty\n1\n2,nail,9\n'],
    ['a header that is shorter than its rows', 'name,town\nIla,Selm,East\nPia,Holt,West\n'],
    ['a header that is longer than its rows', 'name,qty,note\nIla,lots\nOren,4\nPia,5\n'],
    ['a header above a blank line', 'name,town\n\nIla,Selm\nPia,Holt\n'],
    ['a header that starts with #', '#,item\n1,rope\n2,nail\n'],
    ['a header that is a comment', '# x, y\n1, 2\n3, 4\n'],
    ['a header that is a comment, above text', '# name,town\nIla,Selm\nPia,Holt\n'],
    ['a header above units', 'time,volts\ns,V\n0,1\n1,2\n'],
    ['one column of names with commas', 'Full name\nRoth, Ila\nKern, Pia\n'],
    ['a smaller table above a larger one', `id,qty\n1,2\n\nname,town,age\n${lines(9, (i) => `Ila,Selm,${i}`)}`],
  ])('%s', async (_name, text) => {
    expect((await readEveryWay(text, { onBadRow: 'skip' })).report.skipLines).toBe(0);
  });
});

describe('suspect rows are kept, with a warning', () => {
  const LONG = `id,item,qty\n${lines(9000, (i) => `${i},rope,4`)}`;
  it.each([
    ['totals', `${TABLE}Total,,13\n`, 4],
    ['totals above a note', `${TABLE},Grand total:,13\nSource: till 3,,\n`, 4],
    ['totals, far past the sample', `${LONG}Summe,,36000\n`, 9002],
    ['units', 'id,length,weight\n,cm,kg\n1,2,3\n', 2],
    ['a second table', `${TABLE}\nname,town,age\nIla,Selm,31\n`, 5],
    ['the header again, far past the sample', LONG + TABLE, 9002],
  ])('%s', async (_name, text, line) => {
    const { rows, report } = await readEveryWay(text, {}, [text.length > 1000 ? 5000 : 3]);
    expect(rows).toHaveLength(text.split('\n').filter(Boolean).length - 1);
    expect(report.warnings).toMatchObject([{ code: 'suspect-row', line }]);
  });

  it.each([
    'title,year\nUp,2009\nTotal Recall,1990\n',
    'brand,land,sites\nElf,France,4\nTotal,France,5\n',
    'sex,count\nMale,1\nTotal,2\nMale,3\nTotal,4\n',
    'id,qty\nA1,n/a\nA2,4\n',
    'name,town\n\nIla,Selm\n\nPia,Holt\n',
    'a,b\nx,y\na,z\n',
  ])('but %j has none', async (text) => expect((await readEveryWay(text)).warnings).toEqual([]));
});

describe('what is kept, but may not be what it seems', () => {
  it.each([
    ['03/15/2031,-0.50,rope\n03/16/2031,-1.25,nail\n03/17/2031,4.00,tarp\n', 1, 'looks like data'],
    ['"id,item"\n"1,""rope, red"""\n"2,nail"\n', 1, 'one quoted cell'],
    ['id,item,town;;\n1,rope,Selm;;\n2,nail,Ulm;;\n', 1, 'ends in ";"'],
    ['\ufeffid,qty\n1,2\n\ufeffid,qty\n3,4\n', 3, 'second table'],
    ['item,qty\nrope,1\nnail,2\nGesamtergebnis,3\n', 4, 'totals'],
    ['item,qty\nrope,1\nnail,2\nTotal: Account,3\n', 4, 'totals'],
  ])('gets a warning in %j', async (text, line, words) => {
    const { report } = await readEveryWay(text);
    expect(report.warnings).toMatchObject([{ code: 'suspect-row', line, message: expect.stringContaining(words) }]);
  });

  it.each(['town,2031-01-01,2031-02-01\nSelm,1,2\nUlm,3,4\n', 'fruit,10,20\npear,1,2\nplum,3,4\n'])(
    'does not include the header of %j',
    async (text) => expect(await rowsOf(text)).toHaveLength(2),
  );
});
