import type { ResultRow } from '../../dialects/dialect';
import type { Cells, DbColumn, DbTable, Entry, Key } from '../table/db-table';
import { groupBy, INCOMING, isNull, PLACE, type Sql, Statement, sameKey, statementsOf } from './statement';

export interface LookUp {
  /** SQL for each thing to fetch. */
  select: readonly string[];
  /** A further test, and the incoming columns that it may use. */
  filter?: { sql: Sql; columns: readonly DbColumn[] };
}

/** The same for rows that are null in the same columns of the key. */
export function nullsOf(key: Key, cells: Cells): string {
  return key.reduce((nulls, { place }) => (isNull(cells[place]) ? `${nulls}${place},` : nulls), '');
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
  const found = new Map<Item, ResultRow[]>();
  for (const group of groupBy(entries, ({ cells }) => nullsOf(key, cells))) {
    const model = group[0].cells;
    const columns = filter?.columns ?? key.filter(({ place }) => !isNull(model[place]));
    for (const rows of statementsOf(table, group, columns.length, { areJoined: true })) {
      const statement = new Statement(table);
      const pieces = [
        `select ${[`${INCOMING}.${PLACE}`, ...select].join(', ')}`,
        `from ${statement.incoming(
          columns,
          rows.map(({ cells }) => cells),
        )}`,
        `join ${table.sql} on ${sameKey(table, key, model)}`,
      ];
      if (filter) pieces.push(`where ${statement.embed(filter.sql)}`);
      // A plain read would see the table as it was when the transaction began.
      if (table.session.dialect.name === 'MySQL') pieces.push('lock in share mode');
      for (const row of await table.session.query(pieces.join(' '), statement.parameters)) {
        const entry = rows[Number(row[PLACE])];
        if (!found.get(entry)?.push(row)) found.set(entry, [row]);
      }
    }
  }
  return found;
}
