import { expectTypeOf, it } from 'vitest';
import { eachChunk, parse, parseWithReport, type Reader, read } from '../../src';
import { col, type RowOf, schema } from '../../src/schema';

interface Item {
  qty: number;
  /** Also the name of an option. */
  comment: string;
}

it("takes the caller's word for the type of the rows", () => {
  expectTypeOf(parse<Item>('')).toEqualTypeOf<Item[]>();
  expectTypeOf(parse<Item>('', { infer: true })).toEqualTypeOf<Item[]>();
  expectTypeOf(parse<[string, number]>('', { header: false })).toEqualTypeOf<[string, number][]>();
  expectTypeOf(parseWithReport<Item>('', { infer: true }).rows).toEqualTypeOf<Item[]>();
  expectTypeOf(read<Item>('', { infer: true })).toEqualTypeOf<Reader<Item>>();
  eachChunk<Item>('', (rows) => expectTypeOf(rows).toEqualTypeOf<Item[]>());
  eachChunk<Item>('', { infer: true }, (rows) => expectTypeOf(rows).toEqualTypeOf<Item[]>());
  const load = <Own>(text: string): Own[] => parse<Own>(text, { infer: true });
  expectTypeOf(load<Item>('')).toEqualTypeOf<Item[]>();
  // @ts-expect-error
  parse<Item>('', { infr: true });
});

it('still works the type out where it did', async () => {
  const options = { header: false } as const;
  expectTypeOf(parse<typeof options>('', options)).toEqualTypeOf<string[][]>();
  expectTypeOf(await Promise.resolve('').then(parse)).toEqualTypeOf<Record<string, string>[]>();
  const misspelt = { infer: true, delimter: ';' };
  // @ts-expect-error
  parse('', misspelt);
});

it('takes a response, a request or a body', async () => {
  const response = await fetch('');
  for (const source of [response, response.body, new Request('')])
    expectTypeOf(read(source)).toEqualTypeOf<Reader<Record<string, string>>>();
});

it('types the second argument of parse and default, and still takes parseInt', () => {
  const declared = schema({
    a: col.integer({ parse: Number.parseInt }),
    b: col.string({ required: true, parse: (text, { cells }) => [text, cells.length] as const }),
    c: col.integer({ default: (_text, { line }) => line }),
  });
  expectTypeOf<RowOf<typeof declared>>().toEqualTypeOf<{ a: number | null; b: readonly [string, number]; c: number }>();
});
