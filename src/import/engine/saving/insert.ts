// Inserts rows, and learns which id each one got without trusting the order in which ids come back.
import { CsvError } from '../../../core/errors';
import { show } from '../../../core/show';
import type { Answer, Bound, Cells } from '../../dialects/connection';
import type { Statement } from '../../dialects/statement';
import type { DbTable, Entry } from '../table/db-table';
import { readId, selectId } from '../table/ids';
import { unwritten } from './counting';
import { byOwnId, columnsOf, statementsOf } from './grouping';

export interface InsertForm {
  /** What follows the rows. */
  clause?: (statement: Statement) => string;
  returnsIds?: boolean;
}

/** Inserts the rows of one statement, and resolves to how many were written. */
type Sender = (table: DbTable, entries: readonly Entry[]) => Promise<number>;

export async function insert(table: DbTable, entries: readonly Entry[], needsIds: boolean): Promise<void> {
  const { primaryKey } = table;
  for (const entry of entries) {
    entry.action = 'created';
    entry.id = undefined;
  }
  const [given, others] = byOwnId(primaryKey, entries);
  for (const group of [given, others]) {
    if (group.length === 0) continue;
    const send = needsIds && primaryKey.length > 0 ? senderWithIds(table, group === given) : sendPlainly;
    const width = columnsOf(table, group).length + Number(send === sendWithFreshIds);
    for (const rows of statementsOf(table, group, width, { areJoined: send === sendWithFreshIds }))
      for (const entry of await unwritten(table, rows, (some) => send(table, some))) entry.action = 'skipped';
  }
}

/** Sends one statement. */
export function sendInsert(table: DbTable, entries: readonly Entry[], form?: InsertForm): Promise<Answer> {
  const { facts } = table;

  function send(rows: readonly Cells[]): Promise<Answer> {
    const used = table.columns.filter(({ place }) => rows.some((cells) => cells[place] !== undefined));
    const columns = used.length > 0 ? used : [table.primaryKey[0] ?? table.columns[0]];
    const statement = facts.statement();
    const pieces = [
      `insert into ${table.sql} (${columns.map(({ sql }) => sql).join(', ')})`,
      statement.values(columns, rows),
      form?.clause?.(statement),
      form?.returnsIds && `returning ${selectId(table).join(', ')}`,
    ];
    return table.write(statement, pieces.filter(Boolean).join(' '));
  }

  const given = entries.map(({ cells }) => cells);
  return facts.counting ? facts.counting(given, send) : send(given);
}

function senderWithIds(table: DbTable, areGiven: boolean): Sender {
  const { hasReturning, idStep } = table.session.dialect;
  const { counts, defaultSql } =
    table.primaryKey.length === 1 ? table.primaryKey[0] : { counts: false, defaultSql: '' };
  // A trigger may set any id, so only a statement of one row tells whose it is.
  if (table.facts.hasTriggers && (hasReturning || counts)) return sendSingly;
  if (areGiven) return sendWithGivenIds;
  if (counts) return hasReturning || idStep ? sendCounted : sendSingly;
  if (defaultSql) return sendWithFreshIds;
  if (hasReturning) return sendSingly;
  const advice = 'Give the key in each row, or make it auto_increment.';
  const finding = `${table.session.kind.name} cannot tell which primary key a new row of ${show(table.name)} got.`;
  throw new CsvError('not-supported', `${finding} ${advice}`);
}

async function sendPlainly(table: DbTable, entries: readonly Entry[]): Promise<number> {
  // Some drivers give no count for none.
  const { numAffectedRows = table.facts.mayDivert ? 0 : entries.length } = await sendInsert(table, entries);
  return Number(numAffectedRows);
}

function sendWithGivenIds(table: DbTable, entries: readonly Entry[]): Promise<number> {
  for (const entry of entries) entry.id = table.primaryKey.map(({ place }) => entry.cells[place] as Bound);
  return sendPlainly(table, entries);
}

/** Ids are drawn in the order of the rows, so sorting them pairs the two. */
async function sendCounted(table: DbTable, entries: readonly Entry[]): Promise<number> {
  const { hasReturning, idStep = 1 } = table.session.dialect;
  const { rows, insertId = 0n } = await sendInsert(table, entries, { returnsIds: hasReturning });
  const ids = hasReturning
    ? rows.map((row) => BigInt(row.id0)).sort((a, b) => (a < b ? -1 : 1))
    : entries.map((_, i) => insertId + BigInt(i * idStep));
  for (const [i, id] of ids.entries()) entries[i].id = [table.primaryKey[0].encode(id)];
  return ids.length;
}

/** Has the database compute the default, such as a UUID, once for each row beforehand. */
async function sendWithFreshIds(table: DbTable, entries: readonly Entry[]): Promise<number> {
  const [column] = table.primaryKey;
  const statement = table.facts.statement();
  const source = statement.incoming(
    [],
    entries.map(() => []),
  );
  const id = table.session.dialect.exactly(column, column.defaultSql as string);
  const { rows } = await statement.send(`select ${id} as id0 from ${source}`);
  const keyed = entries.map((entry, i): Entry => {
    entry.id = readId(table, rows[i]);
    return { cells: entry.cells.with(column.place, entry.id[0]), size: entry.size };
  });
  return sendPlainly(table, keyed);
}

async function sendSingly(table: DbTable, entries: readonly Entry[]): Promise<number> {
  const { hasReturning } = table.session.dialect;
  let count = 0;
  for (const entry of entries) {
    const { rows, insertId = 0n } = await sendInsert(table, [entry], { returnsIds: hasReturning });
    const [row] = hasReturning ? rows : [{ id0: insertId }];
    entry.id = row && readId(table, row);
    if (row) count++;
  }
  return count;
}
