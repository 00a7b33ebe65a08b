// Rows that are instances of a class may keep their data out of sight of a search for keys.
import { isPlainObject } from '../options/option-rules';

export function isInstance(row: object): boolean {
  return (row.constructor?.name ?? 'Object') !== 'Object';
}

/** A row with no keys of its own, such as a table's, is written as the object that its `toJSON` gives. */
export function withOwnKeys(row: unknown): unknown {
  const instance = row as { toJSON?: unknown } | null | undefined;
  if (typeof instance?.toJSON !== 'function' || Object.keys(instance).length > 0) return row;
  const data: unknown = instance.toJSON();
  return isPlainObject(data) ? data : row;
}
