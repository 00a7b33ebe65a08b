import { describe, expect, it } from 'vitest';
import { parse, parseColumns, parseWithReport, presets, read } from '../../src';
import { fromFile, splitFile } from '../../src/node';
import { col, schema } from '../../src/schema';
import { fileWith, lines, outcomeOf, readEveryWay, rowsOf } from '../helpers';

const valuesOf = (rows) => rows.map((row) => Object.values(row).join('|'));
const AUTO = presets.auto;

/** Reads with no options, and then again with the first fix of each message until none is left. */
async function settled(text) {
  let options = {};
  for (let round = 0; round < 4; round++) {
    const { rows, error, report } = await readEveryWay(text, options, [text.length > 2000 ? 999 : 3]);
    const fixes = [...report.warnings, error].flatMap((message) => message?.fixes?.[0] ?? []);
    if (fixes.length === 0) return { rows, error, report, options };
    options = Object.assign({}, options, ...fixes);
  }
  throw new Error(`The fixes do not settle: ${JSON.stringify(options)}`);
}

const BANK = 'date,text,amount\n2031-01-04,rent,-700.00\n2031-01-09,pay,1800.00\n2031-01-12,bread,-3.20\n';
const BANK_ROWS = ['2031-01-04|rent|-700.00', '2031-01-09|pay|1800.00', '2031-01-12|bread|-3.20'];

describe('presets.auto, and the fixes of a read with no options, find the table under', () => {
  it.each([
    ['no header', BANK.slice(17), { header: 'auto' }],
    ['a title and no header', `Statement for January\n\n${BANK.slice(17)}`, { skipLines: 2, header: 'auto' }],
    ['units', BANK.replace('\n', '\n,,EUR\n'), { headerRows: 2 }],
    ['a balance', `${BANK},Closing balance,1400.00\n`, { skipFooter: 1 }],
    ['sums with a label in no list', `${BANK}Kokku,,1096.80\n`, { skipFooter: 1 }],
    ['sums with no label', `${BANK},,1096.80\n`, { skipFooter: 1 }],
    [
      'totals and notes',
      `${BANK}Total,,1096.80\n\n"All amounts are in euros, before tax"\nSee over, page 2, for terms, and more\n`,
      { skipFooter: 3 },
    ],
    ['padded notes', `${BANK},,\nThis statement was made by a machine,,\nIt needs no signature,,\n`, { skipFooter: 2 }],
    ['a count', `${BANK}Records: 3\n`, { skipFooter: 1 }],
    ['an empty quoted line', `${BANK}""\n`, { skipFooter: 1 }],
    ['pairs', `${BANK}\nOpening balance:,303.20\nClosing balance:,1400.00\n`, { skipFooter: 2 }],
    ['the header again', BANK.replace('\n2031-01-12', '\ndate,text,amount\n2031-01-12'), { repeatedHeaders: 'skip' }],
    ['a second table', `${BANK}\nSymbol,Quantity\nABC,4\n`, { table: 1 }],
    ['a second table under a title', `Giro account\n${BANK}Savings account\n${BANK}`, { skipLines: 1, table: 1 }],
    ['totals and a second table', `${BANK}Total,,1096.80\n\nSavings\n${BANK}`, { table: 1, skipFooter: 1 }],
    [
      'a title and a larger table',
      `Giro account\n\n${BANK}\nid,a,b,c,d\n${lines(20, (i) => `${i},1,2,3,x`)}`,
      { skipLines: 2, table: 1 },
    ],
  ])('%s', async (_name, text, fixed) => {
    expect(valuesOf((await readEveryWay(text, AUTO)).rows)).toEqual(BANK_ROWS);
    const { rows, options, error, report } = await settled(text);
    expect([valuesOf(rows), options, error, report.warnings]).toEqual([BANK_ROWS, fixed, undefined, []]);
  });
});

