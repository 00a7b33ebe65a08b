import { refusePromise } from '../../../core/promises';
import { showValue } from '../../../core/show';
import { either, FUNCTION, invalidOption, oneOf, STRINGS, TEXT } from '../../../options/option-rules';
import { isNull } from '../../dialects/common';
import type { Cells } from '../../dialects/connection';
import type { DbTable, Key } from '../table/db-table';
import { DrawnIds } from '../table/drawn-ids';
import { type Change, replacement, UPDATE } from './update';

type Names = string | readonly string[];

/** The columns by which a row is found in the table, or a function that chooses them for each row. */
export type Identifier<Row> = Names | ((row: Row) => Names | false | null | undefined);

/** What to do with a row that exists: set the columns given, leave it, or also reset all its other columns. */
export type Existing = 'update' | 'skip' | 'replace';

export const NAMES = either(TEXT, STRINGS);
export const IDENTIFIER = either(NAMES, FUNCTION);
export const EXISTING = oneOf('update', 'skip', 'replace');

const NO_KEYS: readonly Key[] = [];

export function changeFor(table: DbTable, existing: Existing): Change | undefined {
  if (existing === 'skip') return undefined;
  return existing === 'update' ? UPDATE : replacement(table);
}

/** Undefined unless rows may be found by an automatic id. */
export function drawnIdsFor<Row>(table: DbTable, identifier: Identifier<Row> | undefined): DrawnIds | undefined {
  const drawnIds = DrawnIds.of(table);
  const usesId = (names: Names): boolean => [names].flat().some((name) => table.find(name) === drawnIds?.column);
  return typeof identifier === 'function' || usesId(identifier ?? []) ? drawnIds : undefined;
}

/** Gives the keys to look for a row by: one, or none if it has no value to be found by. `scope` is added to each. */
export function keyChooser<Row>(
  table: DbTable,
  identifier: Identifier<Row> | undefined,
  option: string,
  scope: Key = [],
): (row: Row, cells: Cells) => readonly Key[] {
  const known = new Map<string, { own: Key; keys: Key[] }>();
  const resolve = (names: unknown): { own: Key; keys: Key[] } => {
    if (!NAMES.accepts(names))
      throw invalidOption(`${option} must give a key or a list of keys, not ${showValue(names)}.`);
    const label = JSON.stringify([names].flat());
    let found = known.get(label);
    if (!found) {
      const own = table.optionKey(names as Names, option);
      found = { own, keys: [[...new Set([...own, ...scope])]] };
      known.set(label, found);
    }
    return found;
  };
  if (identifier === undefined) return () => NO_KEYS;
  const fixed = typeof identifier === 'function' ? undefined : resolve(identifier);
  return (row, cells) => {
    const { own, keys } = fixed ?? resolve(refusePromise((identifier as (row: Row) => unknown)(row), option) || []);
    return own.some(({ place }) => !isNull(cells[place]) && cells[place] !== '') ? keys : NO_KEYS;
  };
}
