import * as v from 'valibot';
import { expectTypeOf, it } from 'vitest';
import { z } from 'zod';
import {
  CsvParseStream,
  eachChunk,
  parse,
  parseTable,
  parseWithReport,
  presets,
  type ReadOptions,
  read,
  stringify,
  type Table,
} from '../../src';
import type { Schema, StandardSchema } from '../../src/options/schema-protocol';
import { col, parseForm, type RowOf, schema } from '../../src/schema';

it('is null for every kind that is neither required nor defaulted', () => {
  const all = schema({
    a: col.string(),
    b: col.number(),
    c: col.integer({ required: false }),
    d: col.bigint({ default: null }),
    e: col.decimal(),
    f: col.boolean(),
    g: col.date({ format: 'DD/MM/YYYY' }),
    h: col.enum(['free', 'paid']),
    i: col.json(),
    j: col.rest(col.boolean()),
  });
  expectTypeOf<RowOf<typeof all>>().toEqualTypeOf<{
    a: string | null;
    b: number | null;
    c: number | null;
    d: bigint | null;
    e: string | null;
    f: boolean | null;
    g: Date | null;
    h: 'free' | 'paid' | null;
    i: unknown;
    j: Record<string, boolean | null>;
  }>();
});

it('is never null for one that is', () => {
  const all = schema({
    a: col.string({ required: true }),
    b: col.number({ default: 0, validate: (n) => n >= 0 || 'must not be negative' }),
    c: col.integer({ required: true }),
    d: col.bigint({ default: 0n }),
    e: col.decimal({ required: true }),
    f: col.boolean({ default: false }),
    g: col.date({ default: () => new Date() }),
    h: col.enum(['free', 'paid'], { default: 'free' }),
    i: col.json<{ x: number }>({ required: true }),
    j: col.rest(col.number({ default: 0 })),
  });
  expectTypeOf<RowOf<typeof all>>().toEqualTypeOf<{
    a: string;
    b: number;
    c: number;
    d: bigint;
    e: string;
    f: boolean;
    g: Date;
    h: 'free' | 'paid';
    i: { x: number };
    j: Record<string, number>;
  }>();
});

it('takes the results of parse and derive, and the rows of children', () => {
  const line = schema({ qty: col.integer({ required: true }) }, { derive: (row) => ({ twice: row.qty * 2 }) });
  const order = schema(
    { tags: col.string({ parse: (text) => text.split(';'), validate: (tags) => tags.every(Boolean) }) },
    {
      children: { lines: line },
      derive: { first: (row) => row.lines[0].twice },
      validate: (row) => row.lines.length > 0,
    },
  );
  type Order = { tags: string[] | null; lines: { qty: number; twice: number }[]; first: number };
  expectTypeOf<RowOf<typeof order>>().toEqualTypeOf<Order>();
  expectTypeOf(parse('', { schema: order })).toEqualTypeOf<Order[]>();
  expectTypeOf(parseForm('', line)).toEqualTypeOf<{ qty: number; twice: number }>();
  expectTypeOf(parse('', { schema: line, lineKey: 'line' })).toEqualTypeOf<
    { qty: number; twice: number; line: number }[]
  >();
});

it('refuses a misspelt key, and a default of another type', () => {
  const member = schema({ email: col.string() });
  // @ts-expect-error
  parse('', { schema: member })[0].emial;
  // @ts-expect-error
  schema({ email: col.string() }, { validate: (row) => row.emial !== null });
  // @ts-expect-error
  stringify([{ emial: 'x' }], { schema: member });
  stringify([{ email: 'x' }], { schema: member });
  // @ts-expect-error
  col.enum(['free', 'paid'], { default: 'gold' });
  // @ts-expect-error
  col.number({ default: '0' });
});

it('takes the output of a Standard Schema', () => {
  expectTypeOf(parse('', { schema: z.object({ n: z.coerce.number() }) })).toEqualTypeOf<{ n: number }[]>();
  expectTypeOf(read('', { schema: v.object({ s: v.string() }) }).toArray()).resolves.toEqualTypeOf<{ s: string }[]>();
});

it('refuses the options whose work a schema does', () => {
  const member = schema({ email: col.string() });
  // @ts-expect-error
  parse('', { schema: member, infer: true });
  // @ts-expect-error
  parse('', { schema: member, infer: { dates: true } });
  // @ts-expect-error
  parse('', { schema: member, ...presets.smarter });
  // @ts-expect-error
  parseWithReport('', { schema: member, converters: { email: 'string' } });
  // @ts-expect-error
  read('', { schema: member, select: ['email'] });
  // @ts-expect-error
  eachChunk('', { schema: member, omit: [] }, () => {});
  // @ts-expect-error
  new CsvParseStream({ schema: member, dropCells: 'empty' });
  // @ts-expect-error
  parse('', { schema: member, nested: true });
});

it('takes those options wherever the read may work', () => {
  const member = schema({ email: col.string() });
  const zod = z.object({ n: z.number() });
  expectTypeOf(parse('', { schema: member, infer: false, nested: false, select: undefined })).toEqualTypeOf<
    { email: string | null }[]
  >();
  expectTypeOf(parse('', { schema: zod, infer: true, nested: true, omit: ['x'] })).toEqualTypeOf<{ n: number }[]>();
  parse('', { schema: zod, converters: { n: (text) => text.length } });
  (isOn: boolean, options: ReadOptions, loose: ReturnType<typeof JSON.parse>) => {
    parse('', options);
    parse('', loose);
    parse('', { ...options, schema: member });
    parse('', { ...options, infer: true });
    parse('', { schema: member, infer: isOn });
    parse('', { schema: member, select: loose });
    parse('', { schema: loose, infer: true });
    parse('', { schema: isOn ? member : undefined, infer: true });
    parse('', { schema: isOn ? member : zod, infer: true });
    parse('', isOn ? { schema: member } : { infer: true });
  };
});

it('takes the options of a generic caller', () => {
  <Item>(own: Schema<Item>): Item[] => parse('', { schema: own, infer: false }) as Item[];
  <Own extends Schema>(own: Own) => parse('', { schema: own, infer: false });
  <Other extends StandardSchema>(other: Other) => parse('', { schema: other, infer: true });
  <Other extends z.ZodType>(other: Other) => read('', { schema: other, converters: { n: 'number' } });
  <Key extends string>(keys: Key[]) => parse('', { select: keys });
  <Infer extends boolean>(infer: Infer) => parse('', { infer });
  <Either extends ReadOptions['schema']>(either: Either) => parse('', { schema: either });
  <Options extends ReadOptions>(options: Options) => parse<unknown>('', options);
});

it('gives a table the type of its cells', () => {
  expectTypeOf(parseTable('')).toEqualTypeOf<Table<string>>();
  expectTypeOf(parseTable('')).toExtend<Table>();
  expectTypeOf(parseTable('', { converters: { n: 'number' } })).toEqualTypeOf<Table<string | number | null>>();
  expectTypeOf(parseTable('', { infer: true })).toEqualTypeOf<Table<string | number | boolean | null>>();
});
