// Inserting where a row may exist already: by `on conflict` where the database has it, and else by a merge.
import { CsvError } from '../../core/errors';
import { show, showList } from '../../core/show';
import {
  checkOptions,
  either,
  invalidOption,
  isPlainObject,
  objectOf,
  oneOf,
  type Rules,
  rule,
  STRINGS,
  TEXT,
} from '../../options/option-rules';
import { isNull } from '../dialects/common';
import type { Statement } from '../dialects/statement';
import { byOwnId, columnsOf, groupBy, shapeOf, statementsOf } from '../engine/saving/grouping';
import { type InsertForm, insert, sendInsert } from '../engine/saving/insert';
import { lookUp } from '../engine/saving/look-up';
import { idMark, keyMark } from '../engine/saving/marks';
import { merge } from '../engine/saving/merge';
import { type Assignment, type Change, setClause, sparing, UPDATE } from '../engine/saving/update';
import { Refusal } from '../engine/session/refusal';
import { isSql, type Sql } from '../engine/session/sql';
import type { Stamps } from '../engine/table/added-values';
import type { DbColumn, DbTable, Entry, Key } from '../engine/table/db-table';
import { DrawnIds } from '../engine/table/drawn-ids';
import { readId, selectId } from '../engine/table/ids';

export interface Conflict {
  /** The columns of the unique key to watch. Default: the primary key. */
  target?: string | readonly string[];
  /** In place of `target`: the name of the unique constraint. Not in SQLite. */
  constraint?: string;
  /** The predicate of a partial unique index. Not in MySQL. */
  where?: Sql;
  /**
   * What to set in the stored row: all of the new row's columns, those listed, or each from another column or from
   * SQL, in which the new row is `excluded`. Left out, the stored row stays as it is.
   */
  update?: 'all' | readonly string[] | Readonly<Record<string, string | Sql>>;
  /** Update only where this holds. */
  condition?: Sql;
}

const SQL = rule('SQL from the tag sql', isSql);
const RULES: Rules<Conflict> = {
  target: either(
    TEXT,
    rule('a list of columns', (value) => STRINGS.accepts(value) && (value as string[]).length > 0),
  ),
  constraint: TEXT,
  where: SQL,
  update: either(oneOf('all'), STRINGS, objectOf(either(TEXT, SQL))),
  condition: SQL,
};

export const ON_CONFLICT = either(oneOf('throw', 'ignore'), rule('{ target, update }', isPlainObject));

export class ConflictWriter {
  readonly #table: DbTable;
  readonly #conflict: Conflict;
  /** The unique keys that are watched, as far as they are known. */
  readonly #keys: readonly Key[];
  readonly #isTargeted: boolean;
  readonly #change: Change | undefined;
  /** Where the target is the automatic id. */
  readonly #drawnIds: DrawnIds | undefined;

  constructor(table: DbTable, option: 'ignore' | Conflict, stamps: Stamps) {
    const conflict = option === 'ignore' ? {} : checkOptions(option, RULES);
    if (conflict.condition && !conflict.update) throw invalidOption('onConflict.condition needs onConflict.update.');
    this.#table = table;
    this.#conflict = conflict;
    this.#isTargeted = option !== 'ignore';
    this.#keys = this.#isTargeted ? [targetOf(table, conflict)] : [...table.uniqueKeys.values()];
    this.#change = changeOf(table, conflict, stamps);
    const drawnIds = DrawnIds.of(table);
    this.#drawnIds = drawnIds && this.#isTargeted && this.#keys[0].includes(drawnIds.column) ? drawnIds : undefined;
  }

