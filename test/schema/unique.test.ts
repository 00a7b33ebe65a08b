import { describe, expect, it } from 'vitest';
import { parseWithReport, read } from '../../src';
import { col, schema } from '../../src/schema';
import { keyShortener } from '../../src/schema/short-keys';
import { readEveryWay } from '../helpers';

const linesOf = ({ report }) => report.badRows.map(({ line }) => line);

describe('an empty cell with a default', () => {
  const a = col.string({ unique: true, default: 'none' });
  const options = { onBadRow: 'collect', nullValues: ['NA'] };
  const text = 'a,b\n,1\n,2\nNA,3\nNA,4\nnone,5\n"",6\nnone,7\n';

  it('is not compared', async () => {
    expect(linesOf(await readEveryWay(text, { ...options, schema: schema({ a }) }))).toEqual([8]);
    expect(linesOf(await readEveryWay('b\n1\n2\n', { ...options, schema: schema({ a, b: col.string() }) }))).toEqual(
      [],
    );
  });

  it('is not compared among numbers, in a long file', async () => {
    const numbers = schema({ a: col.integer({ unique: true, default: 0 }) });
    expect(linesOf(await readEveryWay(`a,b\n${',1\n'.repeat(50)}0,1\n0,1\n`, { ...options, schema: numbers }))).toEqual(
      [53],
    );
  });

  it('is not compared under async functions', async () => {
    const later = col.string({ unique: true, default: async () => 'none' });
    const reader = read(text, { ...options, schema: schema({ a: later }, { validate: async () => true }) });
    await reader.toArray();
    expect(linesOf(reader)).toEqual([8]);
  });

  it('is not compared in a parent', async () => {
    const children = { items: schema({ c: col.string({ required: true }) }) };
    const parent = schema({ a, b: col.integer({ required: true }) }, { children });
    const family = 'a,b,c\n,1,\n,,p\n,2,\n,,q\nx,3,\n,,r\nx,4,\n';
    expect(linesOf(await readEveryWay(family, { ...options, schema: parent }))).toEqual([8]);
  });
});

describe('values', () => {
  function repeatsAmong(values) {
    const a = col.string({ unique: true, parse: (text) => values[text] });
    const text = `a,b\n${values.map((_, i) => `${i},x\n`).join('')}`;
    return linesOf(parseWithReport(text, { schema: schema({ a }), onBadRow: 'collect' })).map((line) => line - 2);
  }
  class Hidden {
    readonly #id;
    constructor(id) {
      this.#id = id;
    }
    get id() {
      return this.#id;
    }
  }
  class Point {
    x = 1;
  }
  function circular(id) {
    const value = { id };
    return Object.assign(value, { self: new Set([value]) });
  }
  const long = 'x'.repeat(40_000);
  const distinct = () => [
    ...[1, '1', 1n, '1n', true, new Date(1), [1], ['1'], [1n], '[1]', [[1]], [[], 1], [null], [Number.NaN]],
    ...[{}, '{}', [], { x: 1 }, new Point(), { x: new Date(1) }, { x: new Date(1).toISOString() }, { x: 1, f: 2 }],
    ...[new Set(), new Set([1]), new Set([2]), new Map(), new Map([[1, 2]]), new Map([[1, 3]]), [new Set([3])]],
    ...[/a/, /b/, new Error('a'), new Error('b'), new URL('https://a.test'), new URL('https://b.test')],
    ...[Uint8Array.of(1), Uint8Array.of(1).buffer, Uint8Array.of(2).buffer, circular(1), circular(2)],
    ...[`${long}a`, `${long}b`, `a${long}`, [long], '\u00000,0,1', JSON.parse('['.repeat(20_000) + ']'.repeat(20_000))],
  ];

  it('repeat only those of their kind and content', () => {
    const { length } = distinct();
    expect(repeatsAmong([...distinct(), ...distinct()])).toEqual(distinct().map((_, i) => length + i));
  });

  it('that hide their content equal only themselves', () => {
    const first = new Hidden(1);
    expect(repeatsAmong([first, new Hidden(2), [new Hidden(3)], [new Hidden(4)], first])).toEqual([4]);
  });

  it('are compared without the order of a set, and without methods', () => {
    expect(repeatsAmong([new Set([1, 2]), new Set([2, 1]), { x: 1, f() {} }, { x: 1, f() {} }])).toEqual([1, 3]);
  });
});

it('gives long texts keys that V8 hashes by their content', () => {
  const shorten = keyShortener();
  const keys = [16_383, 16_384, 50_000].flatMap((length) => ['a', 'b'].map((end) => shorten(end.padStart(length))));
  expect(new Set(keys).size).toBe(6);
  expect(Math.max(...keys.map(({ length }) => length))).toBe(16_383);
});
