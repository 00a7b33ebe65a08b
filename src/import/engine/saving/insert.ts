// Inserts rows, and learns which id each one got without trusting the order in which ids come back.
import type { QueryResult } from 'kysely';
import { CsvError } from '../../../core/errors';
import { show } from '../../../core/show';
import type { ResultRow } from '../../dialects/dialect';
import { Refusal } from '../session/refusal';
import type { DbColumn, DbTable, Entry } from '../table/db-table';
import type { Bound } from '../table/encode';
import { exactly, readId, selectId } from '../table/ids';
import { columnsOf, isNull, Statement, statementsOf } from './statement';

export interface InsertForm {
  /** What follows the rows. */
  clause?: (statement: Statement) => string;
  returnsIds?: boolean;
}

export function insertStatements<Item extends Entry>(table: DbTable, entries: readonly Item[]): Generator<Item[]> {
  return statementsOf(table, entries, columnsOf(table, entries).length);
}

/** Sends one statement. */
export function sendInsert(
  table: DbTable,
  entries: readonly Entry[],
  { clause, returnsIds }: InsertForm = {},
): Promise<QueryResult<ResultRow>> {
  const used = columnsOf(table, entries);
  const columns = used.length > 0 ? used : [table.primaryKey[0] ?? table.columns[0]];
  const statement = new Statement(table);
  const pieces = [
    `insert into ${table.sql} (${columns.map(({ sql }) => sql).join(', ')})`,
    statement.values(
      columns,
      entries.map(({ cells }) => cells),
    ),
    clause?.(statement),
    returnsIds && `returning ${selectId(table).join(', ')}`,
  ];
  return table.session.write(pieces.filter(Boolean).join(' '), statement.parameters);
}

export async function insert(table: DbTable, entries: readonly Entry[], needsIds: boolean): Promise<void> {
  const { primaryKey, session } = table;
  // MySQL takes an id of 0 for none.
  const isNone = (cell: Bound | undefined, { counts }: DbColumn): boolean =>
    isNull(cell) || (counts && session.dialect.name === 'MySQL' && Number(cell) === 0);
  const [given, others]: Entry[][] = [[], []];
  for (const entry of entries) {
    entry.action = 'created';
    (primaryKey.some((column) => isNone(entry.cells[column.place], column)) ? others : given).push(entry);
  }
  // Rows that bring their ids go first, or an automatic id might take one of those.
  await insertPlainly(table, given, needsIds);
  if (!needsIds) return insertPlainly(table, others, false);
  for (const entry of given) entry.id = primaryKey.map(({ place }) => entry.cells[place] as Bound);

  const [column] = primaryKey;
  const width = columnsOf(table, others).length + 1;
  for (const rows of statementsOf(table, others, width, { areJoined: !column.counts })) {
    if (primaryKey.length === 1 && column.counts) await insertCounted(table, rows, column);
    else if (primaryKey.length === 1 && column.defaultSql) await insertWithFreshIds(table, rows, column);
    else await insertSingly(table, rows);
  }
}

/** A trigger, or a constraint that ignores conflicts, may drop rows. The database tells only how many. */
async function insertPlainly(table: DbTable, entries: readonly Entry[], needsEachRow: boolean): Promise<void> {
  for (const rows of insertStatements(table, entries)) {
    const { numAffectedRows = rows.length } = await sendInsert(table, rows);
    const dropped = rows.slice(Number(numAffectedRows));
    if (dropped.length > 0 && needsEachRow) throw droppedRow();
    for (const entry of dropped) entry.action = 'skipped';
  }
}

/** Ids are drawn in the order of the rows, so sorting them pairs the two. */
async function insertCounted(table: DbTable, entries: readonly Entry[], column: DbColumn): Promise<void> {
  const { dialect, idStep } = table.session;
  const { rows, insertId = 0n } = await sendInsert(table, entries, { returnsIds: dialect.name !== 'MySQL' });
  // InnoDB reserves consecutive ids for a statement whose number of rows it knows, in every lock mode.
  const ids =
    dialect.name === 'MySQL'
      ? entries.map((_, i) => insertId + BigInt(i * idStep))
      : rows.map((row) => BigInt(row.id0)).sort((a, b) => (a < b ? -1 : 1));
  if (ids.length !== entries.length) throw droppedRow();
  entries.forEach((entry, i) => {
    entry.id = [column.encode(ids[i])];
  });
}

/** Has the database compute the default, such as a UUID, once for each row beforehand. */
async function insertWithFreshIds(table: DbTable, entries: readonly Entry[], column: DbColumn): Promise<void> {
  const source = new Statement(table).incoming(
    [],
    entries.map(() => []),
  );
  const ids = await table.session.query(
    `select ${exactly(table, column, column.defaultSql as string)} as id0 from ${source}`,
  );
  const keyed = entries.map((entry, i): Entry => {
    entry.id = readId(table, ids[i]);
    return { cells: entry.cells.with(column.place, entry.id[0]), size: entry.size };
  });
  await insertPlainly(table, keyed, true);
}

async function insertSingly(table: DbTable, entries: readonly Entry[]): Promise<void> {
  if (table.session.dialect.name === 'MySQL') {
    const message = `MySQL cannot tell which primary key a new row of ${show(table.name)} got. Give the key in each row, or make it auto_increment.`;
    throw new CsvError('not-supported', message);
  }
  for (const entry of entries) {
    const { rows } = await sendInsert(table, [entry], { returnsIds: true });
    if (rows.length === 0) throw droppedRow();
    entry.id = readId(table, rows[0]);
  }
}

function droppedRow(): Refusal {
  return new Refusal('refused', 'a trigger or a rule of the table dropped the row');
}
