import { expectTypeOf, it } from 'vitest';
import { CsvParseStream, eachChunk, parse, type ReadOptions, read } from '../../src/lite';
import { col, schema } from '../../src/schema';

it('works the rows out from the options', () => {
  expectTypeOf(parse('')).toEqualTypeOf<Record<string, string>[]>();
  expectTypeOf(parse('', { header: ['n', 'v'], converters: { n: 'number', v: 'auto' } })).toEqualTypeOf<
    { n: number | null; v: string | number | boolean | null }[]
  >();
  expectTypeOf(parse<{ id: string }>('', { delimiter: ';' })).toEqualTypeOf<{ id: string }[]>();
  (options: ReadOptions, delimiter: string) => [read('', options), parse('', { delimiter })];
});

it('refuses what needs a guess', () => {
  // @ts-expect-error
  parse('', { infer: true });
  // @ts-expect-error
  parse('', { delimiter: 'auto' });
  // @ts-expect-error
  read('', { encoding: 'auto' });
  // @ts-expect-error
  read('', { header: 'auto' });
  // @ts-expect-error
  eachChunk('', { locale: 'de' }, () => {});
  // @ts-expect-error
  new CsvParseStream({ converters: { at: 'date' } });
  // @ts-expect-error
  parse('', { schema: schema({ a: col.string() }) });
});
