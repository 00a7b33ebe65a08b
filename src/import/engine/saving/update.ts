import type { Cells } from '../../dialects/connection';
import { INCOMING, type Statement } from '../../dialects/statement';
import { Refusal } from '../session/refusal';
import { isSql, type Sql } from '../session/sql';
import type { DbColumn, DbTable, Entry, Key } from '../table/db-table';
import { unwritten } from './counting';
import { columnsOf, groupBy, nullsOf, shapeOf, statementsOf } from './grouping';
import { isProbed, lookUp, sameKey } from './look-up';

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

/** The same change, but for a column that it is to leave alone. */
export function sparing(change: Change, spared: DbColumn | undefined): Change {
  const assignments: Change['assignments'] = (present, key) =>
    change.assignments(present, key).filter(([column]) => column !== spared);
  return { ...change, assignments };
}

export function setClause({ session }: DbTable, statement: Statement, assignments: readonly Assignment[]): string {
  const spell = (column: DbColumn, source: Assignment[1]): string => {
    if (source === 'default') return statement.defaultOf(column);
    return isSql(source) ? statement.embed(session.compile(source)) : `${INCOMING}.${source.sql}`;
  };
  const settings = assignments.map(([column, source]) => statement.assignment(column, spell(column, source)));
  return `set ${settings.join(', ')}`;
}

/** Changes the stored row that has each entry's key. No two entries may have the same. */
export async function update(table: DbTable, entries: readonly Entry[], key: Key, change: Change): Promise<void> {
  for (const group of groupBy(entries, ({ cells }) => `${shapeOf(cells)}/${nullsOf(key, cells)}`)) {
    const present = columnsOf(table, [group[0]]);
    const assignments = change.assignments(present, key);
    const filter = change.condition && { sql: change.condition, columns: present };
    const passing = filter && (await lookUp(table, group, key, { select: [], filter }));
    for (const entry of group) entry.action = passing?.has(entry) === false ? 'skipped' : 'updated';
    if (assignments.length === 0) continue;

    const match = sameKey(table, key, group[0].cells);
    const send = async (some: Entry[]): Promise<number> => {
      const statement = table.facts.statement(isProbed(table, key, group[0].cells));
      const rows = some.map(({ cells }) => cells);
      const text = statement.update(present, rows, match, () => setClause(table, statement, assignments));
      return Number((await table.write(statement, text)).numAffectedRows ?? 0);
    };
    const changed = group.filter(({ action }) => action === 'updated');
    for (const some of statementsOf(table, changed, present.length, { areJoined: true }))
      for (const entry of await unwritten(table, some, send)) entry.action = await explain(table, entry, key);
  }
}

/** What has become of a row whose update changed nothing. Throws a Refusal if it should have. */
async function explain(table: DbTable, entry: Entry, key: Key): Promise<Entry['action']> {
  const { hasPolicies, mayDivert } = table.facts;
  if (hasPolicies)
    throw new Refusal('refused', `row security${mayDivert ? ' or a trigger' : ''} has stopped the update`);
  const stored = await lookUp(table, [entry], key, { select: [] });
  if (stored.size === 0) throw new Refusal('refused', 'the stored row was removed before it could be updated');
  // Some drivers do not count a row that had these values already.
  return mayDivert ? 'skipped' : 'updated';
}
