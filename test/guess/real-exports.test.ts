// What real exports have brought, each with its right reading.
import { describe, expect, it } from 'vitest';
import { parse, parseWithReport, presets, read } from '../../src';
import { fromFile, splitFile } from '../../src/node';
import { col, schema } from '../../src/schema';
import { errorOf, fileWith, lines, readEveryWay, rowsOf } from '../helpers';

const quiet = { onWarning() {} };
const fileOf = (cells) => `k\tv\n${cells.map((cell, i) => `r${i}\t${cell}\n`).join('')}`;
const valuesOf = (rows) => rows.map(({ v }) => v);

async function inParts(input, options) {
  const path = fileWith(input);
  const parts = JSON.parse(JSON.stringify(await splitFile(path, { partSize: 1 }, { ...options, ...quiet })));
  return (await Promise.all(parts.map((part) => read(fromFile(path, part), quiet).toArray()))).flat();
}

describe('a column that stays text', () => {
  const day = (text) => new Date(text);

  it.each([
    [['1.5', 'n/a', '2'], { infer: true }, 'text-among-values', [1.5, null, 2]],
    [['NA', 'NA', 'NA', '2'], { infer: true }, 'text-among-values', [null, null, null, 2]],
    [['1', 'NaN', '2'], { infer: true }, 'text-among-values', [1, Number.NaN, 2]],
    [['1.25', 'Not available', '1.31'], {}, 'text-among-values', [1.25, null, 1.31]],
    [['1.25', '<0.5', '1.31'], {}, 'text-among-values', [1.25, '<0.5', 1.31]],
    [['$4.50', 'free', '$1.25'], {}, 'text-among-values', [4.5, null, 1.25]],
    [['2031-01-04', 'open', '2031-01-05'], {}, 'text-among-values', [day('2031-01-04'), null, day('2031-01-05')]],
    [['0,047', '10,5', '161.68'], {}, 'two-decimal-marks', [0.047, 10.5, 161.68]],
    [['27-10-19', '11-06-19'], {}, 'date-or-code', [day('2019-10-27'), day('2019-06-11')]],
    [['4410-01-02', '5120-03-11'], {}, 'far-years', ['4410-01-02', '5120-03-11']],
    [['18/9/2563', '19/9/2563'], { locale: 'th' }, 'far-years', [day('2020-09-18'), day('2020-09-19')]],
  ])('%j is told, with a first fix that settles it', async (cells, given, finding, fixed) => {
    const options = { infer: 'all', ...given };
    const { rows, report } = await readEveryWay(fileOf(cells), options);
    expect([valuesOf(rows), report.warnings]).toMatchObject([cells, [{ finding, key: 'v' }]]);
    expect(valuesOf(await rowsOf(fileOf(cells), { ...options, ...report.warnings[0].fixes[0] }))).toEqual(fixed);
  });

  it('is told if it is empty throughout the sample', async () => {
    const [text, options] = [fileOf(['', '', '', '2.5']), { infer: true, sampleRows: 2 }];
    const { rows, report } = await readEveryWay(text, options);
    expect([rows[3].v, report.warnings]).toMatchObject(['2.5', [{ finding: 'empty-in-sample', line: 5 }]]);
    expect(valuesOf(await rowsOf(text, { ...options, ...report.warnings[0].fixes[0] }))).toEqual([
      null,
      null,
      null,
      2.5,
    ]);
    expect(valuesOf(await rowsOf(fileOf(['', '', '', 'wet']), options))).toEqual([null, null, null, 'wet']);
  });

  it('is told however many of a long sample are words, while most are numbers', () => {
    const cells = Array.from({ length: 900 }, (_, i) => (i % 3 === 1 ? 'closed' : `${i}.5`));
    expect(parseWithReport(fileOf(cells), { infer: true, ...quiet }).report.warnings).toMatchObject([{ line: 3 }]);
  });

  it('blames the later of two decimal marks, and names the other', async () => {
    const [{ message }] = (await readEveryWay(fileOf(['0,047', '10,5', '161.68']), { infer: true })).report.warnings;
    expect(message).toContain('Line 4, column "v": "161.68" has a decimal point, but line 2 has a decimal comma');
  });

  it('keeps the text of its cells out of the fixes under keepRaw: false', async () => {
    const { report } = await readEveryWay(fileOf(['$4.50', 'secret', '$1.25']), { infer: 'all', keepRaw: false });
    expect(JSON.stringify(report.warnings)).not.toContain('secret');
  });
});

it.each([
  [['9999-12-31', '9999-12-31'], { infer: 'all' }, [new Date('9999-12-31'), new Date('9999-12-31')]],
  [['2031-01-04', '4410-01-02'], { infer: 'all' }, [new Date('2031-01-04'), new Date('4410-01-02')]],
  [['4410-01-02'], { infer: 'all', dateFormat: 'YYYY-MM-DD' }, [new Date('4410-01-02')]],
  [['412', ':', '…', '44'], { infer: 'all' }, [412, null, null, 44]],
  [['Fr. 1,200.50', 'kr. 3.25', 'Rs. 40'], { converters: { v: 'number' } }, [1200.5, 3.25, 40]],
  [['70.00', "'-70.50"], { converters: { v: 'number' }, unescapeFormulas: true }, [70, -70.5]],
])('reads %j', async (cells, options, values) => {
  expect(valuesOf(await rowsOf(fileOf(cells), options))).toEqual(values);
});

it('takes a byte-order mark off each name of the header', async () => {
  const rows = [{ id: '1', item: 'rope' }];
  expect(await rowsOf('\ufeffid,\ufeffitem\n\ufeff1,rope\n')).toEqual(rows);
  expect(await rowsOf('"\ufeffid","\ufeffitem"\n1,rope\n')).toEqual(rows);
});