describe.each(['site,flow,depth\n,m3/s,cm\n', 'site,"flow\nrate",depth\nname,m3/s,cm\n'])(
  'a header of two rows that comes again: %j',
  (header) => {
    const text = `${header}A,1.5,20\nB,2.5,30\nC,3.5,44\n`.repeat(2);
    const expected = ['A|1.5|20', 'B|2.5|30', 'C|3.5|44', 'A|1.5|20', 'B|2.5|30', 'C|3.5|44'];
    const stated = { headerRows: 2, repeatedHeaders: 'skip' };

    it('is left out whole', async () => {
      expect(valuesOf(await rowsOf(text, stated))).toEqual(expected);
      expect(valuesOf((await readEveryWay(text, { ...AUTO, infer: false })).rows)).toEqual(expected);
    });

    it('is not cut in two by a split', async () => {
      const path = fileWith(text);
      const parts = await splitFile(path, { partSize: 1 }, stated);
      const rows = await Promise.all(parts.map((part) => read(fromFile(path, part)).toArray()));
      expect(valuesOf(rows.flat())).toEqual(expected);
    });
  },
);

describe('a rule under the header', () => {
  const text = 'id,name\n--,----\n1,rope\n';

  it("adds nothing to the keys under 'auto', which is the fix of its warning", async () => {
    const { rows, options, report } = await settled(text);
    expect([rows, options]).toEqual([[{ id: '1', name: 'rope' }], { headerRows: 'auto' }]);
    expect(report.warnings).toMatchObject([{ code: 'suspect-row', line: 1 }]);
    expect(parse(text, { ...AUTO, keyCase: 'camel', onWarning() {} })).toEqual(rows);
    expect(parseWithReport(text, { onWarning() {} }).report.warnings[0].message).toContain("headerRows to 'auto' to");
  });

  it('is joined like any row where headerRows is a number', () => {
    expect(parse(text, { headerRows: 2 })).toEqual([{ 'id --': '1', 'name ----': 'rope' }]);
    expect(parse('id,name\n', { headerRows: 2 })).toEqual([]);
  });
});

it('joins a row of formats to the header, and keeps a first row of detection limits', () => {
  const rows = lines(4, (i) => `A,010${i},2031-01-1${i},3.${i},4.${i}`);
  const rowsUnder = (first) => parse(`agency,site,day,flow,depth\n${first}\n${rows}`, { ...AUTO, onWarning() {} });
  expect(rowsUnder('5s,15s,20d,14n,14n')).toHaveLength(4);
  expect(rowsUnder('B,<1,2031-01-09,<0.5,<0.1')).toHaveLength(5);
});

it('tells the header of a wide table from a first row that starts with a few words', () => {
  const row = (cell) => Array.from({ length: 80 }, (_, i) => cell(i)).join(',');
  const body = lines(5, (n) => row((i) => `${n + i}.5`));
  const firstKeyUnder = (first) => Object.keys(parse(`${first}\n${body}`, { header: 'auto' })[0])[0];
  expect(firstKeyUnder(row((i) => `c${i}`))).toBe('c0');
  expect(firstKeyUnder(row((i) => (i < 4 ? 'pending' : `${(i * i) % 7}.25`)))).toBe('column_1');
});

it('takes a first row with rising years for a row', () => {
  expect(parse('Ila,1950,1975,2001\nOren,1960,1990,\nPia,1971,1999,\n', { header: 'auto' })).toHaveLength(3);
});

it('settles all comments among the rows with one fix, unless a row starts like them', async () => {
  const log = 't,temp\n0,20.5\n# recalibrated\n1,21\n2,22\n# door opened\n3,23\n';
  const { rows, options } = await settled(log);
  expect([valuesOf(rows), options]).toEqual([['0|20.5', '1|21', '2|22', '3|23'], { comment: '# ' }]);
  const { error } = await outcomeOf(log.replace('t,temp', '# of,temp'));
  expect(error.fixes).toEqual([{ comment: '# recalibrated' }]);
});

