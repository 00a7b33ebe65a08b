import { decodeUtf8 } from '#platform';
import { CsvError } from '../../../core/errors';
import { show } from '../../../core/show';
import type { Warning } from '../../../core/warnings';
import type { RowFeed } from '../../../read/row-feed';
import type { TableName } from '../../dialects/column';
import type { Cells } from '../../dialects/connection';
import type { Content, TableFacts } from '../../dialects/dialect';
import type { AnyRow } from '../../engine/outcomes';
import { insert } from '../../engine/saving/insert';
import { PREFERRED_SIZE } from '../../engine/session/batches';
import type { Session } from '../../engine/session/session';
import { type DbColumn, DbTable, type Entry } from '../../engine/table/db-table';
import type { FileEntry } from '../file-table';
import type { ImportOptions } from '../import-options';
import { doubtsPoint } from '../row-encoder';
import { type NewColumn, planColumns } from './columns';

const PAGE_ROWS = 1000;
const TEXT: Content = { kind: 'text' };

let stageCount = 0;

/**
 * A table that `create` makes. Its types are known only after the last row, so the rows go into a temporary table of
 * text first. From there they are inserted like any others, so a second import finds them as the first has left them.
 */
export class NewTable {
  readonly stage: DbTable;
  readonly #name: TableName;
  readonly #columns: readonly NewColumn[];
  /** The stage's column that keeps the order of the rows. */
  readonly #counter: string;
  /** The columns of the identifier itself, without those of `values`. */
  readonly #identifying: readonly DbColumn[];
  readonly #doubtsPoint: boolean;
  /** The places of the columns that hold a NUL. */
  readonly #withNul = new Set<number>();
  #largestRow = 1;

  static async stage(
    session: Session,
    feed: RowFeed,
    settings: ImportOptions,
    firstRow: AnyRow | undefined,
    now: Date,
  ): Promise<NewTable> {
    const { kind, dialect, connection } = session;
    if (kind.commitsAtSchemaChange && !connection.isOwn && !connection.isDry) {
      const advice = 'Make the table first, or import outside the transaction.';
      throw new CsvError('not-supported', `${kind.name} would commit your transaction to make a table. ${advice}`);
    }
    const name = session.nameOf(settings.table);
    const columns = planColumns(session, feed, settings, firstRow, now);
    // A trial shows at once whether the table can be made. In SQLite it also takes the write lock, before any read.
    if (!kind.commitsAtSchemaChange)
      for (const trial of [`create table ${name.sql} (n integer)`, `drop table ${name.sql}`])
        await connection.execute(trial);
    const stageName = `rowmill_stage_${++stageCount}`;
    const stage = { schema: undefined, name: stageName, sql: dialect.quote(stageName) };
    const counter = dialect.quote(`${stageName}_place`);
    const definition = define(session, columns, () => TEXT, `${counter} ${dialect.definitions.counter}`);
    await connection.execute(`create temporary table ${stage.sql} ${definition}`);
    session.cleanUpWith(`${dialect.definitions.dropTemporary} ${stage.sql}`);
    const facts = (await dialect.describe(stage)) as TableFacts;
    // The rows and their callbacks are not to know of the counter.
    const shown = {
      ...facts,
      columns: facts.columns.slice(0, -1),
      uniqueKeys: facts.uniqueKeys.filter(({ isPrimary }) => !isPrimary),
    };
    const table = new DbTable(session, stage, shown, name.name);
    return new NewTable(table, name, columns, counter, settings, doubtsPoint(feed));
  }

  private constructor(
    stage: DbTable,
    name: TableName,
    columns: NewColumn[],
    counter: string,
    { identifier }: ImportOptions,
    pointIsInDoubt: boolean,
  ) {
    this.#doubtsPoint = pointIsInDoubt;
    this.stage = stage;
    this.#name = name;
    this.#columns = columns;
    this.#counter = counter;
    this.#identifying = typeof identifier === 'function' ? [] : stage.key(identifier ?? []);
  }

