import type { OperationNode, SelectQueryNode, TableNode } from 'kysely';
import { utf8 } from '../../../core/bytes';
import { CsvError } from '../../../core/errors';
import { looseKey } from '../../../core/loose-key';
import { show, showList, showValue } from '../../../core/show';
import { invalidOption, TEXT } from '../../../options/option-rules';
import type { ColumnFacts, TableFacts, TableName } from '../../dialects/dialect';
import { Refusal } from '../session/refusal';
import type { Session } from '../session/session';
import { type Bound, type Encoder, encoderFor } from './encode';

export interface DbColumn extends ColumnFacts {
  /** Its place in the table, and in the cells of a row. */
  place: number;
  /** Quoted. */
  sql: string;
  isPrimary: boolean;
  encode: Encoder;
}

/** Columns that together tell one row from the others. */
export type Key = readonly DbColumn[];

/** A row's values by the place of their columns; undefined where it has none, which means the default. */
export type Cells = (Bound | undefined)[];

/** A row on its way into a table. */
export interface Entry {
  cells: Cells;
  /** At least the bytes that it takes in a statement. */
  size: number;
  /** What became of it in the last attempt to save it. */
  action?: 'created' | 'updated' | 'skipped';
  /** The values of its primary key, where they were asked for. */
  id?: Bound[];
}

/** What a cell takes beside its text: quotes and commas, or the longest number or converted time. */
const CELL_OVERHEAD = 80;

/** A table of the database. Only the names that its catalogue has ever enter SQL. */
export class DbTable {
  readonly session: Session;
  readonly name: string;
  /** Quoted, with and without the schema. */
  readonly sql: string;
  readonly alias: string;
  readonly columns: readonly DbColumn[];
  readonly uniqueKeys: ReadonlyMap<string, Key>;
  /** Empty if it has none. */
  readonly primaryKey: Key;
  readonly hasTriggers: boolean;
  readonly #byKey = new Map<string, DbColumn>();

  static async open(session: Session, table: string): Promise<DbTable> {
    const name = tableName(session, table);
    const facts = await session.dialect.describe(session.query, name);
    if (!facts) throw invalidOption(`The database has no table ${show(table)}.`);
    return new DbTable(session, name, facts);
  }

  private constructor(session: Session, { name, sql }: TableName, { columns, uniqueKeys, hasTriggers }: TableFacts) {
    const { dialect } = session;
    this.session = session;
    this.name = name;
    this.sql = sql;
    this.alias = dialect.quote(name);
    this.hasTriggers = hasTriggers;
    const primaryNames = uniqueKeys.find(({ isPrimary }) => isPrimary)?.columns ?? [];
    this.columns = columns.map((facts, place) => ({
      ...facts,
      place,
      sql: dialect.quote(facts.name),
      isPrimary: primaryNames.includes(facts.name),
      encode: encoderFor(facts, dialect),
    }));
    for (const column of this.columns) this.#byKey.set(column.name, column);
    this.uniqueKeys = new Map(uniqueKeys.map((key) => [key.name, this.key(key.columns)]));
    this.primaryKey = this.key(primaryNames);
  }

  /** An exact match wins. Otherwise case, accents, spaces and punctuation are ignored. */
  find(key: string): DbColumn | undefined {
    const known = this.#byKey.get(key);
    if (known) return known;
    const bare = looseKey(key);
    const [match, rival] = this.columns.filter(({ name }) => bare !== '' && looseKey(name) === bare);
    if (rival) {
      const message = `${show(key)} could mean the column ${show(match.name)} or ${show(rival.name)} of the table ${show(this.name)}.`;
      throw new CsvError('ambiguous-column', message, { key });
    }
    if (match) this.#byKey.set(key, match);
    return match;
  }

  column(key: string): DbColumn {
    const column = this.find(key);
    if (column) return column;
    throw this.unknownColumns([key]);
  }

