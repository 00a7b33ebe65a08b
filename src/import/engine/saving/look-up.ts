import { isNull } from '../../dialects/common';
import type { Cells, ResultRow } from '../../dialects/connection';
import { INCOMING, PLACE, type Statement } from '../../dialects/statement';
import type { Sql } from '../session/sql';
import type { DbColumn, DbTable, Entry, Key } from '../table/db-table';
import { groupBy, nullsOf, statementsOf } from './grouping';

export interface LookUp {
  /** SQL for each thing to fetch. */
  select: readonly string[];
  /** A further test, and the incoming columns that it may use. */
  filter?: { sql: Sql; columns: readonly DbColumn[] } | undefined;
}

function asStored({ rounded, sql }: DbColumn): string {
  return rounded?.(`${INCOMING}.${sql}`) ?? `${INCOMING}.${sql}`;
}

/** The condition under which a stored row has an incoming one's key. `model` is null wherever they all are. */
export function sameKey(table: DbTable, key: Key, model: Cells): string {
  const testOf = (column: DbColumn): string => (isNull(model[column.place]) ? 'is null' : `= ${asStored(column)}`);
  return key.map((column) => `${table.alias}.${column.sql} ${testOf(column)}`).join(' and ');
}

/** Whether a unique index leads to the only row for which `sameKey` can hold. */
export function isProbed({ uniqueKeys }: DbTable, key: Key, model: Cells): boolean {
  const isGiven = (column: DbColumn): boolean => key.includes(column) && !isNull(model[column.place]);
  return [...uniqueKeys.values()].some((unique) => unique.every(isGiven));
}

/**
 * The stored rows that have each entry's key, in one query. The database compares the values and numbers the
 * results, so its own types and collations decide what is equal.
 */
export async function lookUp<Item extends Entry>(
  table: DbTable,
  entries: readonly Item[],
  key: Key,
  { select, filter }: LookUp,
): Promise<Map<Item, ResultRow[]>> {
  const { session } = table;
  const found = new Map<Item, ResultRow[]>();
  for (const group of groupBy(entries, ({ cells }) => nullsOf(key, cells))) {
    const model = group[0].cells;
    const find = (statement: Statement, source: string): string => {
      const further = filter ? ` and ${statement.embed(session.compile(filter.sql))}` : '';
      const query = statement.find(select, source, sameKey(table, key, model) + further);
      return session.isCareful && session.dialect.latestRead ? `${query} ${session.dialect.latestRead}` : query;
    };
    const columns = filter?.columns ?? key.filter(({ place }) => !isNull(model[place]));
    for (const [entry, row] of await selectBeside(table, group, columns, find, isProbed(table, key, model)))
      if (!found.get(entry)?.push(row)) found.set(entry, [row]);
  }
  return found;
}

/** Has the database spell the numbers and times in these keys as it would store them, so that equal ones look alike. */
export async function roundKeys(table: DbTable, entries: readonly Entry[], keys: readonly Key[]): Promise<void> {
  const rounding = [...new Set(keys.flat())].filter(({ rounded, kind }) => rounded && kind !== 'text');
  if (rounding.length === 0 || entries.length < 2) return;
  for (const group of groupBy(entries, ({ cells }) => nullsOf(rounding, cells))) {
    const columns = rounding.filter(({ place }) => !isNull(group[0].cells[place]));
    const select = columns.map(
      (column, i) => `${table.session.dialect.exactly(column, asStored(column))} as value${i}`,
    );
    const query = (_statement: Statement, source: string): string =>
      `select ${[`${INCOMING}.${PLACE}`, ...select].join(', ')} from ${source}`;
    for (const [entry, row] of await selectBeside(table, group, columns, query)) {
      entry.rounded = [...entry.cells];
      for (const [i, { place }] of columns.entries()) entry.rounded[place] = row[`value${i}`];
    }
  }
}

/** Selects from the entries' cells in these columns, and pairs each result with its entry by PLACE. */
async function selectBeside<Item extends Entry>(
  table: DbTable,
  entries: readonly Item[],
  columns: readonly DbColumn[],
  query: (statement: Statement, source: string) => string,
  probes?: boolean,
): Promise<[Item, ResultRow][]> {
  const pairs: [Item, ResultRow][] = [];
  for (const some of statementsOf(table, entries, columns.length, { areJoined: true })) {
    const statement = table.facts.statement(probes);
    const source = statement.incoming(
      columns,
      some.map(({ cells }) => cells),
    );
    const { rows } = await statement.send(query(statement, source));
    for (const row of rows) pairs.push([some[Number(row[PLACE])], row]);
  }
  return pairs;
}
