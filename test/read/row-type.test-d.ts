import { expectTypeOf, it } from 'vitest';
import { type Cell, CsvParseStream, eachChunk, parse, parseLine, presets, type ReadOptions, read } from '../../src';

type Inferred = string | number | boolean | null;

it('gives strings by default', () => {
  expectTypeOf(parse('')).toEqualTypeOf<Record<string, string>[]>();
  expectTypeOf(parse('', { delimiter: ';', infer: false })).toEqualTypeOf<Record<string, string>[]>();
  expectTypeOf(parse('', presets.strict)).toEqualTypeOf<Record<string, string>[]>();
  expectTypeOf(parse('', { header: false })).toEqualTypeOf<string[][]>();
  expectTypeOf(parseLine('')).toEqualTypeOf<string[]>();
});

it('widens the values toward Cell', () => {
  expectTypeOf(parse('', { infer: true })).toEqualTypeOf<Record<string, Inferred>[]>();
  expectTypeOf(parse('', { infer: { dates: true } })).toEqualTypeOf<Record<string, Cell>[]>();
  expectTypeOf(parse('', { nullValues: ['NA'], header: false })).toEqualTypeOf<(string | null)[][]>();
  expectTypeOf(parseLine('', { infer: true })).toEqualTypeOf<Inferred[]>();
});

it('knows the keys that the options name', () => {
  expectTypeOf(parse('', { header: ['a', 'b'], omit: ['b'] })).toEqualTypeOf<{ a: string }[]>();
  expectTypeOf(parse('', { select: ['a'], lineKey: 'line' })).toEqualTypeOf<{ a: string; line: number }[]>();
  expectTypeOf(parse('', { select: ['a'], dropCells: 'empty' })).toEqualTypeOf<{ a?: string }[]>();
  expectTypeOf(parse('', presets.smarter)[0].any).toEqualTypeOf<Inferred | undefined>();
});

it('takes the types of converters', () => {
  const [row] = parse('', {
    converters: { n: 'integer', on: 'date', tags: (text) => text.split(';'), big: ['string', 'bigint'] },
  });
  expectTypeOf(row.n).toEqualTypeOf<number | null>();
  expectTypeOf(row.on).toEqualTypeOf<Date | null>();
  expectTypeOf(row.tags).toEqualTypeOf<string[]>();
  expectTypeOf(row.big).toEqualTypeOf<bigint | null>();
  expectTypeOf(row.other).toEqualTypeOf<string>();
  expectTypeOf(parse('', { converters: (text) => text.length })).toEqualTypeOf<Record<string, number>[]>();
});

it('holds in every reading function', () => {
  expectTypeOf(read('', { header: false }).toArray()).resolves.toEqualTypeOf<string[][]>();
  expectTypeOf(new CsvParseStream({ select: ['a'] }).readable).toEqualTypeOf<ReadableStream<{ a: string }>>();
  eachChunk('', (rows) => expectTypeOf(rows).toEqualTypeOf<Record<string, string>[]>());
  eachChunk('', { header: ['a'] }, (rows) => expectTypeOf(rows).toEqualTypeOf<{ a: string }[]>());
});

it('claims nothing for options that are not known until run time', () => {
  const options: ReadOptions = {};
  expectTypeOf(parse('', options)).not.toExtend<Record<string, string>[]>();
});

it('refuses a misspelt option', () => {
  // @ts-expect-error
  parse('', { infer: true, separator: ';' });
});