  key(names: string | readonly string[]): Key {
    return [names].flat().map((name) => this.column(name));
  }

  /** Like `key`, for names from an option, which is to blame if there is no such column. */
  optionKey(names: string | readonly string[], option: string): Key {
    const unknown = [names].flat().find((name) => !this.find(name));
    if (unknown === undefined) return this.key(names);
    throw invalidOption(`${option} names ${show(unknown)}, which is no column of the table ${show(this.name)}.`);
  }

  unknownColumns(keys: readonly string[]): CsvError {
    const known = showList(this.columns.map(({ name }) => name));
    const message = `The table ${show(this.name)} has no column ${showList(keys)}. It has ${known}.`;
    return new CsvError('unknown-column', message, { key: keys[0] });
  }

  requirePrimaryKey(purpose: string): Key {
    if (this.primaryKey.length > 0) return this.primaryKey;
    throw new CsvError('not-supported', `${purpose} needs a primary key, and the table ${show(this.name)} has none.`);
  }

  /** Throws a Refusal for a value that cannot be stored. The keys in `ignored` are no columns. */
  encode(row: Readonly<Record<string, unknown>>, ignored?: ReadonlySet<string>): Cells {
    const cells: Cells = new Array(this.columns.length);
    for (const key of Object.keys(row)) {
      const value = row[key];
      if (value === undefined || ignored?.has(key)) continue;
      const column = this.#byKey.get(key) ?? this.column(key);
      if (cells[column.place] !== undefined) {
        throw new CsvError('duplicate-key', `${show(key)} is the second key for the column ${show(column.name)}.`, {
          key,
        });
      }
      if (column.isComputed) throw computedColumn(key);
      const cell = column.encode(value);
      const asksForId = (cell === null || cell === '') && (column.counts || (column.isPrimary && column.hasDefault));
      if (!asksForId) cells[column.place] = cell;
    }
    return cells;
  }

  /** Throws a Refusal for a row that no statement can hold, for which MySQL would close the connection. */
  sizeOf(cells: Cells): number {
    let size = CELL_OVERHEAD * cells.length;
    for (const cell of cells) if (typeof cell === 'string' || cell instanceof Uint8Array) size += 3 * cell.length;
    const { maxStatementSize } = this.session;
    if (size < maxStatementSize / 2) return size;
    const exact = cells.reduce<number>((sum, cell) => sum + 2 * CELL_OVERHEAD + escapedSize(cell), 1024);
    if (exact < maxStatementSize) return size;
    throw new Refusal(
      'refused',
      `the row is larger than the ${maxStatementSize} bytes that the database takes at once`,
    );
  }
}

export function computedColumn(key: string): CsvError {
  return new CsvError('unknown-column', `The database computes the column ${show(key)} itself. Leave it out.`, { key });
}

export function checkTableName(table: unknown): asserts table is string {
  if (!TEXT.accepts(table)) throw invalidOption(`The table must be given by its name, not ${showValue(table)}.`);
}

function escapedSize(cell: Bound | undefined): number {
  if (cell instanceof Uint8Array) return 2 * cell.length;
  return typeof cell === 'string' ? utf8(cell).length + cell.length - cell.replace(/[\p{Cc}'"\\]/gu, '').length : 0;
}

/** As Kysely itself would name it, so with `withSchema` and naming plugins applied. */
function tableName({ db, dialect }: Session, table: string): TableName {
  const { from } = db.selectFrom(table).selectAll().compile().query as SelectQueryNode;
  const node = from?.froms[0] as OperationNode;
  if (node.kind !== 'TableNode') throw invalidOption(`${show(table)} is not the name of a table.`);
  const { schema, identifier } = (node as TableNode).table;
  const sql = [schema ?? [], identifier].flat().map(({ name }) => dialect.quote(name));
  return { schema: schema?.name, name: identifier.name, sql: sql.join('.') };
}
