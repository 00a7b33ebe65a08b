// What is known of a table's name and columns, alike for every database.

export interface TableName {
  schema: string | undefined;
  name: string;
  /** Quoted, with the schema. */
  sql: string;
}

/** How the values of a column are encoded. `datetime` has no zone, `instant` has one, `any` has no declared type. */
export type ColumnKind =
  | 'text'
  | 'integer'
  | 'number'
  | 'boolean'
  | 'date'
  | 'time'
  | 'datetime'
  | 'instant'
  | 'interval'
  | 'json'
  | 'binary'
  | 'any'
  | 'other';

export interface ValueType {
  /** For an array, that of its items. */
  kind: ColumnKind;
  /** The database's name for it. */
  type: string;
  isArray?: boolean;
}

/** A column, as the database's catalogue has it. */
export interface ColumnFacts extends ValueType {
  name: string;
  isNullable: boolean;
  /** Whether the database fills it when a row lacks it. */
  hasDefault: boolean;
  /** SQL that computes the default, where that is known. */
  defaultSql: string | undefined;
  /** Whether it is always computed from other columns. */
  isComputed: boolean;
  /** Whether its default is a number that rises with each row. */
  counts: boolean;
  /** The decimal places that it keeps of a number, or of a time's seconds, if they are limited. */
  scale?: number | undefined;
  /** SQL for an incoming value as the column would store it, where the two may differ. */
  rounded?: ((source: string) => string) | undefined;
}

export interface Column extends ColumnFacts {
  /** Its place in the table, and in the cells of a row. */
  place: number;
  /** Quoted. */
  sql: string;
}
