import type { ConverterName } from '../core/report';
import { showValue } from '../core/show';
import {
  BOOLEAN,
  checkOptions,
  either,
  FUNCTION,
  invalidOption,
  oneOf,
  type Rules,
  rule,
  STRINGS,
  TEXT,
} from '../options/option-rules';
import type { DecimalMark } from '../options/read-options';
import { REGEXP, stateless } from '../options/read-settings';
import { DateFormat } from '../values/dates/date-format';

/** `true` or nothing passes. A string fails with that message, and `false` with a general one. */
// biome-ignore lint/suspicious/noConfusingVoidType: a check may simply end, or throw
export type Verdict = boolean | string | undefined | void | PromiseLike<Verdict>;

type Name = string | RegExp;

/** The second argument of `parse` and `default`. A function gets it if it declares two parameters. */
export interface CellContext {
  key: string;
  /** As the file spells it, or the column's own name where the file lacks it. */
  header: string;
  /** The physical line on which the record starts. */
  line: number;
  /** The text of all cells of the record, in the file's order. */
  cells: readonly string[];
}

export interface ColumnOptions<Value> {
  /** Other headers that stand for this column, in order of preference. */
  from?: Name | readonly Name[];
  /** The header that is written, and that is also read. Default: the key. */
  title?: string;
  /** A row that repeats the value of an earlier good row is bad. Empty cells may repeat. Default: `false`. */
  unique?: boolean;
  /** Reads the text of a non-empty cell, in place of the kind's own reading. If it throws, the row is bad. */
  parse?: (text: string) => Value;
  /** Gives what is written for a value other than null. */
  serialize?: (value: NoInfer<Value>) => unknown;
  /** Tests the text of a non-empty cell before it is read. */
  check?: (text: string) => Verdict;
  /** Tests a value other than null. A failure makes the row bad. */
  validate?: (value: NoInfer<Value>) => Verdict;
  /** Like `validate`, but a failure is a warning, and the row is kept. */
  warn?: (value: NoInfer<Value>) => Verdict;
}

interface Needed {
  /** The column must exist, and none of its cells may be empty. */
  required: true;
  default?: undefined;
}

interface Defaulted<Value> {
  required?: false;
  /** The value, or a function that gives it, for an empty cell and where the file lacks the column. */
  default: NoInfer<Value> | (() => NoInfer<Value>);
}

/** In overloads of their own, so that `parse: parseInt`, whose second parameter is a number, fits the others. */
type InContext<Value> = Omit<ColumnOptions<Value>, 'parse'> & {
  /** Reads the text of a non-empty cell, in place of the kind's own reading. If it throws, the row is bad. */
  parse?: (text: string, context: CellContext) => Value;
};

interface DefaultedInContext<Value> {
  required?: false;
  /** The value, or a function that gives it, for an empty cell and where the file lacks the column. */
  default: NoInfer<Value> | ((text: '', context: CellContext) => NoInfer<Value>);
}

interface Nullable {
  required?: boolean;
  default?: null;
}

interface NumberOptions {
  /** The column's decimal mark, in reading and writing. Default: the `decimal` option. */
  decimal?: DecimalMark;
}

interface DateOptions {
  /** How the column spells dates, in reading and writing, such as `'DD/MM/YYYY'`. Default: the `dateFormat` option. */
  format?: string;
}

type RestOptions<Value> = Pick<ColumnOptions<Record<string, Value>>, 'validate' | 'warn'> & {
  /** Takes only the headers that match. Default: all that no other column takes. */
  from?: Name | readonly Name[];
  /** There must be at least one such column. */
  required?: boolean;
};

/** The declaration of one column, made by `col`. */
export interface Column<Value = unknown> {
  /** Never there at run time: it carries the type. */
  readonly '~value'?: { readonly type: Value };
  readonly kind: ConverterName | 'decimal' | 'enum' | 'rest';
}

interface Kind<Base, Extra = unknown> {
  <Value = Base>(options: InContext<Value> & Extra & (Needed | DefaultedInContext<Value>)): Column<NoInfer<Value>>;
  <Value = Base>(options: InContext<Value> & Extra & Nullable): Column<NoInfer<Value> | null>;
  <Value = Base>(options: ColumnOptions<Value> & Extra & (Needed | Defaulted<Value>)): Column<NoInfer<Value>>;
  <Value = Base>(options?: ColumnOptions<Value> & Extra & Nullable): Column<NoInfer<Value> | null>;
}