describe('presets.auto leaves alone', () => {
  it.each([
    'country,2029,2030,2031\nAvon,1.5,2.5,3.5\nBrae,4.5,5.5,6.5\n',
    'town,2030,2031\nAvon,2050,1990\nBrae,1975,2100\n',
    ',1960,1965,1975\nAvon,1500,1987,2200\nBrae,1950,2100,1800\nCarr,2033,1999,2300\n',
    'town,1990,2000,2010\nAvon,1950,2100,2005\nBrae,1811,1987,2040\nCarr,2033,1999,1890\n',
    'town,2031-01-01,2031-02-01\nSelm,1,2\nUlm,3,4\n',
    ',0,1,2\n0,0.5,0.25,0.75\n1,0.1,0.9,0.3\n',
    'nm,400,450,500\na,0.5,0.6,0.1\nb,0.7,0.2,0.9\n',
    'area,jobs\n-,--\nSelm,160\nTarr,90\n',
    'area,jobs\n***,***\nSelm,160\nTarr,90\n',
    'from,to\n---,---\n08:00,17:00\n---,---\n08:10,17:05\n',
    'name,p\na,0.0001\nb,0.0003\nc,0.0009\nd,0.0002\ne,0.0007\nf,0.0004\n',
    'area,jobs,share\nNorby,**,**\nSelm,160,4.4\nTarr,90,9.8\n',
    'brand,litres\nAvon,40\nBrae,25\nTotal Petrol,31\n',
    'size,price\nsmall,10\nmedium,20\nlarge,30\n',
    'age,people\n17,400\n18,380\n19,371\n20 and over,9000\n',
    'name,town,age\nIla,Selm,31\nOren,Holt,45\nRen,Ulm,22\nPia,,\n',
    `${BANK}Pending,coffee,-2.50\n`,
    `${BANK}2031-01-31,Total Fitness,-30.00\n`,
    BANK.replaceAll('\n', '\n\n'),
  ])('%j', async (text) => {
    expect(await rowsOf(text, AUTO)).toEqual(await rowsOf(text));
    expect(parse(text)).toHaveLength(text.split('\n').filter(Boolean).length - 1);
  });

  it.each(['2031-01-13,te', '2031-01-13,tea\n', '2031-0', '2'])(
    'a row that is cut off at %j, which stays bad',
    async (end) => {
      expect((await readEveryWay(BANK + end, AUTO)).error).toMatchObject({ code: 'too-few-cells', line: 5 });
    },
  );
});

describe('with no options', () => {
  it('each finding has its own warning, and no row that was delivered is lost', async () => {
    const text = `${BANK.replace('\n', '\n,,EUR\n')}date,text,amount\n2031-01-13,tea,-1.00\nTotal,,1095.80\nEnd of report\n`;
    const { rows, report } = await readEveryWay(text);
    expect(rows).toHaveLength(7);
    expect(report.warnings.map(({ code, line, fixes }) => [code, line, fixes[0]])).toEqual([
      ['suspect-row', 2, { headerRows: 2 }],
      ['suspect-row', 6, { repeatedHeaders: 'skip' }],
      ['suspect-row', 8, { skipFooter: 2 }],
      ['lines-skipped', 9, { skipFooter: 2 }],
    ]);
    expect(report).toMatchObject({ footer: ['End of report'], starts: { header: 1, data: 2, footer: 8 } });
  });

  it('lines that may be no data decide no type', async () => {
    const { report } = await readEveryWay(`${BANK.replace('\n', '\n,,EUR\n')}Total,,1096.80\n`, {
      infer: { dates: true },
    });
    expect(report.types).toEqual({ date: 'date', text: 'string', amount: 'number' });
  });

  it('a first row of data that comes again is no repeated header', async () => {
    const { report } = await readEveryWay('5.1,1.5\n4.9,1.4\n5.1,1.5\n');
    expect(report.warnings.map(({ fixes }) => fixes)).toEqual([[{ header: 'auto' }]]);
  });

  it('a footer that a schema refuses is told as one', async () => {
    const declared = schema({ date: col.date(), amount: col.number({ required: true }) });
    const { error } = await readEveryWay(`${BANK}Made by till three,,\n`, { schema: declared });
    expect(error).toMatchObject({ code: 'invalid-value', line: 5, fixes: [{ skipFooter: 1 }] });
  });

  it('presets.strict skips no note', async () => {
    expect((await readEveryWay(`${BANK}End of report\n`, presets.strict)).error).toMatchObject({
      fixes: [{ skipFooter: 1 }],
    });
  });

  it('a quote that swallows rows is told, and one around real text is not', async () => {
    const text = 'id\ttext\n1\t"Sit down.\n2\tA pipe of 12"\n3\tShe left.\n';
    expect(valuesOf((await settled(text)).rows)).toEqual(['1|"Sit down.', '2|A pipe of 12"', '3|She left.']);
    expect(await rowsOf('id,text\n1,"Dear all\nhello, again"\n2,x\n')).toHaveLength(2);
  });
});

