import { describe, expect, it } from 'vitest';
import { parse, parseColumns, parseTable, presets, stringify } from '../../src';
import { col, schema } from '../../src/schema';
import { errorOf, lines, readEveryWay, rowsOf, thrownBy } from '../helpers';

const fileOf = (cells) => `k\tv\n${cells.map((cell) => `x\t${cell}\n`).join('')}`;
const column = async (cells, options, warnings = []) =>
  (await rowsOf(fileOf(cells), options, warnings)).map(({ v }) => v);
const utc = (...texts) => texts.map((text) => new Date(`${text}Z`));
const INFER = { infer: true };
const DATES = { infer: { dates: true } };
const ALL = { infer: 'all' };

describe('a value in doubt', () => {
  it.each([
    [['24/03/15', '24/03/16', '24/04/02'], DATES, 'ambiguous-date', utc('2024-03-15', '2024-03-16', '2024-04-02')],
    [['03/04/2031', '03/05/2031'], DATES, 'ambiguous-date', utc('2031-03-04', '2031-03-05')],
    [['03/04/2031', '04/04/2031'], DATES, 'ambiguous-date', utc('2031-04-03', '2031-04-04')],
    [['-3.000', '-12'], INFER, 'ambiguous-number', [-3000, -12]],
    [['1,234', '12'], INFER, 'ambiguous-number', [1234, 12]],
    [['1.1', '1.9', '1.10'], INFER, 'ambiguous-number', ['1.1', '1.9', '1.10']],
    [['3.7', '3.8', '3.10', '3.12'], INFER, 'ambiguous-number', ['3.7', '3.8', '3.10', '3.12']],
    [['4.00638E+12', '4006381333931'], INFER, 'mixed-types', ['4.00638E+12', '4006381333931']],
    [['NA', ...'123456789'], INFER, 'mixed-types', [null, 1, 2, 3, 4, 5, 6, 7, 8, 9]],
  ])('stays text in %j, with a fix that settles it', async (cells, options, code, values) => {
    const { rows, report } = await readEveryWay(fileOf(cells), options);
    expect([rows.map(({ v }) => v), report.warnings.map((each) => each.code)]).toEqual([cells, [code]]);
    expect(await column(cells, { ...options, ...report.warnings[0].fixes[0] })).toEqual(values);
  });

  it.each([
    [['25/04/24', '26/04/24'], DATES, utc('2024-04-25', '2024-04-26')],
    [['7/14/99', '3/15/05'], DATES, utc('1999-07-14', '2005-03-15')],
    [['3.375', '12'], INFER, [3.375, 12]],
    [['1.500', '2.250'], INFER, [1.5, 2.25]],
    [['4.5', '4.50', '3.25'], INFER, [4.5, 4.5, 3.25]],
    [['1.90', '1.10'], INFER, [1.9, 1.1]],
    [['4.00638E+12', '12'], INFER, [4.00638e12, 12]],
  ])('is none in %j', async (cells, options, values) => expect(await column(cells, options)).toEqual(values));

  it('keeps a year of two digits in the default century, and tells the likelier one', async () => {
    const cells = ['7/14/62', '3/15/71'];
    for (const options of [DATES, { converters: { v: 'date' } }]) {
      const { rows, report } = await readEveryWay(fileOf(cells), options);
      expect(rows.map(({ v }) => v)).toEqual(utc('2062-07-14', '1971-03-15'));
      expect(await column(cells, { ...options, ...report.warnings[0].fixes[0] })).toEqual(
        utc('1962-07-14', '1971-03-15'),
      );
    }
  });

  it.each([
    [['31/12/22', '31/12/23'], 'date', utc('2022-12-31', '2023-12-31'), utc('2031-12-22', '2031-12-23')],
    [['24.03.15', '24.03.16'], 'date', utc('2015-03-24', '2016-03-24'), utc('2024-03-15', '2024-03-16')],
    [['1.250', '2'], 'number', [1.25, 2], [1250, 2]],
    [['-3.000', '-12'], 'integer', [-3, -12], [-3000, -12]],
  ])('is read the usual way in %j where its type is declared, with a warning', async (cells, type, usual, other) => {
    for (const options of [{ converters: { v: type } }, { schema: schema({ v: col[type]() }) }]) {
      const { rows, report } = await readEveryWay(fileOf(cells), options);
      expect(rows.map(({ v }) => v)).toEqual(usual);
      expect(report.warnings).toMatchObject([{ code: expect.stringMatching(/^ambiguous-/), line: 2 }]);
      const [confirming, overruling] = report.warnings[0].fixes;
      expect(await column(cells, { ...options, ...confirming })).toEqual(usual);
      expect(await column(cells, { ...options, ...overruling })).toEqual(other);
    }
  });

  it('makes a bad row under a converter where no reading is the usual one', async () => {
    const [cells, converters] = [['10/03/05', '10/03/09'], { v: 'date' }];
    const { code, fixes } = await errorOf(fileOf(cells), { converters });
    expect(code).toBe('invalid-value');
    expect(await column(cells, { converters, ...fixes[0] })).toEqual(utc('2010-03-05', '2010-03-09'));
  });

  it('is a rounded id also below the sample, and under a converter', async () => {
    const cells = ['4006381333931', '4006381333932', '4.00638E+12'];
    expect(await column(cells, { ...INFER, sampleRows: 2 }, ['mixed-types'])).toEqual([
      4006381333931,
      4006381333932,
      cells[2],
    ]);
    expect((await errorOf(fileOf(cells), { converters: { v: 'bigint' } })).reason).toMatch(/rounded/);
  });

  it.each([
    ['a,b\n03/04/2024,04/25/2024\n05/06/2024,04/26/2024\n', ALL, { dateFormat: 'MM/DD/YYYY' }],
    ['a,b\n24/03/15,x\n24/03/16,y\n', ALL, { dateFormat: 'YY/MM/DD' }],
    ['qty;price\n1,234;4.50\n950;3.10\n', INFER, { decimal: '.' }],
    ['k,v\na,1\nb,NA\nc,3\n', { converters: { v: 'number' } }, { nullValues: { v: ['NA'] } }],
  ])('gets the fix that the rest of %j suggests', async (text, options, fix) => {
    const { error, report } = await readEveryWay(text, options);
    expect((error ?? report.warnings[0]).fixes[0]).toEqual(fix);
    await rowsOf(text, { ...options, ...fix });
  });

  it('takes the order of another column over that of the locale', async () => {
    const [{ a }] = await rowsOf('a,b\n03/04/2024,25/04/2024\n', { ...ALL, locale: 'en-US' });
    expect([a]).toEqual(utc('2024-04-03'));
  });

  it('does not call a long decimal no number', async () => {
    const { report } = await readEveryWay(fileOf(['0.12345678901234567891', ...'123456789']), INFER);
    expect(report.warnings[0].message).toMatch(/has more digits than a number keeps/);
  });

  it('repeats the other converters in its fix', async () => {
    const { report } = await readEveryWay(fileOf(['1.1', '1.9', '1.10']), { ...INFER, converters: { k: 'string' } });
    expect(report.warnings[0].fixes[0]).toEqual({ converters: { k: 'string', v: 'string' } });
  });
});

