// What an import needs of a database. All SQL that differs between databases stands behind these interfaces.

import type { Column, ColumnFacts, TableName, ValueType } from './column';
import type { Bound, Cells, Connection } from './connection';
import type { Statement } from './statement';

export interface KeyFacts {
  name: string;
  isPrimary: boolean;
  columns: string[];
}

/** Rows that are gathered one by one for a load, and held as nothing but its bytes. */
export interface Parcel {
  readonly count: number;
  readonly size: number;
  /** Adds nothing and returns false if the row has other columns. */
  add(cells: Cells): boolean;
  /** Rows that would be stored as the added ones would. Not to be called after a load that wrote them all. */
  unpack(width: number): Cells[];
  /** Calls `onSent` once the server has the rows. Resolves to whether all were written; if not, take it back. */
  load(onSent: () => void): Promise<boolean>;
}

export interface TableFacts {
  columns: ColumnFacts[];
  /** Those on plain columns and all rows. */
  uniqueKeys: KeyFacts[];
  /** Whether a trigger may fill or change a new row. */
  hasTriggers: boolean;
  /** Whether a trigger, a rule or a view may drop a write, or do it elsewhere. */
  mayDivert: boolean;
  /** Whether it has a foreign key to its own rows. */
  refersToItself: boolean;
  /** Whether row security applies to this user. */
  hasPolicies: boolean;
  /** `probes` promises that the statement joins each incoming row to at most one stored row, by a unique key. */
  statement(probes?: boolean): Statement;
  /** Finds out whether rows can be loaded, which is faster than a statement. That takes a few round trips. */
  tryLoading?(columns: readonly Column[]): Promise<void>;
  /** Undefined unless `tryLoading` has succeeded, and rows of these columns can be loaded. */
  parcel?(columns: readonly Column[]): Parcel | undefined;
  /** Has `insert` write the rows, and keeps automatic ids ahead of those that rows bring. It may fill some in. */
  counting?<Result>(rows: readonly Cells[], insert: (rows: readonly Cells[]) => Promise<Result>): Promise<Result>;
}

/** How the values of one type are bound. */
export interface Spelling {
  number(value: number): Bound;
  /** For the digits of a whole number, in a column of integers, booleans or no type. */
  integer(digits: string): Bound;
  /** For text in a column of other numbers. Undefined if the database could misread it. */
  numeral(text: string): Bound | undefined;
  bytes(bytes: Uint8Array): Bound;
  /** Refuses text that the database would misread, in a column of text, JSON or another kind that is not checked. */
  checkText?: ((text: string) => void) | undefined;
  /** For an array, or the text of one. */
  array?(value: string | readonly unknown[], encodeItem: (item: unknown) => Bound): Bound;
}

/** What all values of a new table's column are. `fitsDouble` says that a double or an integer of 64 bits keeps each. */
export type Content =
  | { kind: 'text' | 'integer' | 'double' | 'boolean' | 'date' | 'datetime' | 'instant' | 'json' }
  | { kind: 'decimal'; wholeDigits: number; scale: number; fitsDouble: boolean };

/** How tables are made. */
export interface Definitions {
  /** `keyWidth` is the number of columns in the unique key, if this is one of them. */
  typeOf(content: Content, keyWidth: number | undefined): string;
  /** The type of a column that numbers the rows in the order in which they come. */
  counter: string;
  /** What follows the list of columns. */
  options: string;
  dropTemporary: string;
  /** SQL that selects a column of text as bytes, where a driver may cut text short. */
  asBytes?(source: string): string;
  /** The nearest name that a column can have. */
  columnName(key: string): string;
}

/** A database, as one connection to it has found it. */
export interface Dialect {
  limits: { parameters: number; joinedRows: number; statementSize: number };
  /** Whether a column of moments reads the zone in a value's text. */
  readsZones: boolean;
  /** Whether a type converts nothing but numbers, so that a date stays the text that it was. */
  keepsText: boolean;
  /** Whether an insert can return its rows. */
  hasReturning: boolean;
  /** Without `returning`: the step between the automatic ids of one statement, if they are sure to be consecutive. */
  idStep?: number | undefined;
  /** Whether it has `on conflict`, and partial indexes with it. */
  hasUpserts: boolean;
  /** Whether a unique key can be found by its name. */
  namesKeys: boolean;
  /** Ends a query that has to see the latest rows, and not those from when the transaction began. */
  latestRead?: string;
  definitions: Definitions;

  quote(name: string): string;
  /** Undefined if there is no such table. */
  describe(table: TableName): Promise<TableFacts | undefined>;
  spelling(type: ValueType, refuse: (problem: string) => never): Spelling;
  /** SQL for a value in a form that can be bound again. Drivers would round large integers, and shift times. */
  exactly(column: ColumnFacts, source: string): string;
  /** Whether a row's values are to blame, and not the statement, the server or the connection. */
  isRefusal(error: Record<string, unknown>): boolean;
  /** Whether a row was refused for a key that another transaction may just have stored. */
  isDuplicate?(error: Record<string, unknown>): boolean;
  /** Whether a row was refused for a foreign key that leads to no row. */
  lacksParent(error: Record<string, unknown>): boolean;
  /** A number that rises with each row that the transaction writes, to any table. Needed where tables may divert. */
  countWrites?(): Promise<number>;
  /** Runs statements that have no parameters, in fewer round trips than one each if it can. */
  run?(statements: readonly string[]): Promise<unknown>;
  /** Called last in the transaction, to leave the connection as it was. `keeps` tells whether its writes are to stay. */
  close?(keeps: boolean): Promise<unknown>;
}

export interface DatabaseKind {
  /** For messages. */
  name: string;
  /** Whether a change of the schema ends the transaction. */
  commitsAtSchemaChange: boolean;
  /** For the value with this number, from 1. */
  placeholder(number: number): string;
  /** Asks the server, which alone knows. It leaves the connection as it was. */
  isInTransaction(execute: Connection['execute']): Promise<boolean>;
  /** Whether any query on this connection opens a transaction, as in MySQL without autocommit. */
  beginsByItself?(execute: Connection['execute']): Promise<boolean>;
  open(connection: Connection): Promise<Dialect>;
}