  /** Resolves to the number of rows written. With `needsIds`, each entry learns whether it was, and its id. */
  async write(entries: readonly Entry[], needsIds: boolean): Promise<number> {
    const table = this.#table;
    const drawnIds = this.#drawnIds;
    const countOf = (some: readonly Entry[]): number => some.filter(({ action }) => action !== 'skipped').length;
    if (!table.session.dialect.hasUpserts) {
      await merge(table, entries, { keysOf: this.#keysOf, changeOf: () => this.#change, needsIds, drawnIds });
      return countOf(entries);
    }
    if (!drawnIds) return this.#upsert(entries, needsIds);

    // A row without an id is new, even if the id that it draws should be taken.
    const [given, blank] = byOwnId([drawnIds.column], entries);
    for (const entry of given) drawnIds.check(entry);
    const written = await this.#upsert(given, needsIds);
    await insert(table, blank, true);
    drawnIds.note(blank);
    return written + countOf(blank);
  }

  readonly #keysOf = ({ cells }: Entry): Key[] =>
    this.#keys.filter((key) => key.length > 0 && key.every(({ place }) => !isNull(cells[place])));

  async #upsert(entries: readonly Entry[], needsIds: boolean): Promise<number> {
    const [table, change, keysOf] = [this.#table, this.#change, this.#keysOf];
    let written = 0;
    // Any other default may make a row's key that of a later one, so those rows have to keep their order.
    const counters = table.primaryKey.filter(({ counts }) => counts);
    const split = (rows: readonly Entry[]): Entry[][] => byOwnId(counters, rows).filter((some) => some.length > 0);
    const isMixed = split(entries).length > 1;
    const rounds = change || needsIds || isMixed ? roundsOf(entries, keysOf) : [entries];
    for (const round of rounds.flatMap(split)) {
      for (const group of change ? groupBy(round, ({ cells }) => shapeOf(cells)) : [round]) {
        const clause = (statement: Statement): string => this.#clause(statement, group[0]);
        for (const rows of statementsOf(table, group, columnsOf(table, group).length)) {
          if (!needsIds) written += Number((await sendInsert(table, rows, { clause })).numAffectedRows ?? 0);
          else for (const run of runsOf(rows, keysOf)) written += await this.#identify(run, keysOf(run[0])[0], clause);
        }
      }
    }
    return written;
  }

  /** Only the ids of written rows come back, in any order. The key tells whose they are; without one, there is one row. */
  async #identify(entries: readonly Entry[], key: Key | undefined, clause: InsertForm['clause']): Promise<number> {
    const table = this.#table;
    const { rows } = await sendInsert(table, entries, { clause, returnsIds: true });
    const stored = key && rows.length > 0 ? await lookUp(table, entries, key, { select: selectId(table) }) : undefined;
    const owners = new Map<string, Entry | undefined>(rows.map((row) => [idMark(readId(table, row)), undefined]));
    for (const entry of entries) {
      const ids = ((stored ? stored.get(entry) : rows) ?? []).map((row) => readId(table, row));
      entry.id = ids.find((id) => owners.has(idMark(id)));
      entry.action = entry.id ? 'created' : 'skipped';
      // Two rows have keys that the database takes for the same. Halving the batch will part them.
      if (entry.id && owners.get(idMark(entry.id))) throw new Refusal('refused', 'its key stands twice');
      if (entry.id) owners.set(idMark(entry.id), entry);
    }
    if ([...owners.values()].includes(undefined))
      throw new Refusal('refused', 'the database changed its key, so its id is not known');
    return rows.length;
  }

  #clause(statement: Statement, model: Entry): string {
    const table = this.#table;
    const { constraint, where, condition } = this.#conflict;
    const [key] = this.#keys;
    const pieces = ['on conflict'];
    if (constraint) pieces.push(`on constraint ${table.session.dialect.quote(constraint)}`);
    else if (this.#isTargeted) pieces.push(`(${key.map(({ sql }) => sql).join(', ')})`);
    if (where) pieces.push(`where ${statement.embed(table.session.compile(where))}`);
    if (!this.#change) return `${pieces.join(' ')} do nothing`;
    const assignments = this.#change.assignments(columnsOf(table, [model]), key);
    // With nothing to set, the row still counts as updated, and its children are still written.
    const { sql: any } = table.columns.find(({ isComputed, counts }) => !isComputed && !counts) ?? table.columns[0];
    pieces.push(
      'do update',
      assignments.length > 0 ? setClause(table, statement, assignments) : `set ${any} = ${table.alias}.${any}`,
    );
    if (condition) pieces.push(`where ${statement.embed(table.session.compile(condition))}`);
    return pieces.join(' ');
  }
}

/** Empty for a constraint that is no plain unique key. */
function targetOf(table: DbTable, { target, constraint, where }: Conflict): Key {
  const { kind, dialect } = table.session;
  if (constraint && (target || where)) throw invalidOption('onConflict.constraint goes with neither target nor where.');
  if (constraint && !dialect.namesKeys)
    throw new CsvError('not-supported', `${kind.name} cannot find a constraint by its name. Use onConflict.target.`);
  if (where && !dialect.hasUpserts)
    throw new CsvError('not-supported', `${kind.name} has no partial indexes, so onConflict.where does not apply.`);
  if (constraint) {
    const key = table.uniqueKeys.get(constraint);
    if (key || dialect.hasUpserts) return key ?? [];
    throw invalidOption(`The table ${show(table.name)} has no unique key called ${show(constraint)}.`);
  }
  const key = target
    ? table.optionKey(target, 'onConflict.target')
    : table.requirePrimaryKey('onConflict without a target');
  const isKey = (known: Key): boolean => known.length === key.length && known.every((column) => key.includes(column));
  if (where || [...table.uniqueKeys.values()].some(isKey)) return key;
  const names = showList(key.map(({ name }) => name));
  throw invalidOption(
    `The table ${show(table.name)} has no unique key on ${names}. For a partial index, set onConflict.where.`,
  );
}

function changeOf(table: DbTable, { update, condition }: Conflict, { created, updated }: Stamps): Change | undefined {
  if (!update) return undefined;
  if (update === 'all') return { condition, assignments: sparing(UPDATE, created).assignments };
  const column = (name: string): DbColumn => table.optionKey(name, 'onConflict.update')[0];
  const pairs: [string, string | Sql][] = Array.isArray(update)
    ? update.map((name) => [name, name])
    : Object.entries(update);
  const listed = pairs.map(([name, source]): Assignment => [column(name), isSql(source) ? source : column(source)]);
  if (updated && !listed.some(([each]) => each === updated)) listed.push([updated, updated]);
  return {
    condition,
    assignments: (present) => listed.filter(([, source]) => isSql(source) || present.includes(source as DbColumn)),
  };
}

/** PostgreSQL refuses to change a row twice in one statement, so the second row with a key goes into the second round. */
function roundsOf(entries: readonly Entry[], keysOf: (entry: Entry) => Key[]): Entry[][] {
  const counts = new Map<string, number>();
  return groupBy(entries, (entry) => {
    const marks = keysOf(entry).map((key) => keyMark(key, entry.cells));
    const round = Math.max(0, ...marks.map((mark) => counts.get(mark) ?? 0));
    for (const mark of marks) counts.set(mark, round + 1);
    return round;
  });
}

/** Rows that can be told apart by the same key, and each of the others alone. */
function runsOf(entries: readonly Entry[], keysOf: (entry: Entry) => Key[]): Entry[][] {
  return groupBy(entries, (entry) => keysOf(entry)[0] ?? entry);
}
