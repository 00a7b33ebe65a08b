// Writes rows into SQL, as bound values only.
import { type Expression, sql } from 'kysely';
import { PREFERRED_SIZE } from '../session/batches';
import type { Cells, DbColumn, DbTable, Entry, Key } from '../table/db-table';
import { arrayLiteral, type Bound, hex, UtcTime } from '../table/encode';

/** SQL of the caller's own, made with Kysely's `sql` tag or its expression builder. */
export type Sql = Expression<unknown>;

/** The name under which a statement's rows can be joined, as in an upsert. */
export const INCOMING = 'excluded';
/** The column that numbers them, from 0. */
export const PLACE = 'rowmill_place';

/** Left free for the caller's own SQL. */
const SPARE_PARAMETERS = 500;

/** MySQL joins rows as a union, which takes stack for each. */
const MAX_UNION_ROWS = 1000;

export function isSql(value: unknown): value is Sql {
  return typeof (value as Sql | undefined)?.toOperationNode === 'function';
}

/** Collects the parameters of one statement. Its pieces must be made in the order in which they stand. */
export class Statement {
  readonly parameters: unknown[] = [];
  readonly #table: DbTable;
  readonly #isNumbered: boolean;

  constructor(table: DbTable) {
    this.#table = table;
    this.#isNumbered = table.session.dialect.name === 'PostgreSQL';
  }

  bind(value: Bound): string {
    if (typeof value === 'object' && value !== null) {
      if (value instanceof UtcTime) return `convert_tz(${this.bind(value.text)}, '+00:00', @@session.time_zone)`;
      // Older drivers for MySQL know bytes only as a Buffer.
      if (this.#table.session.dialect.name === 'MySQL') return `unhex(${this.bind(hex(value))})`;
    }
    const count = this.parameters.push(value);
    return this.#isNumbered ? `$${count}` : '?';
  }

  embed(expression: Sql): string {
    const compiled = sql`(${expression})`.compile(this.#table.session.db);
    const before = this.parameters.length;
    this.parameters.push(...compiled.parameters);
    if (!this.#isNumbered) return compiled.sql;
    return compiled.sql.replace(/'[^']*'|"[^"]*"|\$(\d+)/g, (text, number) =>
      number ? `$${before + Number(number)}` : text,
    );
  }

  /** The rows of an insert. */
  values(columns: readonly DbColumn[], rows: readonly Cells[]): string {
    const isComplete = (cells: Cells): boolean => columns.every(({ place }) => cells[place] !== undefined);
    if (this.#isNumbered && rows.every(isComplete)) return `select ${this.#arrays(columns, rows).join(', ')}`;
    const spell = (cells: Cells): string =>
      columns
        .map((column) =>
          cells[column.place] === undefined ? defaultOf(this.#table, column) : this.bind(cells[column.place] as Bound),
        )
        .join(', ');
    return `values ${rows.map((cells) => `(${spell(cells)})`).join(', ')}`;
  }

  /** The rows as a table called INCOMING, numbered in PLACE. All have a value for each of the columns. */
  incoming(columns: readonly DbColumn[], rows: readonly Cells[]): string {
    const named = (sources: readonly string[]): string =>
      sources.map((source, i) => `${source} as ${i === 0 ? PLACE : columns[i - 1].sql}`).join(', ');
    const spell = (cells: Cells, number: number): string =>
      [number, ...columns.map(({ place }) => this.bind(cells[place] as Bound))].join(', ');

    if (this.#isNumbered)
      return `(select ${named([`generate_series(0, ${rows.length - 1})`, ...this.#arrays(columns, rows)])}) as ${INCOMING}`;
    if (this.#table.session.dialect.name === 'SQLite') {
      const sources = [PLACE, ...columns].map((_, i) => `column${i + 1}`);
      return `(select ${named(sources)} from (values (${rows.map(spell).join('), (')}))) as ${INCOMING}`;
    }
    // The empty first part gives text the collation of its column, without which the two could not be compared.
    const model = named(['0', ...columns.map((column) => (column.kind === 'text' ? column.sql : 'null'))]);
    return `(select ${model} from ${this.#table.sql} where false union all select ${rows.map(spell).join(' union all select ')}) as ${INCOMING}`;
  }

  /** PostgreSQL: one array for each column, so that the statement stays short however many rows it holds. */
  #arrays(columns: readonly DbColumn[], rows: readonly Cells[]): string[] {
    return columns.map(({ place, type, hasArrayType }) => {
      const array = this.bind(arrayLiteral(rows.map((cells) => cells[place])));
      return hasArrayType ? `unnest(${array}::${type}[])` : `unnest(${array}::text[])::${type}`;
    });
  }
}

/** SQLite has no such keyword, so the default is spelt out. */
export function defaultOf({ session }: DbTable, column: DbColumn): string {
  return session.dialect.name === 'SQLite' ? (column.defaultSql ?? 'null') : 'default';
}

/** The columns that any of the rows has. */
export function columnsOf(table: DbTable, entries: readonly Entry[]): DbColumn[] {
  return table.columns.filter(({ place }) => entries.some(({ cells }) => cells[place] !== undefined));
}

/** The condition under which a stored row has an incoming one's key. `model` is null wherever they all are. */
export function sameKey(table: DbTable, key: Key, model: Cells): string {
  const tests = key.map(
    ({ place, sql: name }) => `${table.alias}.${name} ${isNull(model[place]) ? 'is null' : `= ${INCOMING}.${name}`}`,
  );
  return tests.join(' and ');
}

export function isNull(cell: Bound | undefined): cell is null | undefined {
  return cell === null || cell === undefined;
}

/** Cuts rows of `width` values into what one statement can hold. */
export function* statementsOf<Item extends Entry>(
  { session }: DbTable,
  entries: readonly Item[],
  width: number,
  { areJoined = false } = {},
): Generator<Item[]> {
  const { maxParameters, name } = session.dialect;
  const bindable = Math.floor((maxParameters - SPARE_PARAMETERS) / Math.max(width, 1));
  const maxRows = areJoined && name === 'MySQL' ? Math.min(bindable, MAX_UNION_ROWS) : bindable;
  const maxSize = Math.min(PREFERRED_SIZE, session.maxStatementSize * 0.9);
  for (let start = 0, end = 0; start < entries.length; start = end) {
    let size = entries[end++].size;
    while (end < entries.length && end - start < maxRows && size + entries[end].size <= maxSize)
      size += entries[end++].size;
    yield entries.slice(start, end);
  }
}

export function groupBy<Item>(items: Iterable<Item>, labelOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<unknown, Item[]>();
  for (const item of items) {
    const label = labelOf(item);
    if (!groups.get(label)?.push(item)) groups.set(label, [item]);
  }
  return [...groups.values()];
}

/** The same for rows that have values in the same columns. */
export function shapeOf(cells: Cells): string {
  let shape = '';
  for (let place = 0; place < cells.length; place++) if (cells[place] === undefined) shape += `${place},`;
  return shape;
}