describe('a header that is one cell short', () => {
  it('offers no list of keys that would undo keyCase', () => {
    const { report } = parseWithReport('"Len","Wid"\n"1",5.1,3.5\n"2",4.9,3\n', { keyCase: 'snake', onWarning() {} });
    expect([report.keys, report.warnings.map(({ fixes }) => fixes)]).toEqual([['column_1', 'len', 'wid'], [undefined]]);
    const fixesUnder = (keyCase) =>
      parseWithReport('len,wid\na,5,3\nb,4,2\n', { keyCase, onBadRow: 'collect' }).report.badRows[0].fixes;
    expect(fixesUnder('keep')).toEqual([{ extraCells: 'keep' }, { header: ['column_1', 'len', 'wid'], headerRows: 1 }]);
    expect(fixesUnder('snake')).toEqual([{ extraCells: 'keep' }]);
  });

  it.each(['"len","wid"\n"1",5.1,3.5\n"2",4.9,3\n', 'len\twid\nsetosa\t5.1\t3.5\nvirginica\t4.9\t3\n'])(
    'leaves the first column to row names in %j',
    async (text) => {
      expect((await rowsOf(text, { infer: true }, ['suspect-row']))[1]).toEqual({
        column_1: expect.anything(),
        len: 4.9,
        wid: 3,
      });
      expect((await settled(text)).options).toEqual({ header: ['column_1', 'len', 'wid'], headerRows: 1 });
    },
  );

  it.each([
    ['mpg,cyl\nMazda,21.5,6\nFiat,32,4\n', 'Mazda|21.5|6'],
    ['mpg\tcyl\nMazda\t21\t6\nFiat\t32\t4\n', 'Mazda|21|6'],
    ['mpg;cyl\nMazda;21,5;6\nFiat;32,4;4\n', 'Mazda|21,5|6'],
  ])('has row names where the small last number cannot be the end of another: %j', async (text, first) => {
    const { rows, options } = await settled(text);
    expect([valuesOf(rows)[0], options]).toEqual([first, { header: ['column_1', 'mpg', 'cyl'], headerRows: 1 }]);
  });

  it.each([
    'ware,price\nrope,12,50\nnail,3,20\n',
    'ware,price\nrope,1.204,50\nnail,3,20\n',
    'name,town\nIla,Selm,East\nPia,Holt,West\n',
  ])('is not guessed at in %j', async (text) => {
    expect((await readEveryWay(text)).error.code).toBe('too-many-cells');
  });
});

