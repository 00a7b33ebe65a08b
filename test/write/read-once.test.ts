// A getter or a toJSON may give something else each time, so it is called once, in order, whichever way its row goes.
import { describe, expect, it } from 'vitest';
import { stringify } from '../../src';
import { col, schema } from '../../src/schema';

const FAILS = Symbol('fails');

/** 600 rows that note each call. Two of them have the odd value, and the odd keys. */
function outcomeOf(asGiven, options, odd, oddKeys = ['a', 'b', 'c']) {
  const calls = [];
  const rows = Array.from({ length: 600 }, (_, i) => {
    const isOdd = i === 250 || i === 252;
    const values = { a: { toJSON: () => `n${calls.push(`${i}.toJSON`)}` }, b: isOdd ? odd : 1, c: -5n, d: 4 };
    const getter = (key) => () => {
      calls.push(`${i}.${key}`);
      if (values[key] === FAILS) throw new Error(`call ${calls.length} failed`);
      return i === 250 || key !== 'c' ? values[key] : true;
    };
    const keys = isOdd ? oddKeys : ['a', 'b', 'c'];
    return Object.defineProperties(
      {},
      Object.fromEntries(keys.map((key) => [key, { get: getter(key), enumerable: true }])),
    );
  });
  try {
    return { text: stringify(asGiven(rows), { ...options, escapeFormulas: true }), calls };
  } catch (error) {
    return { text: error.message, calls };
  }
}

describe.each([
  ['discovered columns', {}],
  ['stated columns', { columns: ['a', 'b', 'c'] }],
  ['a schema', { schema: schema({ a: col.string(), b: col.string({ required: true }), c: col.string() }) }],
])('under %s, an array reads as an iterator does', (_name, options) => {
  it.each([
    ['a long decimal', 0.1 + 0.2],
    ['a formula', '=1'],
    ['a far date', new Date('+010000-01-02')],
    ['text too long for a batch', 'x'.repeat(60_000)],
    ['no value', null],
    ['a value that cannot be written', new Map()],
    ['a getter that throws', FAILS],
    ['a missing key', 1, ['a', 'b']],
    ['a new key', 1, ['a', 'b', 'c', 'd']],
    ['keys in another order', 1, ['a', 'c', 'b']],
  ])('a row with %s', (_what, odd, keys = undefined) => {
    const outcome = outcomeOf((rows) => rows, options, odd, keys);
    expect(new Set(outcome.calls).size).toBe(outcome.calls.length);
    expect(outcome).toEqual(outcomeOf((rows) => rows.values(), options, odd, keys));
  });
});

it("calls a row's own toJSON once", () => {
  let next = 0;
  class Hidden {
    toJSON() {
      return { id: ++next };
    }
  }
  expect(stringify([{ x: 0 }, new Hidden(), new Hidden()])).toBe('x,id\n0,\n,1\n,2\n');
});

it('calls a getter inside a JSON cell once', () => {
  let next = 0;
  const cell = Object.defineProperty({}, 'n', { get: () => ++next, enumerable: true });
  expect(stringify([[cell], [cell]])).toBe('"{""n"":1}"\n"{""n"":2}"\n');
});

it('keeps the cells in place if a getter deletes a later key', () => {
  const row = {
    get a() {
      return Reflect.deleteProperty(this, 'b');
    },
    b: 2,
    c: 3,
  };
  expect(stringify([{ a: 1, b: 2, c: 3 }, row])).toBe('a,b,c\n1,2,3\ntrue,,3\n');
});
