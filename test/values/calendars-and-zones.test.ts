import { describe, expect, it } from 'vitest';
import { parse, stringify } from '../../src';
import { col, parseForm, schema } from '../../src/schema';
import { readEveryWay, rowsOf, thrownBy } from '../helpers';

const fileOf = (cells) => `k\tv\n${cells.map((cell) => `x\t${cell}\n`).join('')}`;
const column = async (cells, options, warnings = []) =>
  (await rowsOf(fileOf(cells), options, warnings)).map(({ v }) => v);
const DECLARED = { converters: { v: 'date' } };
const DOUBT = ['ambiguous-date'];

describe.each([DECLARED, { infer: 'all' }, { schema: schema({ v: col.date() }) }])('other calendars, way %#', (way) => {
  it.each([
    ['th', '3 มกราคม 2567', '2024-01-03', []],
    ['th', '03/01/2567', '2024-01-03', []],
    ['th', '29/02/2567 10:30', '2024-02-29T10:30Z', []],
    ['en-u-ca-buddhist', '1/13/2567', '2024-01-13', []],
    ['th', '2024-01-03', '2024-01-03', []],
    ['th', '03/01/2024', '2024-01-03', []],
    ['th', '31/12/2999', '2999-12-31', []],
    ['th-u-ca-gregory', '03/01/2567', '2567-01-03', []],
    ['fa', '2024/05/04', '2024-05-04', []],
    ['am-u-ca-ethiopic', '2016-08-26', '2016-08-26', []],
    ['th', '3/1/67', '2067-01-03', DOUBT],
    ['th', '2567-01-03', '2567-01-03', DOUBT],
    ['th', '29/02/2568', '2568-02-29', DOUBT],
    ['fa', '1403/02/15', '1403-02-15', DOUBT],
    ['fa', '1403-02-15', '1403-02-15', DOUBT],
    ['ar-u-ca-islamic', '26/10/1445', '1445-10-26', DOUBT],
    ['he-u-ca-hebrew', '26.8.5784', '5784-08-26', DOUBT],
    ['am-u-ca-ethiopic', '26/8/2016', '2016-08-26', DOUBT],
    ['zh-u-ca-chinese', '2024/3/26', '2024-03-26', DOUBT],
    ['ja-u-ca-japanese', '06/05/04', '2006-05-04', DOUBT],
  ])('under %s reads %s as %s', async (locale, text, date, warnings) => {
    // Inference takes nothing for a date whose year is far off.
    const staysText = way.infer && /256\d|5784/.test(text);
    expect(await column([text], { ...way, locale }, staysText ? DOUBT : warnings)).toEqual([
      staysText ? text : new Date(date),
    ]);
  });

  it('warns of a date below the sample', async () => {
    await column(['2024/05/04', '2024/05/05', '1403/02/15'], { ...way, locale: 'fa', sampleRows: 2 }, DOUBT);
  });

  it('offers both readings of a short Thai year', async () => {
    const options = { ...way, locale: 'th' };
    const [{ fixes, line }] = (await readEveryWay(fileOf(['3/1/67']), options)).report.warnings;
    expect(line).toBe(2);
    expect(await column(['3/1/67'], { ...options, ...fixes[0] })).toEqual([new Date('2024-01-03')]);
    expect(await column(['3/1/67'], { ...options, ...fixes[1] })).toEqual([new Date('2067-01-03')]);
  });
});

it('warns of another calendar in a form', () => {
  const messages = [];
  parseForm('v,1403/02/15\n', schema({ v: col.date() }), { locale: 'fa', onWarning: (w) => messages.push(w.message) });
  expect(messages).toEqual([expect.stringContaining("set locale to 'fa-u-ca-gregory'")]);
});

it.each(['th', 'fa'])('reads back what it writes under %s', (locale) => {
  const rows = ['1403-02-15', '2024-02-29', '2567-01-03', '9999-12-31'].map((day) => ({ k: 'x', v: new Date(day) }));
  for (const dateFormat of [undefined, 'DD/MM/YYYY', 'D MMMM YYYY', 'YYYY-MM-DD', 'YYYYMMDD']) {
    const options = { locale, dateFormat };
    expect(parse(stringify(rows, options), { ...options, ...DECLARED, onWarning() {} })).toEqual(rows);
  }
});

describe('an abbreviation as timeZone', () => {
  const noon = (timeZone, warnings) => column(['2024-07-01 12:00'], { ...DECLARED, timeZone }, warnings);

  it.each(['ACT', 'ART', 'AST', 'BST', 'bst', 'ECT', 'MIT', 'NST', 'SST'])('%s is refused', async (timeZone) => {
    const { code, message } = thrownBy(() => parse(fileOf(['2024-07-01']), { ...DECLARED, timeZone }));
    expect(code).toBe('invalid-option');
    for (const name of message.match(/\w+(?:\/\w+)+/g)) await noon(name, []);
    expect(thrownBy(() => stringify([{ v: new Date(0) }], { timeZone })).code).toBe('invalid-option');
  });

  it.each([
    ['EST', '17:00', []],
    ['CET', '10:00', []],
    ['PRC', '04:00', []],
    ['ROK', '03:00', []],
    ['JST', '03:00', []],
    ['PST', '19:00', []],
    ['CST', '17:00', DOUBT],
    ['IST', '06:30', DOUBT],
  ])('%s has its noon at %s UTC', async (timeZone, time, warnings) => {
    expect(await noon(timeZone, warnings)).toEqual([new Date(`2024-07-01T${time}Z`)]);
  });
});