describe('stated options', () => {
  const LONG = `n,word\n${lines(20_000, (i) => `${i},row`)}`;

  it.each([1, 3, 15_000, 30_000])('skipFooter: %i counts records and no blank lines', async (skipFooter) => {
    const { rows, report } = await readEveryWay(`${LONG}\n\n"broken\n\n`, { skipFooter }, [4096]);
    expect([rows.length, report.warnings, report.footer.length]).toEqual([
      Math.max(0, 20_001 - skipFooter),
      [],
      Math.min(skipFooter, 100),
    ]);
  });

  it('skipFooter works on arrays and columns, and at the end of a stacked table', async () => {
    expect(await rowsOf('1,2\n3,4\n5\n', { header: false, skipFooter: 1 })).toHaveLength(2);
    expect(parseColumns(`${BANK}x,y,z\n`, { skipFooter: 1 }).get('amount').toArray()).toEqual([-700, 1800, -3.2]);
    expect(valuesOf(await rowsOf(`${BANK}\nSavings\n${BANK}`, { table: 1, skipFooter: 1 }))).toEqual(
      BANK_ROWS.slice(0, 2),
    );
  });

  it('table reads one far down, with its own title, header and types', async () => {
    const text = `${LONG}\nSecond\n${BANK}\nThird list\n\nid,flag\n1,true\n2,false\n`;
    const { rows, report } = await readEveryWay(text, { table: 3, infer: true }, [4096]);
    expect(rows).toEqual([
      { id: 1, flag: true },
      { id: 2, flag: false },
    ]);
    expect(report).toMatchObject({ skipLines: 20_010, preamble: ['Third list', ''], warnings: [] });
    expect(valuesOf(parse(text, { table: 2 }))).toEqual(BANK_ROWS);
    expect(() => parse(text, { table: 4 })).toThrow('only 3 tables');
  });

  it('headerRows joins group names, and a list of keys replaces a header only if there is one', async () => {
    const text =
      'Output\n\n,Sales,,Costs,\ntown,2030,2031,2030,2031\n,EUR,EUR,EUR,EUR\nSelm,1.5,2.5,3.5,4.25\nHolt,5.5,6.5,7.5,1.5\n';
    const { report } = await readEveryWay(text, { headerRows: 'auto' });
    expect(report.keys).toEqual(['town', 'Sales 2030 EUR', '2031 EUR', 'Costs 2030 EUR', '2031 EUR_2']);
    expect(report.preamble).toEqual(['Output', '']);
    const keys = { header: ['a', 'b', 'c'], headerRows: 'auto' };
    for (const each of [BANK, BANK.slice(17)]) expect(valuesOf(await rowsOf(each, keys))).toEqual(BANK_ROWS);
  });

  it("missingCells: 'auto' fills rows that leave off their last cells, however late they start to", async () => {
    const text = `id,item,note\n${lines(600, (i) => (i > 300 && i % 2 ? `${i},rope` : `${i},rope,x`))}`;
    expect((await readEveryWay(text, { missingCells: 'auto' }, [999])).rows[301]).toEqual({
      id: '301',
      item: 'rope',
      note: '',
    });
  });

  it.each([
    ['  a   b  "c d"\n1 2   ""  \n', ' ', [{ a: '1', b: '2', 'c d': '' }]],
    [';a;;b;\n1;;;é\n', ';', [{ a: '1', b: 'é' }]],
  ])('mergeDelimiters reads %j', async (text, delimiter, rows) => {
    expect(await rowsOf(text, { delimiter, mergeDelimiters: true })).toEqual(rows);
  });

  it("a schema takes a file with no header in its own order, under header: 'auto'", async () => {
    const declared = schema({ day: col.string(), text: col.string(), sum: col.number() });
    expect((await rowsOf(BANK.slice(17), { header: 'auto', schema: declared }))[0]).toEqual({
      day: '2031-01-04',
      text: 'rent',
      sum: -700,
    });
  });
});

describe('a last row in which one of two numbers is a sum', () => {
  const stock = 'item,qty,price\nrope,2,1.5\nnail,3,2.5\ntarp,5,4.5\nsaw,10,1.5\n';
  const footerOf = async (text) => (await readEveryWay(text, AUTO)).report.footer;

  it('stays a row where that may be chance', async () => {
    expect(valuesOf(await rowsOf(stock, AUTO)).at(-1)).toBe('saw|10|1.5');
    expect(await footerOf(`${stock}Total,20,10\n`)).toEqual(['Total,20,10']);
    expect((await settled(`${stock}Total,20,10\n`)).options).toEqual({ skipFooter: 1 });
  });

  it('is a footer where the sum has many terms or many digits', async () => {
    expect(await footerOf(`${stock}lamp,7,3.5\nKokku,27,2.7\n`)).toEqual(['Kokku,27,2.7']);
    expect(await footerOf('item,cost,qty\nrope,12.25,2\nnail,3.5,7\nKokku,15.75,4\n')).toEqual(['Kokku,15.75,4']);
  });
});

it('finds sums at the end of a long table, and holds no row of a live feed back for them', async () => {
  const body = `who,n\n${lines(5000, (i) => `w${i % 7},${i}`)}`;
  const { rows, report } = await readEveryWay(`${body}Kokku,12497500\n`, AUTO, [4096]);
  expect([rows.length, report.footer]).toEqual([5000, ['Kokku,12497500']]);
  async function* feed() {
    yield body;
    await new Promise(() => {});
  }
  expect(await read(feed(), { ...AUTO, limit: 5000 }).toArray()).toHaveLength(5000);
});

