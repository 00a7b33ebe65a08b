// Primary keys as they come back from the database. They are fetched as text, since drivers round large integers.

import type { Bound, ResultRow } from '../../dialects/connection';
import type { DbColumn, DbTable } from './db-table';

/** A row's primary key: an integer as a number if it is exact as one, and the values of several columns as a list. */
export type Id = number | bigint | string | Uint8Array | null | Id[];

/** SQL for a column's stored value, in a form that can be bound again. */
export function selectExactly(table: DbTable, column: DbColumn): string {
  return table.session.dialect.exactly(column, `${table.alias}.${column.sql}`);
}

export function selectId(table: DbTable): string[] {
  return table.primaryKey.map((column, i) => `${selectExactly(table, column)} as id${i}`);
}

export function readId({ primaryKey }: DbTable, row: ResultRow): Bound[] {
  return primaryKey.map((column, i) => column.encode(row[`id${i}`]));
}

export function publicId({ primaryKey }: DbTable, id: readonly Bound[] | undefined): Id | undefined {
  const parts = id?.map((part, i): Id => {
    if (part === null || part instanceof Uint8Array) return part;
    const text = String(part);
    if (primaryKey[i].kind !== 'integer' || !/^-?\d+$/.test(text)) return text;
    return Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text);
  });
  return parts && parts.length > 1 ? parts : parts?.[0];
}

/** A row that holds nothing but this primary key. */
export function cellsOfId({ primaryKey }: DbTable, id: readonly Bound[]): Bound[] {
  const cells: Bound[] = [];
  primaryKey.forEach(({ place }, i) => {
    cells[place] = id[i];
  });
  return cells;
}