interface EnumKind {
  <const Member extends string, Value = Member>(
    members: readonly Member[],
    options: InContext<Value> & (Needed | DefaultedInContext<Value>),
  ): Column<NoInfer<Value>>;
  <const Member extends string, Value = Member>(
    members: readonly Member[],
    options: InContext<Value> & Nullable,
  ): Column<NoInfer<Value> | null>;
  <const Member extends string, Value = Member>(
    members: readonly Member[],
    options: ColumnOptions<Value> & (Needed | Defaulted<Value>),
  ): Column<NoInfer<Value>>;
  <const Member extends string, Value = Member>(
    members: readonly Member[],
    options?: ColumnOptions<Value> & Nullable,
  ): Column<NoInfer<Value> | null>;
}

type AnyOptions = InContext<unknown> & NumberOptions & DateOptions & { required?: boolean; default?: unknown };

/** A column's checked declaration. */
export interface ColumnSpec extends Column, Omit<AnyOptions, 'from' | 'format'> {
  from: readonly Name[];
  format?: DateFormat;
  members?: readonly string[];
  /** For `rest`: how each of its cells is read. */
  each?: ColumnSpec;
}

const NAME = either(TEXT, REGEXP);
const REST_RULES = {
  from: either(
    NAME,
    rule('a list of these', (value) => Array.isArray(value) && value.every(NAME.accepts)),
  ),
  required: BOOLEAN,
  validate: FUNCTION,
  warn: FUNCTION,
};
const RULES = {
  ...REST_RULES,
  title: TEXT,
  unique: BOOLEAN,
  default: rule('any value', () => true),
  parse: FUNCTION,
  serialize: FUNCTION,
  check: FUNCTION,
};
const NUMBER_RULES = { ...RULES, decimal: oneOf('.', ',') };

function declare(kind: Column['kind'], options: unknown, rules: object): ColumnSpec {
  const {
    from = [],
    format,
    ...checked
  } = checkOptions(options as AnyOptions, rules as Rules<AnyOptions>, { alias: 'from', aliases: 'from' });
  if (checked.required && checked.default !== undefined) {
    throw invalidOption('A required column has no empty cell, so it cannot have a default. Leave one of them out.');
  }
  return {
    ...checked,
    kind,
    from: [from].flat().map(stateless),
    format: format === undefined ? undefined : new DateFormat(format, 'format'),
  };
}

export function isColumn(value: unknown): value is ColumnSpec {
  return typeof value === 'object' && value !== null && 'kind' in value && 'from' in value;
}

/** Others, such as `Array` or a maker of ids, would take the arguments for their own. */
export function takesContext(callback: unknown): boolean {
  return typeof callback === 'function' && callback.length >= 2;
}

function kind<Base, Extra = unknown>(name: Column['kind'], rules: object = RULES): Kind<Base, Extra> {
  return (options?: unknown) => declare(name, options, rules) as Column<never>;
}

/** The kinds of column. One that is neither required nor defaulted is null where its cell is empty. */
export const col = {
  string: kind<string>('string'),
  /** Reads thousands marks, currency signs, `(12.50)` and full-width digits too, as all numeric kinds do. */
  number: kind<number, NumberOptions>('number', NUMBER_RULES),
  integer: kind<number, NumberOptions>('integer', NUMBER_RULES),
  bigint: kind<bigint, NumberOptions>('bigint', NUMBER_RULES),
  /** A share: `12.5%` is 0.125. A cell without the sign is refused, unless it is zero. */
  percent: kind<number, NumberOptions>('percent', NUMBER_RULES),
  /** Exact, as a string of plain digits with no needless zero: `1.204,50 €` is `'1204.5'`. */
  decimal: kind<string, NumberOptions>('decimal', NUMBER_RULES),
  /** `true`, `yes`, `1` and their like, in any case. */
  boolean: kind<boolean>('boolean'),
  /** The common spellings and spreadsheet serial numbers; in `timeZone`, or UTC, unless the cell has an offset. */
  date: kind<Date, DateOptions>('date', { ...RULES, format: TEXT }),
  json: kind<unknown>('json'),

  /** One of the members, in any case. */
  enum: ((members: readonly string[], options?: unknown) => {
    if (!STRINGS.accepts(members) || members.length === 0)
      throw invalidOption(`col.enum needs a list of strings, not ${showValue(members)}.`);
    return { ...declare('enum', options, RULES), members: [...members] } as Column<never>;
  }) as EnumKind,

  /** The columns that no other takes, as `{ header: value }`, each read like `each`. */
  rest<Value = string | null>(
    each?: Column<Value>,
    options?: RestOptions<NoInfer<Value>>,
  ): Column<Record<string, NoInfer<Value>>> {
    const spec = each ?? declare('string', undefined, RULES);
    if (!isColumn(spec) || spec.kind === 'rest')
      throw invalidOption('col.rest needs a column of another kind, such as col.string().');
    if (spec.unique) throw invalidOption('The columns of col.rest cannot be unique.');
    return { ...declare('rest', options, REST_RULES), each: spec } as Column<never>;
  },
};
