import { CsvError } from '../core/errors';
import { isDate } from '../core/kinds';
import { placesByText } from '../core/places';
import { show, showList } from '../core/show';
import { Warnings } from '../core/warnings';
import { readSettings } from '../options/read-settings';
import { ColumnKeys } from '../plan/columns/keys';

/** A header, or a place from 0; a negative one counts from the end. */
export type ColumnName = string | number;

/** The place of the first such column from `fromIndex` on, or -1. */
export function placeOf(headers: readonly string[], name: ColumnName, fromIndex = 0): number {
  if (typeof name === 'string') return headers.indexOf(name, fromIndex);
  const place = name < 0 ? name + headers.length : name;
  return Number.isInteger(place) && place >= 0 && place < headers.length ? place : -1;
}

export function requirePlace(headers: readonly string[], name: ColumnName, fromIndex = 0): number {
  const place = placeOf(headers, name, fromIndex);
  if (place >= 0) return place;
  const message = `There is no column ${typeof name === 'string' ? show(name) : name}. The headers are ${showList(headers) || 'none'}.`;
  throw new CsvError('missing-column', message, { key: String(name) });
}

/** For each of `wanted`, its place in `headers` or -1. The second of a repeated header pairs with the second. */
export function align(wanted: readonly string[], headers: readonly string[]): number[] {
  const places = placesByText(headers);
  return wanted.map((header) => places.get(header)?.pop() ?? -1);
}

/** The keys that `parse` would make of the headers. */
export function keysOf(headers: readonly string[]): string[] {
  return new ColumnKeys(headers, undefined, readSettings(undefined), new Warnings(undefined)).keys as string[];
}

export function sameValue(a: unknown, b: unknown): boolean {
  if (a === b || Object.is(a, b)) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b || a.constructor !== b.constructor) return false;
  if (isDate(a)) return Object.is(a.getTime(), (b as Date).getTime());
  if (!Array.isArray(a) && a.constructor !== Object) return false;
  const keys = Object.keys(a) as (keyof typeof a)[];
  return (
    keys.length === Object.keys(b).length &&
    keys.every((key) => Object.hasOwn(b, key) && sameValue(a[key], b[key as keyof typeof b]))
  );
}