describe('values as people spell them', () => {
  it.each([
    [['−1.5', '2\u00a0', '"  7 "', '50.'], INFER, [-1.5, 2, 7, 50]],
    [['02.03.2031', '05.03.2031'], DATES, utc('2031-03-02', '2031-03-05')],
    [['22.02.31', '24.02.31'], DATES, utc('2031-02-22', '2031-02-24')],
    [['2031.04.19.', '2031.04.20.'], DATES, utc('2031-04-19', '2031-04-20')],
    [['1.2.10', '1.3.11'], DATES, ['1.2.10', '1.3.11']],
    [['-$76.00', '$1,750.06', '($3.49)', '0'], ALL, [-76, 1750.06, -3.49, 0]],
    [['1.204,50 €', '0,25 €'], ALL, [1204.5, 0.25]],
    [['$5', '€6'], ALL, ['$5', '€6']],
    [['ABC 5', 'ABC 6'], ALL, ['ABC 5', 'ABC 6']],
    [['TOP-101', 'TOP-102'], ALL, ['TOP-101', 'TOP-102']],
    [['ALL 1', 'ALL 2'], ALL, ['ALL 1', 'ALL 2']],
    [['100 SEK', '7 SEK'], ALL, [100, 7]],
    [['24/03/05', '23/01/22'], { ...DATES, locale: 'ja' }, utc('2024-03-05', '2023-01-22')],
    [['$007', '$008'], ALL, ['$007', '$008']],
    [['11.7%', '0', '-5 %'], ALL, [0.117, 0, -0.05]],
    [['12', '45%'], ALL, ['12', '45%']],
    [['45%', '12'], ALL, ['45%', '12']],
    [['1', 'N/A', '--', '#N/A', 'NaN', '-inf'], ALL, [1, null, null, null, Number.NaN, -Infinity]],
    [['true', 'NULL'], ALL, [true, null]],
    [['2031-01-02', '-'], ALL, [...utc('2031-01-02'), null]],
    [['NA', 'NP', 'NE'], ALL, ['NA', 'NP', 'NE']],
    [['NGN 2,300.50', '5.00 DR', '7.25CR', '£3 Dr'], { converters: { v: 'number' } }, [2300.5, -5, 7.25, -3]],
    [['12,5 %', '0'], { converters: { v: 'percent' } }, [0.125, 0]],
    [['1.234', '12'], { ...INFER, locale: 'de' }, [1234, 12]],
    [['1.234', '0.5'], { ...INFER, locale: 'de' }, [1.234, 0.5]],
    [['03/04/2031'], { ...DATES, locale: 'en-US' }, utc('2031-03-04')],
    [['03/04/2031', '25/04/2031'], { ...DATES, locale: 'en-US' }, utc('2031-04-03', '2031-04-25')],
    [
      ['3. März 2031', '4 Okt 2031', 'Freitag, 25. April 2031 14:30'],
      { ...DATES, locale: 'de' },
      utc('2031-03-03', '2031-10-04', '2031-04-25T14:30'),
    ],
    [['mar. 1er avril 2031', '14 fevr 2031'], { ...DATES, locale: 'fr' }, utc('2031-04-01', '2031-02-14')],
    [['14 de febrero de 2031'], { ...DATES, locale: 'es' }, utc('2031-02-14')],
    [['14 февраля 2031 г.'], { ...DATES, locale: 'ru' }, utc('2031-02-14')],
    [['2031. február 14.'], { ...DATES, locale: 'hu' }, utc('2031-02-14')],
    [
      ['2031-10-26 02:30', '2031-10-26 02:30Z', '2031-01-05'],
      { ...DATES, timeZone: 'Europe/Berlin' },
      utc('2031-10-26T00:30', '2031-10-26T02:30', '2031-01-04T23:00'),
    ],
    [['2018-11-04'], { ...DATES, timeZone: 'America/Sao_Paulo' }, utc('2018-11-04T03:00')],
    [['2031-01-05 12:00'], { ...DATES, timeZone: '-03:30' }, utc('2031-01-05T15:30')],
    [['="007"', '"=""a""""b"""', '=A1'], { unescapeFormulas: true }, ['007', 'a"b', '=A1']],
    [['NULL', '"NULL"'], { nullValue: 'NULL', quotedNulls: false }, [null, 'NULL']],
  ])('reads %j with %j', async (cells, options, values) => expect(await column(cells, options)).toEqual(values));

  it('refuses a time that the clocks skipped, and a percentage without its sign', async () => {
    const options = { converters: { v: 'date' }, timeZone: 'Europe/Berlin' };
    expect((await errorOf(fileOf(['2031-03-30 02:30']), options)).reason).toMatch(/clocks of its zone skipped/);
    expect((await errorOf(fileOf(['45']), { converters: { v: 'percent' } })).reason).toMatch(/% sign/);
  });

  it.each([{ locale: 'xx-nope!' }, { timeZone: 'Mars/Olympus' }, { timeZone: '+25:00' }])('refuses %j', (options) => {
    expect([thrownBy(() => parse('a\n1', options)).code, thrownBy(() => stringify([], options)).code]).toEqual([
      'invalid-option',
      'invalid-option',
    ]);
  });

  it('takes null markers by key, also under a schema', async () => {
    const text = 'Code,GDP\nNA,NA\nNP,3\n';
    const rows = [
      { Code: 'NA', gdp: null },
      { Code: 'NP', gdp: 3 },
    ];
    expect(await rowsOf(text, { ...INFER, nullValues: { gdp: /^NA$/g } })).toEqual(rows);
    expect(
      await rowsOf(text, { schema: schema({ Code: col.string(), gdp: col.number() }), nullValues: { gdp: ['NA'] } }),
    ).toEqual(rows);
    await rowsOf(text, { nullValues: { gnp: ['NA'] } }, ['unknown-column']);
  });

  it('gives columns the same values, and the text as written if a late cell does not fit', () => {
    const text = `share,n\n45%,1\nNA,null\n5%,NaN\n${lines(3, () => '1%,2')}`;
    const options = { ...ALL, sampleRows: 3, onWarning() {} };
    const columns = parseColumns(text, options);
    expect([columns.get('share').toArray(), columns.get('n').toArray()]).toEqual([
      [0.45, null, 0.05, 0.01, 0.01, 0.01],
      [1, null, Number.NaN, 2, 2, 2],
    ]);
    expect(parseColumns(`${text}2%,x\n`, options).get('n').toArray()).toEqual(['1', 'null', 'NaN', '2', '2', '2', 'x']);
  });

  it('writes and reads percentages and local dates under a schema', () => {
    const options = {
      schema: schema({ share: col.percent(), day: col.date({ format: 'D MMMM YYYY' }) }),
      locale: 'pl',
      timeZone: 'Europe/Warsaw',
      delimiter: ';',
    };
    const rows = [{ share: -0.117, day: new Date('2031-04-24T22:00Z') }];
    const text = stringify(rows, options);
    expect([text, parse(text, options)]).toEqual(['share;day\n-11,7%;25 kwietnia 2031\n', rows]);
  });
});

