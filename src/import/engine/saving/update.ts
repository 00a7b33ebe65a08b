import type { Cells, DbColumn, DbTable, Entry, Key } from '../table/db-table';
import { lookUp, nullsOf } from './look-up';
import {
  columnsOf,
  defaultOf,
  groupBy,
  INCOMING,
  isSql,
  type Sql,
  Statement,
  sameKey,
  shapeOf,
  statementsOf,
} from './statement';

/** A column, and what it is set to: a column of the incoming row, SQL, or its default. */
export type Assignment = readonly [column: DbColumn, source: DbColumn | Sql | 'default'];

/** What an incoming row does to a stored one. */
export interface Change {
  /** `present` are the columns that the incoming row has. */
  assignments(present: readonly DbColumn[], key: Key): Assignment[];
  condition?: Sql | undefined;
  /** One row with the effect of these two, where there is such a row. */
  fold?(earlier: Cells, later: Cells): Cells;
}

/** Sets what the row has, but for the primary key: whatever refers to the stored row must go on doing so. */
export const UPDATE: Change = {
  assignments: (present, key) =>
    present.filter((column) => !key.includes(column) && !column.isPrimary).map((column) => [column, column]),
  fold: (earlier, later) => Array.from(later, (cell, place) => (cell === undefined ? earlier[place] : cell)),
};

/** Also resets the other columns. */
export function replacement({ columns }: DbTable): Change {
  const resettable = columns.filter(({ isComputed, isPrimary, counts }) => !isComputed && !isPrimary && !counts);
  return {
    assignments: (present, key) => [
      ...UPDATE.assignments(present, key),
      ...resettable
        .filter((column) => !present.includes(column) && !key.includes(column))
        .map((column): Assignment => [column, 'default']),
    ],
    fold: (_earlier, later) => later,
  };
}

export function setClause(table: DbTable, statement: Statement, assignments: readonly Assignment[]): string {
  const prefix = table.session.dialect.name === 'MySQL' ? `${table.alias}.` : '';
  const settings = assignments.map(([column, source]) => {
    if (source === 'default') return `${prefix}${column.sql} = ${defaultOf(table, column)}`;
    return `${prefix}${column.sql} = ${isSql(source) ? statement.embed(source) : `${INCOMING}.${source.sql}`}`;
  });
  return `set ${settings.join(', ')}`;
}

/** Changes the stored row that has each entry's key. No two entries may have the same. */
export async function update(table: DbTable, entries: readonly Entry[], key: Key, change: Change): Promise<void> {
  for (const group of groupBy(entries, ({ cells }) => `${shapeOf(cells)}/${nullsOf(key, cells)}`)) {
    const model = group[0].cells;
    const present = columnsOf(table, [group[0]]);
    const assignments = change.assignments(present, key);
    const filter = change.condition && { sql: change.condition, columns: present };
    const passing = filter && (await lookUp(table, group, key, { select: [], filter }));
    for (const entry of group) entry.action = passing?.has(entry) === false ? 'skipped' : 'updated';
    if (assignments.length === 0) continue;

    const changed = group.filter(({ action }) => action === 'updated');
    for (const rows of statementsOf(table, changed, present.length, { areJoined: true })) {
      const statement = new Statement(table);
      const incoming = (): string =>
        statement.incoming(
          present,
          rows.map(({ cells }) => cells),
        );
      const text =
        table.session.dialect.name === 'MySQL'
          ? `update ${table.sql} join ${incoming()} on ${sameKey(table, key, model)} ${setClause(table, statement, assignments)}`
          : `update ${table.sql} ${setClause(table, statement, assignments)} from ${incoming()} where ${sameKey(table, key, model)}`;
      await table.session.write(text, statement.parameters);
    }
  }
}
