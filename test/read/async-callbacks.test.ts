import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { eachChunk, parse, parseTable, read, readColumns, stringify } from '../../src';
import { col, parseForm, schema } from '../../src/schema';
import { lines, outcomeOf, settle, thrownBy } from '../helpers';

// Vitest fails the run on any rejection that is left unhandled.
const boom = new Error('boom');
const fail = async () => {
  throw boom;
};
const later = (compute) => async (value) => {
  await null;
  return compute(value);
};
const TEXT = 'a,b\n1,2\n';

describe('where reading is async', () => {
  it.each(['onStart', 'onProgress', 'onComplete', 'onWarning'])(
    '%s is awaited, and its failure is thrown',
    async (name) => {
      const options = { select: ['a', 'absent'], onWarning() {} };
      await expect(read(TEXT, { ...options, [name]: fail }).toArray()).rejects.toBe(boom);
      await expect(eachChunk(TEXT, { ...options, [name]: fail }, () => {})).rejects.toBe(boom);
      await expect(readColumns(TEXT, { ...options, [name]: fail })).rejects.toBe(boom);
      let isDone = false;
      const hook = () => settle().then(() => (isDone = true));
      await read(TEXT, { ...options, [name]: hook }).toArray();
      expect(isDone).toBe(true);
    },
  );

  it.each([3, 3000])('converters give their values, each called once, in %i rows', async (count) => {
    const double = vi.fn(later((text) => (text === '1' ? fail() : text * 2)));
    const plain = vi.fn((text) => `<${text}>`);
    const { rows, report } = await outcomeOf(`a,b,c\n${lines(count, (i) => `${i},x,${i}`)}`, {
      converters: { a: [double, later((n) => n + 1), 'string'], b: plain, c: later(Number) },
      onBadRow: 'collect',
    });
    const expected = Array.from({ length: count }, (_, i) => ({ a: `${2 * i + 1}`, b: '<x>', c: i }));
    expect(rows).toEqual(expected.toSpliced(1, 1));
    expect(report.badRows).toMatchObject([{ code: 'invalid-value', line: 3, record: 2, key: 'a', cause: boom }]);
    expect([double.mock.calls.length, plain.mock.calls.length]).toEqual([count, count]);
  });

  it("all of a schema's functions give what their synchronous twins give", async () => {
    const outcomeWith = (wrap) => {
      const n = col.integer({
        check: wrap((text) => text !== '02' || 'is padded'),
        validate: wrap((value) => value !== 3 || 'is three'),
        warn: wrap((value) => value !== 4 || 'is four'),
        default: wrap(() => 9),
      });
      const declared = schema(
        { n, word: col.string({ parse: wrap((text) => text.toUpperCase()) }) },
        {
          skip: (row) => wrap(() => row.n === 5)(),
          validate: wrap((row) => row.n !== 6 || 'is six'),
          derive: { twice: wrap((row) => 2 * row.n), same: (row) => row.n },
        },
      );
      return outcomeOf('n,word\n1,a\n02,b\n3,c\n4,d\n5,e\n6,f\n,g\n', { schema: declared, onBadRow: 'collect' });
    };
    const outcome = await outcomeWith(later);
    expect(outcome.rows.map(({ word, twice }) => word + twice)).toEqual(['A2', 'D8', 'G18']);
    expect(outcome).toEqual(await outcomeWith((compute) => compute));
  });

  it('columns get an async default', async () => {
    const columns = await readColumns('n,x\n1,a\n,b\n3,c\n', {
      schema: schema({ n: col.number({ default: later(() => 7) }) }),
    });
    expect(columns.get('n').toArray()).toEqual([1, 7, 3]);
  });
});

describe('a result that is needed at once', () => {
  const promising = () => fail();
  const table = () => parseTable(TEXT);
  const children = { children: { more: schema({ b: col.string() }) } };
  it.each([
    ['a converter in parse', () => parse(TEXT, { converters: { a: fail }, onBadRow: 'skip' })],
    ['a check in parse', () => parse(TEXT, { schema: schema({ a: col.string({ check: fail }) }) })],
    ['derive in parse', () => parse(TEXT, { schema: schema({ a: col.string() }, { derive: { c: fail } }) })],
    ['a schema with children', () => parse(TEXT, { schema: schema({ a: col.string({ parse: fail }) }, children) })],
    ['a form', () => parseForm('a,1\n', schema({ a: col.string({ parse: fail }) }))],
    ['keyCase', () => parse(TEXT, { keyCase: fail })],
    ['dropCells', () => parse(TEXT, { dropCells: promising })],
    ['headerConverter', () => stringify([{ a: 1 }], { headerConverter: fail })],
    ["the writer's converter", () => stringify([{ a: 1 }], { converters: { a: fail } })],
    ['convertAll', () => stringify([{ a: 1 }], { convertAll: fail })],
    ['serialize', () => stringify([{ a: 'x' }], { schema: schema({ a: col.string({ serialize: fail }) }) })],
    ['setColumn', () => table().setColumn('c', fail)],
    ['deleteRows', () => table().deleteRows(fail)],
    ['deleteColumns', () => table().deleteColumns(fail)],
  ])('is refused from %s', async (_name, action) => {
    expect(thrownBy(action)).toMatchObject({ name: 'CsvError', message: expect.stringContaining('async') });
    await settle();
  });
});

it('tells of a failed listener that a synchronous function cannot wait for', async () => {
  const log = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  expect(parse(`${TEXT}3\n`, { onBadRow: fail, onComplete: fail })).toEqual([{ a: '1', b: '2' }]);
  expect(stringify([['=1']], { onWarning: fail })).toBe("'=1\n");
  await settle();
  expect(log.mock.calls.map(([text, error]) => [text.split(' ')[1], error])).toEqual([
    ['onBadRow', boom],
    ['onComplete', boom],
    ['onWarning', boom],
  ]);
});
