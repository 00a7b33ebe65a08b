// What keys a row has. An instance of a class may keep its data out of sight of a search for them.
import { isPlainObject } from '../options/option-rules';

const hasOwn = Object.prototype.hasOwnProperty;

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

/** Whether these are the row's keys, in order. It reads no value, so that no getter runs for a row that goes another way. */
export function hasJustKeys(row: object, keys: readonly (string | undefined)[]): boolean {
  let place = 0;
  for (const key in row) if (place === keys.length || key !== keys[place++] || !hasOwn.call(row, key)) return false;
  return place > 0 && place === keys.length;
}