it('keeps the empty text of a dump apart from null, and skips its end marker', async () => {
  const rows = await rowsOf('1\t\n2\t\\N\n3\tx\n\\.\n', { ...presets.postgresText, ...INFER });
  expect(rows).toEqual([
    [1, ''],
    [2, null],
    [3, 'x'],
  ]);
});

describe('kept extra cells', () => {
  const text = 'a,b\n1,2,3,x,5\n4,5\n';

  it.each([
    [{ infer: true }, { a: 1, b: 2, column_3: 3, column_4: 'x', column_5: 5 }],
    [{ keyMap: { column_3: 'c', column_4: null } }, { a: '1', b: '2', c: '3', column_5: '5' }],
    [{ select: ['a', 'column_4'] }, { a: '1', column_4: 'x' }],
    [
      { omit: ['column_4'], converters: { column_5: 'bigint' } },
      { a: '1', b: '2', column_3: '3', column_5: 5n },
    ],
  ])('take %o', async (options, row) => {
    const all = { ...options, extraCells: 'keep' };
    expect((await rowsOf(text, all))[0]).toEqual(row);
    const columns = parseColumns(text, { infer: false, ...all });
    expect(Object.fromEntries(columns.keys.map((key) => [key, columns.get(key).at(0)]))).toEqual(row);
  });
});

