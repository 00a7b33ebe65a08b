import { utf8 } from '../../../core/bytes';
import { CsvError } from '../../../core/errors';
import { looseKey } from '../../../core/loose-key';
import { show, showList, showValue } from '../../../core/show';
import { invalidOption, TEXT } from '../../../options/option-rules';
import type { Column, TableName } from '../../dialects/column';
import type { Answer, Bound, Cells } from '../../dialects/connection';
import type { TableFacts } from '../../dialects/dialect';
import type { Statement } from '../../dialects/statement';
import { Refusal } from '../session/refusal';
import type { Session } from '../session/session';
import { type LossFinder, lossFinderFor } from './changes';
import { type Encoder, encoderFor } from './encode';

export interface DbColumn extends Column {
  isPrimary: boolean;
  encode: Encoder;
  lossOf: LossFinder | undefined;
}

/** Columns that together tell one row from the others. */
export type Key = readonly DbColumn[];

/** A row on its way into a table. */
export interface Entry {
  cells: Cells;
  /** At least the bytes that it takes in a statement. */
  size: number;
  /** What became of it in the last attempt to save it. */
  action?: 'created' | 'updated' | 'skipped' | undefined;
  /** The values of its primary key, where they were asked for. */
  id?: Bound[] | undefined;
  /** Whether that attempt has found a stored row with its key. Undefined if it has not looked. */
  wasFound?: boolean | undefined;
  /** Its cells with those of its keys as the database would store them, where that may differ. */
  rounded?: Cells;
}

/** What a cell takes beside its text: quotes and commas, or the longest number or converted time. */
const CELL_OVERHEAD = 80;

/** A table of the database. Only the names that its catalogue has ever enter SQL. */
export class DbTable {
  readonly session: Session;
  /** For messages. */
  readonly name: string;
  /** Quoted, with and without the schema. */
  readonly sql: string;
  readonly alias: string;
  readonly columns: readonly DbColumn[];
  readonly uniqueKeys: ReadonlyMap<string, Key>;
  /** Empty if it has none. */
  readonly primaryKey: Key;
  readonly facts: TableFacts;
  readonly #byKey = new Map<string, DbColumn>();
  /** The keys of the last row, in order, with their columns. The next row most likely has the same. */
  readonly #lastKeys: string[] = [];
  readonly #lastColumns: DbColumn[] = [];

  static async open(session: Session, table: string): Promise<DbTable> {
    const found = await DbTable.find(session, table);
    if (found) return found;
    throw invalidOption(`The database has no table ${show(table)}.`);
  }

  static async find(session: Session, table: string): Promise<DbTable | undefined> {
    const name = session.nameOf(table);
    const facts = await session.dialect.describe(name);
    return facts && new DbTable(session, name, facts);
  }

  constructor(session: Session, { name, sql }: TableName, facts: TableFacts, label = name) {
    const { dialect } = session;
    const { columns, uniqueKeys } = facts;
    this.session = session;
    this.name = label;
    this.sql = sql;
    this.alias = dialect.quote(name);
    this.facts = facts;
    const primaryNames = uniqueKeys.find(({ isPrimary }) => isPrimary)?.columns ?? [];
    this.columns = columns.map((column, place) => ({
      ...column,
      place,
      sql: dialect.quote(column.name),
      isPrimary: primaryNames.includes(column.name),
      encode: encoderFor(column, session),
      lossOf: lossFinderFor(column, session.zone, dialect.keepsText),
    }));
    for (const column of this.columns) this.#byKey.set(column.name, column);
    this.uniqueKeys = new Map(uniqueKeys.map((key) => [key.name, this.key(key.columns)]));
    this.primaryKey = this.key(primaryNames);
  }

  /** Sends a statement that inserts or updates. */
  write(statement: Statement, text: string): Promise<Answer> {
    this.session.writeCount++;
    return statement.send(text);
  }

  /** An exact match wins, then the name that the database would cut the key to. Else case, accents and punctuation are ignored. */
  find(key: string): DbColumn | undefined {
    const known = this.#byKey.get(key);
    if (known) return known;
    const fitted = this.session.dialect.definitions.columnName(key);
    const bare = looseKey(key);
    const exact = this.columns.filter(({ name }) => name === fitted);
    const [match, rival] =
      exact.length > 0 ? exact : this.columns.filter(({ name }) => bare !== '' && looseKey(name) === bare);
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
    let position = 0;
    for (const key in row) {
      const value = row[key];
      // biome-ignore lint/suspicious/noPrototypeBuiltins: V8 knows its result in such a loop, unlike that of Object.hasOwn
      if (value === undefined || !Object.prototype.hasOwnProperty.call(row, key) || ignored?.has(key)) continue;
      if (this.#lastKeys[position] !== key) {
        this.#lastColumns[position] = this.column(key);
        this.#lastKeys[position] = key;
      }
      const column = this.#lastColumns[position++];
      if (cells[column.place] !== undefined) {
        throw new CsvError('duplicate-key', `${show(key)} is the second key for the column ${show(column.name)}.`, {
          key,
        });
      }
      if (column.isComputed) throw computedColumn(key);
      const cell = column.encode(value);
      const asksForId = (cell === null || cell === '') && (column.counts || (column.isPrimary && column.hasDefault));
      if (!asksForId) cells[column.place] = cell;
      const loss = cell === null ? undefined : column.lossOf?.(value, cell);
      if (loss) this.session.changes.foresee(cells, { table: this.name, key, loss });
    }
    return cells;
  }

  /** Throws a Refusal for a row that no statement can hold, for which MySQL would close the connection. */
  sizeOf(cells: Cells): number {
    let size = CELL_OVERHEAD * cells.length;
    for (const cell of cells) if (typeof cell === 'string' || cell instanceof Uint8Array) size += 3 * cell.length;
    const maxStatementSize = this.session.dialect.limits.statementSize;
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
