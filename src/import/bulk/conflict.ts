// Inserting where a row may exist already: `on conflict` in PostgreSQL and SQLite, and a merge in MySQL, whose
// `on duplicate key` knows no target and whose `insert ignore` also ignores bad values.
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
import { type InsertForm, insertStatements, sendInsert } from '../engine/saving/insert';
import { lookUp } from '../engine/saving/look-up';
import { idMark, keyMark } from '../engine/saving/marks';
import { merge } from '../engine/saving/merge';
import { columnsOf, groupBy, isNull, isSql, type Sql, type Statement, shapeOf } from '../engine/saving/statement';
import { type Assignment, type Change, setClause, UPDATE } from '../engine/saving/update';
import { Refusal } from '../engine/session/refusal';
import type { DbColumn, DbTable, Entry, Key } from '../engine/table/db-table';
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

const SQL = rule("SQL from Kysely's sql tag", isSql);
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

/** The columns that `timestamps` fills. */
export interface Stamps {
  created?: DbColumn | undefined;
  updated?: DbColumn | undefined;
}

export class ConflictWriter {
  readonly #table: DbTable;
  readonly #conflict: Conflict;
  /** The unique keys that are watched, as far as they are known. */
  readonly #keys: readonly Key[];
  readonly #isTargeted: boolean;
  readonly #change: Change | undefined;

  constructor(table: DbTable, option: 'ignore' | Conflict, stamps: Stamps) {
    const conflict = option === 'ignore' ? {} : checkOptions(option, RULES);
    if (conflict.condition && !conflict.update) throw invalidOption('onConflict.condition needs onConflict.update.');
    this.#table = table;
    this.#conflict = conflict;
    this.#isTargeted = option !== 'ignore';
    this.#keys = this.#isTargeted ? [targetOf(table, conflict)] : [...table.uniqueKeys.values()];
    this.#change = changeOf(table, conflict, stamps);
  }

  /** Resolves to the number of rows written. With `needsIds`, each entry learns whether it was, and its id. */
  async write(entries: readonly Entry[], needsIds: boolean): Promise<number> {
    const table = this.#table;
    const change = this.#change;
    const keysOf = ({ cells }: Entry): Key[] =>
      this.#keys.filter((key) => key.length > 0 && key.every(({ place }) => !isNull(cells[place])));
    if (table.session.dialect.name === 'MySQL') {
      await merge(table, entries, { keysOf, changeOf: () => change, needsIds });
      return entries.filter(({ action }) => action !== 'skipped').length;
    }

    let written = 0;
    for (const round of change || needsIds ? roundsOf(entries, keysOf) : [entries]) {
      for (const group of change ? groupBy(round, ({ cells }) => shapeOf(cells)) : [round]) {
        const clause = (statement: Statement): string => this.#clause(statement, group[0]);
        for (const rows of insertStatements(table, group)) {
          if (!needsIds) written += Number((await sendInsert(table, rows, { clause })).numAffectedRows);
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
    if (where) pieces.push(`where ${statement.embed(where)}`);
    if (!this.#change) return `${pieces.join(' ')} do nothing`;
    const assignments = this.#change.assignments(columnsOf(table, [model]), key);
    // With nothing to set, the row still counts as updated, and its children are still written.
    const { sql: any } = table.columns.find(({ isComputed, counts }) => !isComputed && !counts) ?? table.columns[0];
    pieces.push(
      'do update',
      assignments.length > 0 ? setClause(table, statement, assignments) : `set ${any} = ${table.alias}.${any}`,
    );
    if (condition) pieces.push(`where ${statement.embed(condition)}`);
    return pieces.join(' ');
  }
}

/** Empty for a constraint of PostgreSQL that is no plain unique key. */
function targetOf(table: DbTable, { target, constraint, where }: Conflict): Key {
  const dialect = table.session.dialect.name;
  if (constraint && (target || where)) throw invalidOption('onConflict.constraint goes with neither target nor where.');
  if (constraint && dialect === 'SQLite')
    throw new CsvError('not-supported', 'SQLite cannot find a constraint by its name. Use onConflict.target.');
  if (where && dialect === 'MySQL')
    throw new CsvError('not-supported', 'MySQL has no partial indexes, so onConflict.where does not apply.');
  if (constraint) {
    const key = table.uniqueKeys.get(constraint);
    if (key || dialect === 'PostgreSQL') return key ?? [];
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
  if (update === 'all')
    return {
      condition,
      assignments: (present, key) => UPDATE.assignments(present, key).filter(([column]) => column !== created),
    };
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
