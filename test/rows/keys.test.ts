import { describe, expect, it } from 'vitest';
import { parseWithReport } from '../../src';
import { errorOf, lines, readEveryWay, rowsOf } from '../helpers';

describe('keys', () => {
  it.each([
    ['pet,pet,pet_2,pet', {}, ['pet', 'pet_3', 'pet_2', 'pet_4']],
    [',a,column_1', {}, ['column_1_2', 'a', 'column_1']],
    ['First Name,ZIP', { keyCase: 'lower' }, ['first name', 'zip']],
    [
      "HTTPStatus,userID2,Größe (cm),名前 かな,Owner's pet,%",
      { keyCase: 'snake' },
      ['http_status', 'user_id2', 'größe_cm', '名前_かな', 'owners_pet', 'column_6'],
    ],
    ['first name,ZIP CODE,année_été', { keyCase: 'camel' }, ['firstName', 'zipCode', 'annéeÉté']],
    ['a,b', { keyCase: (header, index) => header + index }, ['a0', 'b1']],
    ['a,b,c', { keyMap: { a: 'b', b: 'a', c: null } }, ['b', 'a']],
    ['a,b', { keyMap: { b: 'a' } }, ['a_2', 'a']],
    ['First Name,x', { keyCase: 'snake', keyMap: { first_name: 'first' } }, ['first', 'x']],
    ['Prénom,E-Mail,x', { select: ['email', 'prenom'] }, ['prenom', 'email']],
    ['email,Email', { select: ['Email'] }, ['Email']],
    ['a,b,c', { omit: ['B'] }, ['a', 'c']],
    ['E-Mail,x', { required: ['email'] }, ['email', 'x']],
    ['2031,a,1', {}, ['2031', 'a', '1']],
  ])('of %j under %j', async (header, options, keys) => {
    const { report, rows, warnings } = await readEveryWay(`${header}\n${header.replace(/[^,]+|^/g, 'v')}`, options);
    expect([report.keys, report.headers, warnings]).toEqual([keys, header.split(','), []]);
    expect(Object.keys(rows[0]).sort()).toEqual(keys.toSorted());
  });

  it.each([
    ['a,a', { duplicateKeys: 'throw' }, 'duplicate-key', '"a"'],
    ['a,b', { required: ['b', 'c', 'd'] }, 'missing-column', '"c", "d". It has "a", "b"'],
    ['', { required: ['a'] }, 'missing-column', 'no columns'],
    ['E-Mail,e mail', { select: ['email'] }, 'ambiguous-column', '"E-Mail", "e mail"'],
    ['line,b', { lineKey: 'line' }, 'invalid-option', 'lineKey'],
  ])('refuses %j under %j', async (header, options, code, words) => {
    expect(await errorOf(header, options)).toMatchObject({ code, message: expect.stringContaining(words) });
  });

  it.each([
    { select: ['a', 'x'] },
    { omit: ['x'] },
    { keyMap: { x: 'y' } },
    { converters: { x: 'number' } },
    { infer: { only: ['x'] } },
  ])('warns of the absent column in %j', async (options) =>
    expect(await rowsOf('a\nv', options, ['unknown-column'])).toEqual([{ a: 'v' }]),
  );

  it('joins several header rows', async () => {
    expect(await rowsOf(',Sales,Sales\nid,Q1,Q2\n1,2,3', { headerRows: 2 })).toEqual([
      { id: '1', 'Sales Q1': '2', 'Sales Q2': '3' },
    ]);
  });

  it('takes given keys, for a file without a header or in place of it', async () => {
    expect(await rowsOf('1,2', { header: ['x', 'y'] })).toEqual([{ x: '1', y: '2' }]);
    expect(await rowsOf('a,b\n1,2', { header: ['x', 'y'], headerRows: 1 })).toEqual([{ x: '1', y: '2' }]);
    expect(await rowsOf('X,Y\n1,2', { header: ['x', 'y'] }, ['suspect-row'])).toHaveLength(2);
  });

  it('names the columns of arrays by place, or by a header that is read off', async () => {
    expect(await rowsOf('a,1,x', { header: false, omit: ['column_1'], converters: { column_2: 'number' } })).toEqual([
      [1, 'x'],
    ]);
    expect(await rowsOf('a,b\n1,2', { header: false, headerRows: 1, select: ['b'] })).toEqual([['2']]);
  });

  it('leaves out unnamed last columns until they have a value', async () => {
    expect(await rowsOf('a,b,,\n1,2,,\n3,4\n5,6,,x', { sampleRows: 2 })).toEqual([
      { a: '1', b: '2' },
      { a: '3', b: '4' },
      { a: '5', b: '6', column_3: '', column_4: 'x' },
    ]);
    expect(await rowsOf('a,b,\n1,2,\n3,4,x')).toEqual([
      { a: '1', b: '2', column_3: '' },
      { a: '3', b: '4', column_3: 'x' },
    ]);
  });

  it.each([1, 3000])('keeps any header as a key, never as code or a prototype, in %i rows', (count) => {
    const keys = ['__proto__', 'constructor', '"};throw 1;//', '\\', '`$\u007bx}`', '\u2028', '*/'];
    const header = keys.map((key) => `"${key.replaceAll('"', '""')}"`).join(',');
    const { rows } = parseWithReport(`${header}\n${lines(count, () => '{},2,3,4,5,6,7')}`, {
      converters: 'json',
      escape: 'double',
    });
    expect(Object.keys(rows.at(-1))).toEqual(keys);
    expect(Object.getPrototypeOf(rows.at(-1))).toBe(Object.prototype);
  });

  it('renames 50,000 equal headers', () => {
    const { keys } = parseWithReport(Array(50_000).fill('a').join(',')).report;
    expect([new Set(keys).size, keys.at(-1)]).toEqual([50_000, 'a_50000']);
  });
});
