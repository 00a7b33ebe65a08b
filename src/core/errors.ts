import type { Explained, Fix } from './fix';

/** Why a record was quarantined. */
export type BadRowCode =
  | 'unclosed-quote'
  | 'stray-quote'
  | 'too-many-cells'
  | 'too-few-cells'
  | 'field-too-large'
  | 'row-too-large'
  | 'invalid-encoding'
  | 'invalid-value'
  | 'refused'
  | 'unknown-reference';

export type ErrorCode =
  | BadRowCode
  | 'invalid-option'
  | 'invalid-input'
  | 'not-csv'
  | 'not-splittable'
  | 'file-changed'
  | 'not-supported'
  | 'transaction-lost'
  | 'outside-root'
  | 'missing-column'
  | 'unknown-column'
  | 'ambiguous-column'
  | 'duplicate-key'
  | 'too-many-bad-rows'
  | 'late-key'
  | 'unencodable';

/** One failure of a row under a schema. A failure of the row as a whole has no key and no header. */
export interface Issue {
  key?: string;
  /** As the file spells it. */
  header?: string;
  message: string;
}

/** Where a fault is. Each field is present only where it applies. */
export interface ErrorDetails extends Explained {
  /** The physical line on which the record starts, from 1. */
  line?: number;
  /** The physical line on which it ends. */
  endLine?: number;
  /** The record's place among the data records, good and bad, from 1. In writing, the row's. */
  record?: number;
  /** The column's key. */
  key?: string;
  /** The record as written, without its line end. */
  raw?: string;
  /** Its cells, as well as they can be split. */
  cells?: string[];
  /** What a converter or a decoder threw. */
  cause?: unknown;
  /** Under a schema: every failure of the row. */
  issues?: Issue[];
}

/** A record that could not be read, as plain data. */
export interface BadRow extends ErrorDetails {
  code: BadRowCode;
  message: string;
  line: number;
  endLine: number;
  /** In an import with an `identifier`: what was to be done with the row, where its key could be read. */
  action?: 'create' | 'update';
}

/** Where a bad row comes from. */
export type Origin = Pick<BadRow, 'line' | 'endLine' | 'record' | 'raw' | 'cells'>;

// Registered globally, because the ESM and CommonJS builds each have their own class.
const BRAND = Symbol.for('rowmill.CsvError');

/** The one error class. Branch on `code`; the message is for people. */
export class CsvError extends Error {
  override readonly name = 'CsvError';
  readonly code: ErrorCode;
  declare readonly line?: number;
  declare readonly endLine?: number;
  declare readonly record?: number;
  declare readonly key?: string;
  declare readonly raw?: string;
  declare readonly cells?: string[];
  declare readonly finding?: string;
  declare readonly reason?: string;
  declare readonly fixes?: Fix[];
  declare readonly issues?: Issue[];

  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}) {
    const { cause, ...place } = details;
    super(message, cause === undefined ? undefined : { cause });
    this.code = code;
    Object.assign(this, place);
    Object.defineProperty(this, BRAND, { value: true });
  }
}

/** Like `instanceof CsvError`, but also true for errors from another copy of the package. */
export function isCsvError(error: unknown): error is CsvError {
  return typeof error === 'object' && error !== null && BRAND in error;
}

export function badRowError({ code, message, ...details }: BadRow): CsvError {
  return new CsvError(code, message, details);
}

export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}