it.each([
  ['notes', `${BANK}Total,,1096.80\nEnd of report\n`, {}],
  ['no header, and a footer', `${BANK.slice(17)}Total,,1096.80\n`, { ...AUTO, infer: { dates: true } }],
  [
    'a later table',
    `${BANK}\nSavings\n${BANK.replace('\n', '\n,,EUR\n')}x,y,z\n\nMore\n${BANK}`,
    { table: 2, headerRows: 'auto', skipFooter: 1, infer: true },
  ],
  ['aligned columns', 'id   item    qty\n1    rope      2\n22   nail    150\n333  tarp      1\n', {}],
  ['row names', '"len","wid"\n"1",5.1,3.5\n"2",4.9,3\n', {}],
])('parts give the rows of a file with %s', async (_name, text, given) => {
  const [path, options] = [fileWith(text), { ...given, onWarning() {} }];
  const parts = JSON.parse(JSON.stringify(await splitFile(path, { partSize: 1 }, options)));
  const outcomes = await Promise.all(parts.map((part) => outcomeOf(fromFile(path, part), {})));
  expect(outcomes.flatMap(({ rows, error }) => error ?? rows)).toEqual(parseWithReport(text, options).rows);
});

it('finds a footer wherever the end of a large block falls in it', async () => {
  const rows = Array.from({ length: 1100 }, (_, i) => `2031-01-${10 + (i % 19)},item ${i},${i % 7}\n`).join('');
  const footer = ['Total,,3300\n', 'Opening balance,,12\n', 'Closing balance,,3312\n'];
  for (let cut = 0; cut <= footer.length; cut++) {
    const chunks = [`day,item,qty\n${rows}${footer.slice(0, cut).join('')}`, footer.slice(cut).join('')];
    const reader = read(chunks, { sampleRows: 50, onWarning() {} });
    await reader.toArray();
    expect(reader.report.warnings).toMatchObject([{ line: 1102, fixes: [{ skipFooter: 3 }] }]);
  }
});

it('confirms the lines above a header of groups with a fix that gives the same rows', () => {
  const text = 'Title of it\n\n,Men,,Women,\nRegion,2020,2021,2020,2021\nNorth,10,11,12,13\nSouth,20,21,22,23\n';
  const options = { ...presets.auto, onWarning() {} };
  const { rows, report } = parseWithReport(text, options);
  expect(rows).toHaveLength(2);
  expect(parseWithReport(text, { ...options, ...report.warnings[0].fixes[0] }).rows).toEqual(rows);
});

it("tells a short line that it is part of a footer, also under missingCells: 'auto'", async () => {
  const text = `id,item,qty,note\n${lines(12, (i) => `${i},rope,${i + 3}${i % 2 ? ',wet' : ''}`)}\nTotal,,102,\nitem,sum,count\n`;
  const { report } = await readEveryWay(text, { missingCells: 'auto', onBadRow: 'collect' });
  expect(report.badRows.map(({ line, fixes }) => [line, fixes])).toEqual([[16, [{ skipFooter: 2 }]]]);
});

it('gives the totals above a second table the same advice when skipFooter counts from the end of the file', async () => {
  const text = `${BANK}Total,1096.80\n\nSavings\n${BANK}Records: 3`;
  const { report } = await readEveryWay(text, { skipFooter: 1, onBadRow: 'collect', sampleRows: 3 });
  expect(report.badRows.map(({ line, fixes }) => [line, fixes])).toEqual([
    [5, [{ table: 1 }]],
    [7, [{ table: 1 }]],
  ]);
  expect(report.footer).toEqual(['Records: 3']);
});

it('names the second table for a bad cell in its title, wherever the chunks end', async () => {
  const above = `day,item,qty,note\n${lines(8, (i) => `2031-01-1${i},rope,${i + 3},wet`)}`;
  const options = { converters: { item: 'integer', day: 'date' }, onBadRow: 'collect', sampleRows: 6 };
  const text = `${above},rope,,wet\nSavings\nday,item,qty,note\n`;
  const { report } = await readEveryWay(text, options);
  expect(report.badRows.slice(8).map(({ fixes }) => fixes)).toEqual(Array(3).fill([{ table: 1 }]));
});

it('warns of a note among the rows also if a later row is bad', async () => {
  const rows = BANK.slice(17);
  const text = `${BANK}${rows}\nPayments of February,,\n${rows}2031-02-01,rent,-700,00\n${rows}`;
  const { report } = await readEveryWay(text, { onBadRow: 'collect' });
  expect([report.warnings, report.badRows]).toMatchObject([[{ code: 'suspect-row', line: 9 }], [{ line: 13 }]]);
});
