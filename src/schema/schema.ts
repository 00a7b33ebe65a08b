import { isPromise } from '../core/kinds';
import { ignore } from '../core/promises';
import { show, showValue } from '../core/show';
import type { NamingHooks } from '../guess/lines/outline';
import type { PlanningHooks } from '../guess/types/schema-hooks';
import {
  checkOptions,
  either,
  FUNCTION,
  invalidOption,
  isPlainObject,
  objectOf,
  type Rules,
  rule,
} from '../options/option-rules';
import { SYNC_FUNCTION } from '../options/read-settings';
import { hooksOf, isOwnSchema, type RowOf, SCHEMA_HOOKS, type Schema } from '../options/schema-protocol';
import type { WritingHooks } from '../write/column-set';
import { bindSchema } from './binding';
import { type Column, isColumn, type Verdict } from './col';
import { type AnyRow, type Declaration, withDescendants } from './declaration';
import { flattenerOf } from './flatten';
import { NameIndex } from './match';

type Flatten<Type> = { [Key in keyof Type]: Type[Key] } & {};
type Cells<Columns> = {
  -readonly [Key in keyof Columns]: Columns[Key] extends Column<infer Value> ? Awaited<Value> : never;
};
type Lists<Children> = string extends keyof Children
  ? unknown
  : { -readonly [Key in keyof Children]: RowOf<Children[Key]>[] };
type Deriver<Row> = ((row: Row) => object) | Record<string, (row: Row) => unknown>;
type Derived<Derive> = Derive extends (row: never) => infer Added
  ? Awaited<Added>
  : string extends keyof Derive
    ? object
    : { -readonly [Key in keyof Derive]: Derive[Key] extends (row: never) => infer Value ? Awaited<Value> : never };

export interface SchemaOptions<Own, Whole, Derive, Children> {
  /** Leaves a row out, with its children. */
  skip?: (row: Own) => unknown;
  /** Tests the whole row, once its cells have passed. A failure makes it bad. */
  validate?: (row: Whole) => Verdict;
  /** Like `validate`, but a failure is a warning, and the row is kept. */
  warn?: (row: Whole) => Verdict;
  /** Adds computed keys, last of all: `{ key: (row) => value }`, or `(row) => ({ key: value })`. They are not written. */
  derive?: Derive;
  /** Under each key, gathers the following rows that fit that schema and not this one. */
  children?: Children;
}

type Hooks = NamingHooks & PlanningHooks & WritingHooks & { declaration: Declaration };
type AnyOptions = SchemaOptions<AnyRow, AnyRow, Deriver<AnyRow>, Record<string, Schema>>;

const RULES: Rules<AnyOptions> = {
  skip: SYNC_FUNCTION,
  validate: FUNCTION,
  warn: FUNCTION,
  derive: either(FUNCTION, objectOf(FUNCTION)),
  children: objectOf(rule('a schema', isOwnSchema)),
};

/** Declares the rows of a file, for the `schema` option of reading and writing. */
export function schema<
  Columns extends Record<string, Column>,
  Children extends Record<string, Schema>,
  Derive extends Deriver<Flatten<Cells<Columns> & Lists<Children>>>,
>(
  columns: Columns,
  options?: SchemaOptions<Flatten<Cells<Columns>>, Flatten<Cells<Columns> & Lists<Children>>, Derive, Children>,
): Schema<NoInfer<Flatten<Cells<Columns> & Lists<Children> & Derived<Derive>>>> {
  return schemaOf(declare(columns, options as AnyOptions | undefined));
}

export function schemaOf(declaration: Declaration): Schema<never> {
  const names = new NameIndex(withDescendants(declaration).flatMap((each) => each.columns));
  const hooks: Hooks = {
    declaration,
    countNames: (cells) => names.countIn(cells),
    findHeader(lines, guessed) {
      let best = guessed;
      let most = names.countIn(lines[guessed].cells);
      for (const [index, { cells }] of lines.entries()) {
        const count = cells.length > most ? names.countIn(cells) : 0;
        if (count > most) [best, most] = [index, count];
      }
      return best;
    },
    bind: (...args) => bindSchema(declaration, ...args),
    flattener: (settings) => flattenerOf(declaration, settings),
  };
  return {
    keys: declaration.columns.filter(([, spec]) => !spec.each).map(([key]) => key),
    [SCHEMA_HOOKS]: hooks,
  } as Schema<never>;
}

export function declarationOf(value: unknown): Declaration {
  const hooks = hooksOf<Hooks>(value);
  if (!hooks) throw invalidOption(`A schema from rowmill/schema is needed, not ${showValue(value)}.`);
  return hooks.declaration;
}

function declare(columns: unknown, options: AnyOptions | undefined): Declaration {
  const { derive, children = {}, ...checks } = checkOptions(options, RULES);
  const entries = isPlainObject(columns) ? Object.entries(columns) : [];
  if (entries.length === 0) throw invalidOption('A schema needs an object with at least one column.');
  const specs = entries.map(([key, spec]): Declaration['columns'][number] => {
    if (!isColumn(spec))
      throw invalidOption(
        `The column ${show(key)} must be made by col, as in col.string(), but is ${showValue(spec)}.`,
      );
    if (Object.hasOwn(children, key))
      throw invalidOption(`The key ${show(key)} is both a column and a list of children.`);
    return [key, spec];
  });
  return {
    ...checks,
    columns: specs,
    children: Object.entries(children).map(([key, child]) => [key, declarationOf(child)]),
    derive: typeof derive === 'object' ? deriverOf(derive) : derive,
  };
}

/** Gives a promise if any of the functions does. */
function deriverOf(functions: Record<string, (row: AnyRow) => unknown>): (row: AnyRow) => object {
  const entries = Object.entries(functions);
  const keyed = (values: readonly unknown[]): object => Object.fromEntries(entries.map(([key], i) => [key, values[i]]));
  return (row) => {
    const values = entries.map(([, compute]) => {
      const value = compute(row);
      if (!isPromise(value)) return value;
      // A later function may throw before this is waited for.
      const promise = Promise.resolve(value);
      ignore(promise);
      return promise;
    });
    return values.some(isPromise) ? Promise.all(values).then(keyed) : keyed(values);
  };
}