describe('lines of UTF-8 in a legacy file', () => {
  const legacy = Buffer.from('name,town\nRenée,Orléans\nAndré,Nîmes\nZoë,Besançon\nÉric,Sète\n', 'latin1');
  const mixed = Buffer.concat([legacy, Buffer.from('Jörn,Selm\r\nIla,£5\n'), Buffer.from('Noël,Alès', 'latin1')]);
  const tailOf = (rows) => rows.slice(4).map(Object.values).join();

  it('are read as UTF-8, whole and in parts', async () => {
    const { rows, report } = await readEveryWay(mixed);
    expect(tailOf(rows)).toBe('Jörn,Selm,Ila,£5,Noël,Alès');
    expect(report.warnings.at(-1)).toMatchObject({ code: 'invalid-bytes', finding: 'utf-8-lines', line: 6 });
    expect(await inParts(mixed, {})).toEqual(rows);
  });

  it('are not looked for in a stated encoding', async () => {
    expect((await rowsOf(mixed, { encoding: 'windows-1252' }))[4].name).toBe('JÃ¶rn');
  });

  it('are not seen in legacy text that is valid UTF-8 by chance', () => {
    const rows = parse(Buffer.concat([legacy, Buffer.from('CAFÉ»,Selm\n', 'latin1')]), quiet);
    expect(rows[4].name).toBe('CAFÉ»');
  });
});

describe('a log that names its fields', () => {
  const rows = [
    { date: '2031-04-28', 'sc-bytes': '1658', 'cs-method': 'GET' },
    { date: '2031-04-29', 'sc-bytes': '392', 'cs-method': 'POST' },
  ];
  const logWith = (delimiter) =>
    `#Software: Mill Server 10.0\n#Fields: date sc-bytes cs-method\n${lines(2, (i) => Object.values(rows[i]).join(delimiter))}`;

  it.each(['\t', ' '])('gets them as keys, with %j between its cells', async (delimiter) => {
    const log = logWith(delimiter);
    expect((await readEveryWay(log, presets.auto)).rows).toEqual(rows);
    expect((await readEveryWay(log, { header: 'auto', skipLines: 2, delimiter })).rows).toEqual(rows);
    expect((await readEveryWay(log, { header: 'auto', comment: '#', delimiter })).rows).toEqual(rows);
    expect(await inParts(log, presets.auto)).toEqual(rows);
  });

  it("matches a schema's columns by them", () => {
    const declared = schema({ 'sc-bytes': col.integer() });
    expect(parse(logWith('\t'), { header: 'auto', schema: declared, ...quiet })).toEqual([
      { 'sc-bytes': 1658 },
      { 'sc-bytes': 392 },
    ]);
  });
});

it.each([
  ['#Version: 1.0', '#'],
  ['// paused', '//'],
  ['# a\tb\tc', '# '],
])('offers comment, and no way to make a row, for %j among the rows', async (note, comment) => {
  const error = await errorOf(`path\tbytes\n/a\t1658\n/b\t392\n${note}\n/d\t77\n`);
  expect(error).toMatchObject({ finding: 'comment-line', fixes: [{ comment }] });
});

it.each([
  [
    'comments over short rows',
    '/* LOGGER\n */\n//Unit: 7\n\nnm;abs;t\n1.0;4;20\n1.5;\n2.0;\n2.5;\n3.0;5;21\n3.5;\n',
    4,
  ],
  [
    'a padded record',
    `Source,Site,Lat,Lon,Zone\nMETEO,4711,60.5,10.2,1\nnm,Time,t,,\n${lines(3, (i) => `40${i},2.5,7,,`)}`,
    2,
  ],
  ['sections', `[Setup]\nAnode,Cu\nVolts,45\nSlit,Fixed\n[Points]\nnm,abs\n${lines(9, (i) => `5.0${i},17${i}.0`)}`, 5],
])('finds the table under %s', async (_name, text, skipLines) => {
  const { report, error } = await readEveryWay(text, presets.auto);
  expect([error, report.skipLines, report.keys[0]]).toEqual([undefined, skipLines, 'nm']);
});

describe('a row that only fits badly', () => {
  const text = 'site,lead,zinc\nHolt,1.4,20.1\nTarr,2.2,18.7\nUlm,0.9,25.5\nSelm,pending,pending\n';

  it('stays, spoils no type, and has a first fix that keeps it', async () => {
    const { rows, report } = await readEveryWay(text, { ...presets.auto, infer: true });
    expect(rows.map(({ lead }) => lead)).toEqual([1.4, 2.2, 0.9, 'pending']);
    const { fixes } = report.warnings.find(({ finding }) => finding === 'odd-last-row');
    expect(await rowsOf(text, { ...presets.auto, ...fixes[0] })).toHaveLength(4);
    expect(await rowsOf(text, { ...presets.auto, ...fixes[1] })).toHaveLength(3);
  });

  it('spoils no type as the first row either, under a title or in parts', async () => {
    const first = 'Lab report\n\nsite,lead,zinc\nSelm,pending,pending\nHolt,1.4,20.1\nTarr,2.2,18.7\n';
    const options = { ...presets.auto, infer: true };
    const { rows, report } = await readEveryWay(first, options);
    expect(rows.map(({ lead }) => lead)).toEqual(['pending', 1.4, 2.2]);
    expect(report.warnings).toContainEqual(expect.objectContaining({ finding: 'odd-first-row', line: 4 }));
    expect(await inParts(first, options)).toEqual(rows);
  });

  it('gets no warning where nullValues names its marker', async () => {
    expect((await rowsOf(text, { ...presets.auto, nullValues: ['pending'] }))[3]).toEqual({
      site: 'Selm',
      lead: null,
      zinc: null,
    });
  });
});