describe('nested keys', () => {
  const NESTED = { nested: true, infer: true };

  it.each([
    ['a.b,a.c[0].d,a.c[1].d\n1,2,\n', { a: { b: 1, c: [{ d: 2 }] } }],
    [
      't[1],No. of Items,size[cm],sales[2031],x[99999999999]\n1,2,3,4,5\n',
      { t: [null, 1], 'No. of Items': 2, 'size[cm]': 3, 'sales[2031]': 4, 'x[99999999999]': 5 },
    ],
  ])('reads %j', async (text, row) => expect(await rowsOf(text, { ...NESTED, skipLines: 0 })).toEqual([row]));

  it('reaches no prototype', () => {
    const [row] = parse('__proto__.bad,constructor.prototype.bad\nx,y\n', NESTED);
    expect([JSON.stringify(row), {}.bad]).toEqual([
      '{"__proto__":{"bad":"x"},"constructor":{"prototype":{"bad":"y"}}}',
      undefined,
    ]);
  });

  it.each(['a,a.b', 'a.b,a', 'a[0],a.b'])('refuses the header %s', async (header) => {
    expect((await errorOf(`${header}\n1,2\n`, NESTED)).code).toBe('duplicate-key');
  });

  it('keeps paths under keyCase, and gives tables the outer keys', () => {
    expect(parse('Home Address.Zip Code\nx\n', { nested: true, keyCase: 'snake', delimiter: ',' })).toEqual([
      { home_address: { zip_code: 'x' } },
    ]);
    expect(parseTable('id,a.b\n1,2\n', NESTED).headers).toEqual(['id', 'a']);
  });
});
