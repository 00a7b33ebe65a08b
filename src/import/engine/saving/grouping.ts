// Sorts rows into those that can share a statement.
import { isNull } from '../../dialects/common';
import type { Cells } from '../../dialects/connection';
import { PREFERRED_SIZE } from '../session/batches';
import type { DbColumn, DbTable, Entry, Key } from '../table/db-table';

/** Left free for the caller's own SQL. */
const SPARE_PARAMETERS = 500;

/** The columns that any of the rows has. */
export function columnsOf(table: DbTable, entries: readonly Entry[]): DbColumn[] {
  return table.columns.filter(({ place }) => entries.some(({ cells }) => cells[place] !== undefined));
}

/** Cuts rows of `width` values into what one statement can hold. */
export function* statementsOf<Item extends Entry>(
  { session }: DbTable,
  entries: readonly Item[],
  width: number,
  { areJoined = false } = {},
): Generator<Item[]> {
  const { parameters, joinedRows, statementSize } = session.dialect.limits;
  const bindable = Math.floor((parameters - SPARE_PARAMETERS) / Math.max(width, 1));
  const maxRows = areJoined ? Math.min(bindable, joinedRows) : bindable;
  const maxSize = Math.min(PREFERRED_SIZE, statementSize * 0.9);
  for (let start = 0, end = 0; start < entries.length; start = end) {
    let size = entries[end++].size;
    while (end < entries.length && end - start < maxRows && size + entries[end].size <= maxSize)
      size += entries[end++].size;
    yield entries.slice(start, end);
  }
}

/** The rows that bring all of `id`, and the others. Write them in this order, or an automatic id might take one of those. */
export function byOwnId<Item extends Entry>(id: Key, entries: readonly Item[]): [Item[], Item[]] {
  const [given, blank]: Item[][] = [[], []];
  for (const entry of entries) (id.some(({ place }) => isNull(entry.cells[place])) ? blank : given).push(entry);
  return [given, blank];
}

export function groupBy<Item>(items: Iterable<Item>, labelOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<unknown, Item[]>();
  for (const item of items) {
    const label = labelOf(item);
    if (!groups.get(label)?.push(item)) groups.set(label, [item]);
  }
  return [...groups.values()];
}

/** The same for rows that have values in the same columns. */
export function shapeOf(cells: Cells): string {
  let shape = '';
  for (let place = 0; place < cells.length; place++) if (cells[place] === undefined) shape += `${place},`;
  return shape;
}

/** The same for rows that are null in the same columns of the key. */
export function nullsOf(key: Key, cells: Cells): string {
  return key.reduce((nulls, { place }) => (isNull(cells[place]) ? `${nulls}${place},` : nulls), '');
}
