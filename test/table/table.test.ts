import { inspect } from 'node:util';
import { describe, expect, it } from 'vitest';
import { parseTable, Table, TableRow } from '../../src';
import { thrownBy } from '../helpers';

const TEXT = 'name,pet,2031,pet,\nIla,cat,1,dog,x\nOren,hen,2,ram,y\n';
const pets = () => parseTable(TEXT);

describe('parseTable', () => {
  it('keeps repeated, empty and integer-like headers in their order', () => {
    expect(pets().headers).toEqual(['name', 'pet', '2031', 'pet', '']);
    expect(pets().toCsv()).toBe(TEXT);
    expect(pets().toObjects()[0]).toEqual({ name: 'Ila', pet: 'cat', 2031: '1', pet_2: 'dog', column_5: 'x' });
  });

  it.each([
    [
      'A b;c\n1;2',
      { keyCase: 'snake', infer: true, lineKey: 'line', omit: ['c'] },
      [
        ['a_b', 'line'],
        [1, 2],
      ],
    ],
    [
      'a\n1\n2,3',
      { extraCells: 'keep', delimiter: ',' },
      [
        ['a', 'column_2'],
        ['1', null],
        ['2', '3'],
      ],
    ],
    [
      '1,2\n3',
      { header: false },
      [
        ['', ''],
        ['1', '2'],
        ['3', null],
      ],
    ],
    ['a,b', {}, [['a', 'b']]],
  ])('reads %j under %j', (text, options, arrays) => expect(parseTable(text, options).toArrays()).toEqual(arrays));

  it('throws for a bad row, and writes no header that was not there', () => {
    expect(thrownBy(() => parseTable('a,b\n1')).code).toBe('too-few-cells');
    expect(parseTable('1,2\n', { header: false }).toCsv()).toBe('1,2\n');
  });
});

describe('Table', () => {
  it('gives rows and columns by place and by name', () => {
    const table = pets();
    expect([table.length, table.row(-1).get('name'), table.row(2), [...table].length]).toEqual([
      2,
      'Oren',
      undefined,
      2,
    ]);
    expect([table.column('pet'), table.column(3), table.column(-1)]).toEqual([
      ['cat', 'hen'],
      ['dog', 'ram'],
      ['x', 'y'],
    ]);
    expect(thrownBy(() => table.column('pets'))).toMatchObject({ code: 'missing-column', key: 'pets' });
  });

  it('copies in slice and select', () => {
    const table = pets();
    const [slice, selected] = [table.slice(1), table.select(3, 'name')];
    expect([slice.column('name'), selected.toArrays()]).toEqual([
      ['Oren'],
      [
        ['pet', 'name'],
        ['dog', 'Ila'],
        ['ram', 'Oren'],
      ],
    ]);
    slice.row(0).set('name', 'x');
    selected.row(0).set('name', 'x');
    expect([table.equals(pets()), table.equals(slice)]).toEqual([true, false]);
  });

  it('takes arrays, objects and rows, and grows for a new header', () => {
    const table = new Table(['a', 'b', 'a'], [[1]]);
    expect(table.push({ b: 2, a_2: 3 }, new TableRow(['c', 'a', 'a'], [4, 5, 6]))).toBe(3);
    expect(table.setRow(0, { d: 7 }).toCsv()).toBe('a,b,a,c,d\n,,,,7\n,2,3,,\n5,,6,4,\n');
    expect(thrownBy(() => table.push([1, 2, 3, 4, 5, 6])).code).toBe('too-many-cells');
    expect(thrownBy(() => table.setRow(9, [])).code).toBe('invalid-input');
  });

  it('sets a column from a list, a function or one value', () => {
    const table = new Table(['a'], [[1], [2]]);
    table
      .setColumn('b', ['x'])
      .setColumn(0, (row, i) => row.get('a') * 10 + i)
      .setColumn('c', true);
    expect(table.toArrays()).toEqual([
      ['a', 'b', 'c'],
      [10, 'x', true],
      [21, null, true],
    ]);
    expect(thrownBy(() => table.setColumn('a', [1, 2, 3])).code).toBe('invalid-input');
  });

  it('deletes', () => {
    const table = pets();
    expect([table.deleteColumn('pet'), table.deleteColumn('nope'), table.deleteRow(5)]).toEqual([
      ['cat', 'hen'],
      undefined,
      undefined,
    ]);
    expect(table.deleteColumns((header, cells) => header === '' || cells.includes('2'))).toBe(2);
    expect(table.deleteRows((row) => row.get('pet') === 'dog')).toBe(1);
    expect(table.toCsv({ delimiter: ';' })).toBe('name;pet\nOren;ram\n');
    table.deleteRow(-1).set('late', 1);
    expect(table.toArrays()).toEqual([['name', 'pet']]);
  });

  it('shows what is done to its rows', () => {
    const table = new Table(
      ['a', 'b'],
      [
        [1, 2],
        [3, 4],
      ],
    );
    table.row(0).set('c', 5).delete('a');
    table.row(1).set('a', 6).push('a', 7);
    expect(table.toArrays()).toEqual([
      ['a', 'b', 'c', 'a'],
      [null, 2, 5, null],
      [6, 4, null, 7],
    ]);
  });

  it('prints as a grid', () => {
    const table = new Table(['name', 'on'], [['東京', new Date(0)]]);
    expect([inspect(table), String(table.row(0))]).toEqual(
      Array(2).fill('name │ on\n─────┼───────────\n東京 │ 1970-01-01'),
    );
  });
});

describe('TableRow', () => {
  const row = () => new TableRow(['pet', 'name', 'pet'], ['cat', 'Ila', 'a, b']);

  it('finds cells', () => {
    const cells = row();
    expect([cells.get('pet'), cells.get('pet', 1), cells.get(-2), cells.get('x'), cells.fetch(2)]).toEqual([
      'cat',
      'a, b',
      'Ila',
      undefined,
      'a, b',
    ]);
    expect([cells.has('name'), cells.has(3), cells.indexOf('pet', 1), cells.values('name', 0)]).toEqual([
      true,
      false,
      2,
      ['Ila', 'cat'],
    ]);
    expect(thrownBy(() => cells.fetch('x')).code).toBe('missing-column');
  });

  it('changes, compares and converts', () => {
    const cells = row().set('pet', 'dog', 1);
    expect([cells.delete('name'), cells.delete('name'), cells.push('on', new Date(0))]).toEqual([true, false, 3]);
    expect([...cells]).toEqual([
      ['pet', 'cat'],
      ['pet', 'dog'],
      ['on', new Date(0)],
    ]);
    expect([
      cells.equals(new TableRow(['pet', 'pet', 'on'], ['cat', 'dog', new Date(0)])),
      cells.equals(row()),
    ]).toEqual([true, false]);
    expect([row().toObject(), row().toCsv()]).toEqual([{ pet: 'cat', name: 'Ila', pet_2: 'a, b' }, 'cat,Ila,"a, b"\n']);
  });
});

it('deletes no row for an index that is none, and takes no row that is none', () => {
  const table = parseTable('a\n1\n');
  expect([table.deleteRow(undefined), table.deleteRow('b'), table.length]).toEqual([undefined, undefined, 1]);
  for (const row of [null, 'xy', new Map()]) expect(() => table.push(row)).toThrow(/A row must be/);
});
