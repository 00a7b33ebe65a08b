// Rows that are instances of a class may keep their data out of sight of a search for keys.
import { isPlainObject } from '../options/option-rules';

export function isInstance(row: object): boolean {
  return (row.constructor?.name ?? 'Object') !== 'Object';
}

/** Whether the row has a `toJSON` and no keys of its own, as a table's has. */
export function hidesKeys(row: unknown): row is { toJSON(): unknown } {
  const instance = row as { toJSON?: unknown } | null | undefined;
  return typeof instance?.toJSON === 'function' && Object.keys(instance).length === 0;
}

/** A row that hides its keys is written as the object that its `toJSON` gives. */
export function withOwnKeys(row: unknown): unknown {
  if (!hidesKeys(row)) return row;
  const data = row.toJSON();
  return isPlainObject(data) ? data : row;
}
