// The type of a row, worked out from the type of the options.

import type { Cell, ReadOptions } from '../options/read-options';

import type { RowOf, Schema, StandardSchema } from '../options/schema-protocol';

interface NamedResults {
  string: string;
  number: number;
  integer: number;
  bigint: bigint;
  boolean: boolean;
  date: Date;
  json: unknown;
  percent: number;
  auto: string | number | boolean;
}

/** The type of an option, which is undefined where it is not given. */
type Option<Options, Name extends keyof ReadOptions> = Name extends keyof Options ? Options[Name] : undefined;

/** `Then` if the option may be switched on. */
type IfGiven<Value, Then> = Value extends undefined | false ? never : Then;

type Result<Converter> = Converter extends keyof NamedResults
  ? NamedResults[Converter] | null
  : Converter extends (...args: never[]) => infer Returned
    ? Awaited<Returned>
    : Converter extends readonly [...unknown[], infer Last]
      ? Result<Last>
      : unknown;

type ForEveryCell = keyof NamedResults | ((...args: never[]) => unknown) | readonly unknown[];
type Nullable<Options> = IfGiven<Option<Options, 'nullValues'> | Option<Options, 'nullValue'>, null>;

type Inferred<Infer> = Infer extends undefined | false
  ? string
  : Infer extends true
    ? Exclude<Cell, Date>
    : Infer extends 'all'
      ? Cell
      : 'dates' extends keyof Infer
        ? Infer['dates'] extends false | undefined
          ? Exclude<Cell, Date>
          : Cell
        : Exclude<Cell, Date>;

type Unconverted<Options, Converters = Option<Options, 'converters'>> = Converters extends ForEveryCell
  ? Result<Converters>
  : Converters extends object
    ? string extends keyof Converters
      ? unknown
      : Inferred<Option<Options, 'infer'>>
    : Inferred<Option<Options, 'infer'>>;

/** The value under a key that has no converter of its own. */
type Value<Options> = Unconverted<Options> | Nullable<Options>;

type Literal<Key> = Key extends string ? (string extends Key ? never : Key) : never;
type Listed<List> = List extends readonly (infer Key)[] ? Literal<Key> : never;
type Omitted<Options> = Listed<Option<Options, 'omit'>>;

type Converted<Options, Converters = Option<Options, 'converters'>> = [Converters] extends [ForEveryCell | undefined]
  ? Record<never, never>
  : { -readonly [Key in Literal<keyof Converters> & keyof Converters]: Result<Converters[Key]> | Nullable<Options> };

/** All the keys, where the options tell them; else never. */
type ClosedKeys<Options> = [Listed<Option<Options, 'select'>>] extends [never]
  ? [IfGiven<Option<Options, 'keyMap'>, true> | Extract<Option<Options, 'extraCells'>, 'keep'>] extends [never]
    ? Listed<Option<Options, 'header'>>
    : never
  : Listed<Option<Options, 'select'>>;

type KnownKeys<Options> = Exclude<
  [ClosedKeys<Options>] extends [never]
    ? keyof Converted<Options> | Listed<Option<Options, 'required'>>
    : ClosedKeys<Options>,
  Omitted<Options>
>;

type KnownCells<Options> = {
  [Key in KnownKeys<Options> & string]: Key extends keyof Converted<Options> ? Converted<Options>[Key] : Value<Options>;
};

type MayDrop<Options, Cells> = [IfGiven<Option<Options, 'dropCells'>, true>] extends [never] ? Cells : Partial<Cells>;
type Flatten<Type> = { [Key in keyof Type]: Type[Key] } & {};
type Known<Options> = Flatten<
  MayDrop<Options, KnownCells<Options>> & Record<Literal<Option<Options, 'lineKey'>>, number>
>;

type ObjectRow<Options> = [ClosedKeys<Options>] extends [never]
  ? [keyof Known<Options>] extends [never]
    ? MayDrop<Options, Record<string, Value<Options>>>
    : Known<Options> & MayDrop<Options, Record<string, Value<Options>>>
  : Known<Options>;

type Nested<Leaf> = Leaf | Nested<Leaf>[] | NestedRow<Leaf>;

interface NestedRow<Leaf> {
  [key: string]: Nested<Leaf>;
}

type RowFor<Options, Header> = Header extends false
  ? (Value<Options> | Converted<Options>[keyof Converted<Options>])[]
  : [IfGiven<Option<Options, 'nested'>, true>] extends [never]
    ? ObjectRow<Options>
    : NestedRow<Value<Options> | Converted<Options>[keyof Converted<Options>]>;

type RowUnder<Options, Declared, Line = Literal<Option<Options, 'lineKey'>>> = Declared extends undefined
  ? RowFor<Options, Option<Options, 'header'>>
  : Declared extends StandardSchema
    ? RowOf<Declared>
    : [Line] extends [never]
      ? RowOf<Declared>
      : Flatten<RowOf<Declared> & Record<Line & string, number>>;

/** The rows that these options give. */
export type Row<Options extends ReadOptions = Record<never, never>> = RowUnder<Options, Option<Options, 'schema'>>;

/** The options whose work one of our own schemas does, as in `SCHEMA_OPTIONS`. */
type SchemaOption = 'infer' | 'converters' | 'select' | 'omit' | 'dropCells' | 'nested';

/** Whether a value may be undefined or false, or is `any`. */
type MayBeOff<Value> = undefined extends Value ? true : false extends Value ? true : false;

/** The options that are sure to throw beside the schema. One that only may, such as a `boolean`, is left to run time. */
type Overlapping<Options, Declared = Option<Options, 'schema'>> = {
  [Name in SchemaOption]: MayBeOff<Option<Options, Name>> extends true
    ? never
    : MayBeOff<Declared> extends true
      ? never
      : [Declared] extends [Schema]
        ? Name
        : never;
}[SchemaOption];

/**
 * Asks for a property that no options have, so that the compiler's error spells out its name. The second member is for
 * generic callers, for whom the first cannot be worked out.
 */
type FitsSchema<Options> =
  | Record<`${Overlapping<Options>} cannot be used with a schema, which declares keys and types itself`, never>
  | (object & { schema?: StandardSchema | undefined });

/** The options as given, with any name that is not an option made an error, and any option that a schema rules out. */
export type Exact<Options> = Options &
  NoInfer<Omit<ReadOptions, never> & Record<Exclude<keyof Options, keyof ReadOptions>, never>> &
  NoInfer<FitsSchema<Options>>;

export type NoOptions = Record<never, never>;

// For `parse<Item>(text, options)`. Such an overload has a second type parameter, which is `never` only if the caller has
// stated the first. Otherwise the overload is as strict as the one that works the rows out from the options.
export type OptionsBeside<Unstated> = [Unstated] extends [never] ? ReadOptions : Exact<Unstated>;
export type Claimed<Item, Unstated> = [Unstated] extends [never] ? Item : Row;
