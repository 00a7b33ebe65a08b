import type { Column, TableName } from './column';
import type { Answer, Bound, Cells, Connection } from './connection';

/** The name under which a statement's rows can be joined, as in an upsert. */
export const INCOMING = 'excluded';
/** The column that numbers them, from 0. */
export const PLACE = 'rowmill_place';

export interface CompiledSql {
  sql: string;
  parameters: readonly unknown[];
}

/**
 * Writes rows into one statement for one table, as bound values only. Its pieces must be made in the order in which
 * they stand. This is the standard's SQL, and each dialect changes what it has to.
 */
export class Statement {
  protected readonly connection: Connection;
  protected readonly table: TableName;
  protected readonly parameters: unknown[] = [];

  constructor(connection: Connection, table: TableName) {
    this.connection = connection;
    this.table = table;
  }

  send(text: string): Promise<Answer> {
    return this.connection.execute(text, this.parameters);
  }

  /** For SQL of the caller's own. */
  embed({ sql, parameters }: CompiledSql): string {
    this.parameters.push(...parameters);
    return sql;
  }

  defaultOf(_column: Column): string {
    return 'default';
  }

  assignment(column: Column, source: string): string {
    return `${column.sql} = ${source}`;
  }

  /** The rows of an insert. */
  values(columns: readonly Column[], rows: readonly Cells[]): string {
    const spell = (cell: Bound | undefined, column: Column): string =>
      cell === undefined ? this.defaultOf(column) : this.value(cell, column);
    const spelt = rows.map((cells) => columns.map((column) => spell(cells[column.place], column)).join(', '));
    return `values (${spelt.join('), (')})`;
  }

  /** The rows as a table called INCOMING, numbered in PLACE. All have a value for each of the columns. */
  incoming(columns: readonly Column[], rows: readonly Cells[]): string {
    const sources = [PLACE, ...columns].map((_, i) => `column${i + 1}`);
    const spelt = this.numbered(columns, rows, (cell, column) => this.value(cell, column));
    return `(select ${this.named(columns, sources)} from (values (${spelt.join('), (')}))) as ${INCOMING}`;
  }

  /** Selects PLACE and `list` for each pair of an incoming row and a stored one that meets `match`. `source` is from `incoming`. */
  find(list: readonly string[], source: string, match: string): string {
    return `select ${[`${INCOMING}.${PLACE}`, ...list].join(', ')} from ${source} join ${this.table.sql} on ${match}`;
  }

  /** Changes each stored row that `match` pairs with one of these. */
  update(columns: readonly Column[], rows: readonly Cells[], match: string, setClause: () => string): string {
    return `update ${this.table.sql} ${setClause()} from ${this.incoming(columns, rows)} where ${match}`;
  }

  protected bind(value: unknown): string {
    this.parameters.push(value);
    return '?';
  }

  protected value(cell: Bound, _column: Column): string {
    return this.bind(cell);
  }

  /** A select list for INCOMING. The first source is that of PLACE. */
  protected named(columns: readonly Column[], sources: readonly string[]): string {
    return sources.map((source, i) => `${source} as ${i === 0 ? PLACE : columns[i - 1].sql}`).join(', ');
  }

  /** For each row, its number and its values. */
  protected numbered(
    columns: readonly Column[],
    rows: readonly Cells[],
    spell: (cell: Bound, column: Column) => string,
  ): string[] {
    return rows.map((cells, number) =>
      [number, ...columns.map((column) => spell(cells[column.place] as Bound, column))].join(', '),
    );
  }
}
