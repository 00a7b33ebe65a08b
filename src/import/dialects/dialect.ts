/** How the values of a column are encoded. `datetime` has no zone, `instant` has one, `any` has no declared type. */
export type ColumnKind =
  | 'text'
  | 'integer'
  | 'number'
  | 'boolean'
  | 'date'
  | 'datetime'
  | 'instant'
  | 'json'
  | 'binary'
  | 'array'
  | 'any'
  | 'other';

/** A column, as the database's catalogue has it. */
export interface ColumnFacts {
  name: string;
  kind: ColumnKind;
  isNullable: boolean;
  /** Whether the database fills it when a row lacks it. */
  hasDefault: boolean;
  /** SQL that computes the default, where that is known. */
  defaultSql: string | undefined;
  /** Whether it is always computed from other columns. */
  isComputed: boolean;
  /** Whether its default is a number that rises with each row. */
  counts: boolean;
  /** PostgreSQL: its type without a length, since a cast to one would cut text short in silence. */
  type?: string;
  /** PostgreSQL: whether a list of its values can be bound as an array of `type`. */
  hasArrayType?: boolean;
}

export interface KeyFacts {
  name: string;
  isPrimary: boolean;
  columns: string[];
}

export interface TableFacts {
  columns: ColumnFacts[];
  /** Those on plain columns and all rows. */
  uniqueKeys: KeyFacts[];
  hasTriggers: boolean;
}

export interface TableName {
  schema: string | undefined;
  name: string;
  /** Quoted, with the schema. */
  sql: string;
}

// biome-ignore lint/suspicious/noExplicitAny: each query knows what it selects
export type ResultRow = Record<string, any>;
export type Query = (sql: string, parameters?: readonly unknown[]) => Promise<ResultRow[]>;

/** What a connection needs before an import, and after it. */
export interface Preparation {
  maxStatementSize?: number;
  /** The step between two automatic ids. */
  idStep?: number;
  restore?: () => Promise<unknown>;
}

export interface Dialect {
  name: 'PostgreSQL' | 'MySQL' | 'SQLite';
  maxParameters: number;
  quote(name: string): string;
  prepare?(query: Query): Promise<Preparation>;
  /** Undefined if there is no such table. */
  describe(query: Query, table: TableName): Promise<TableFacts | undefined>;
  /** Whether a row's values are to blame, and not the statement, the server or the connection. */
  isRefusal(error: Record<string, unknown>): boolean;
}

export function doubleQuoted(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** From a row for each column of each key, in order. A key with an expression in it is left out. */
export function gatherKeys(parts: readonly { key: string; isPrimary: boolean; column: string | null }[]): KeyFacts[] {
  const keys = new Map<string, KeyFacts>();
  for (const { key, isPrimary, column } of parts) {
    keys.set(key, { name: key, isPrimary, columns: [...(keys.get(key)?.columns ?? []), column as string] });
  }
  return [...keys.values()].filter(({ columns }) => columns.every(Boolean));
}