  add(row: AnyRow, { cells, keys, size, trace }: FileEntry): void {
    for (const key of Object.keys(row)) {
      const column = this.stage.find(key);
      if (!column) continue;
      const { tally, respell, missed } = this.#columns[column.place];
      const value = row[key];
      const isText = typeof value === 'string' && value !== '';
      tally.add(isText && respell ? respell(value) : value);
      if (isText) missed?.add(value, trace.line);
      if (isText && value.includes('\0')) this.#withNul.add(column.place);
    }
    // Rows that have no identifier must not clash in its index.
    if (keys.length === 0) for (const { place } of this.#identifying) cells[place] = null;
    this.#largestRow = Math.max(this.#largestRow, size);
  }

  /** The type of each column, by its name. */
  types(): Map<string, string> {
    const { session } = this.stage;
    return new Map(
      this.#columns.map((column) => [column.name, typeOf(session, this.#columns, column, column.tally.content)]),
    );
  }

  /** For the columns that a stated spelling would have given a type. */
  warnings(): Warning[] {
    return this.#columns.flatMap(
      ({ name, tally, missed }) => (tally.content.kind === 'text' && missed?.warning(name, this.#doubtsPoint)) || [],
    );
  }

  async make(): Promise<void> {
    const { session } = this.stage;
    const name = this.#name;
    await session.changeSchema(
      `create table ${name.sql} ${define(session, this.#columns, ({ tally }) => tally.content)}`,
    );
    try {
      await this.#fill(new DbTable(session, name, (await session.dialect.describe(name)) as TableFacts));
    } catch (error) {
      if (session.kind.commitsAtSchemaChange)
        await session.connection.execute(`drop table ${name.sql}`).catch(() => {});
      throw error;
    }
  }

  async #fill(table: DbTable): Promise<void> {
    const { session, sql, columns } = this.stage;
    const { asBytes = String } = session.dialect.definitions;
    const sources = columns.map(
      ({ sql: name, place }) => `${this.#withNul.has(place) ? asBytes(name) : name} as value${place}`,
    );
    const list = [`${this.#counter} as place`, ...sources];
    const pageRows = Math.min(PAGE_ROWS, Math.ceil(PREFERRED_SIZE / this.#largestRow));
    const readers = this.#columns.map(readerOf);
    for (let last = 0; ; ) {
      const page = `where ${this.#counter} > ${last} order by ${this.#counter} limit ${pageRows}`;
      const rows = await session.connection.query(`select ${list.join(', ')} from ${sql} ${page}`);
      if (rows.length === 0) return;
      last = Number(rows[rows.length - 1].place);
      const entriesOf = (some: AnyRow[]): Entry[] =>
        some.map((row) => {
          const cells: Cells = table.columns.map(({ place, encode }) =>
            encode(row[`value${place}`] && readers[place](row[`value${place}`])),
          );
          return { cells, size: table.sizeOf(cells) };
        });
      await session.saveEach(
        rows,
        (some) => insert(table, entriesOf(some), false),
        (_row, refusal) => {
          const { message, ...details } = refusal.describe(`A row does not fit the new table ${show(table.name)}`);
          throw new CsvError('not-supported', `${message} Make the table yourself.`, {
            key: details.key,
            cause: details.cause,
          });
        },
      );
    }
  }
}

/** Gives a column's value from what the stage holds of it. A column that is text keeps the file's spelling. */
function readerOf({ tally, respell }: NewColumn): (staged: string) => unknown {
  if (tally.content.kind === 'text')
    return (staged) => (typeof staged === 'string' ? staged : decodeUtf8(new Uint8Array(staged)));
  return tally.hasDates ? (staged) => new Date(staged) : (respell ?? String);
}

function typeOf({ dialect }: Session, columns: readonly NewColumn[], { isKey }: NewColumn, content: Content): string {
  return dialect.definitions.typeOf(content, isKey ? columns.filter((column) => column.isKey).length : undefined);
}

/** What follows the table's name in `create table`. */
function define(
  session: Session,
  columns: readonly NewColumn[],
  contentOf: (column: NewColumn) => Content,
  ...more: string[]
): string {
  const { quote, definitions } = session.dialect;
  const key = columns.filter(({ isKey }) => isKey).map(({ name }) => quote(name));
  const parts = [
    ...columns.map((column) => `${quote(column.name)} ${typeOf(session, columns, column, contentOf(column))}`),
    ...more,
    ...(key.length > 0 ? [`unique (${key.join(', ')})`] : []),
  ];
  return `(${parts.join(', ')}) ${definitions.options}`;
}
