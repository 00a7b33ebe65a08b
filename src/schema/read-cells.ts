import { setKey } from '../core/set-key';
import type { Failure } from '../plan/columns/column';
import { type CellPlace, type Column, isInvalid } from '../plan/columns/column';
import type { AnyRow } from './declaration';

/** Reads a row from plain texts, for rows that are tried against several schemas or that no record holds. */
export function readCells(
  columns: readonly Column[],
  texts: readonly string[],
  placeOf: (index: number) => CellPlace,
  failures: Failure[],
): AnyRow {
  function read(column: Column): unknown {
    const { key, header, index, parts } = column;
    const before = failures.length;
    const text = texts[index] ?? '';
    const value = parts
      ? Object.fromEntries(parts.map((part) => [part.header, read(part)]))
      : column.read(text, placeOf(index));
    const invalid = isInvalid(value) ? value : failures.length === before && column.verify?.(value, placeOf(index));
    if (invalid) failures.push({ key, header, text, invalid });
    return value;
  }
  const row: AnyRow = {};
  for (const column of columns) setKey(row, column.key, read(column));
  return row;
}
