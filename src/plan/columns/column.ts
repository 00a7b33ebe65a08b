import type { Fix } from '../../core/fix';
import type { ColumnType } from '../../core/report';
import type { DecimalMark } from '../../options/read-options';

/** About the cell being read. The object is reused for the next one. */
export interface CellPlace {
  line: number;
  quoted: boolean;
  /** Under `escape: 'backslash-all'`, for a cell with escapes: its text as it is written. */
  escaped?: string;
}

// Registered, because a schema may come from the other of the ESM and CommonJS builds.
const INVALID = Symbol.for('rowmill.invalid');

/** What a cell reader returns, in place of throwing, for a cell that makes its row bad. */
export class Invalid {
  readonly [INVALID] = true;
  /** Finishes a sentence that starts with the cell, and holds none of its text. */
  readonly problem: string;
  readonly cause: unknown;
  /** The end of `problem` that names options, and is not for whoever made the file. */
  readonly advice: string;
  readonly fixes: readonly Fix[] | undefined;
  /** Tells it from the usual fault, which is that a cell is not of its column's type. */
  readonly finding: string | undefined;

  constructor(problem: string, cause?: unknown, advice = '', fixes?: readonly Fix[], finding?: string) {
    this.finding = finding;
    this.problem = problem + advice;
    this.advice = advice;
    this.fixes = fixes;
    this.cause = cause;
  }

  fixedBy(fixes: readonly Fix[]): Invalid {
    return new Invalid(this.#fault, this.cause, this.advice, fixes, this.finding);
  }

  named(finding: string): Invalid {
    return new Invalid(this.#fault, this.cause, this.advice, this.fixes, finding);
  }

  get #fault(): string {
    return this.problem.slice(0, this.problem.length - this.advice.length);
  }
}

export function isInvalid(value: unknown): value is Invalid {
  return typeof value === 'object' && value !== null && INVALID in value;
}

export type CellReader = (text: string, place: CellPlace) => unknown;

/**
 * The cells for which a row builder may skip `read`, because the result is known: every cell is its
 * text; a non-empty cell is its text; a cell that the block parsed is that number, which for
 * 'integer' is likely a small one.
 */
export type Shortcut = 'text' | 'filled-text' | 'number' | 'integer';

/** Gives a number, a time value or a boolean as 1 or 0, where `read` would give the same; NaN where it has to be asked. */
export type BytesReader = (bytes: Uint8Array, start: number, end: number) => number;

/**
 * Tells most cells of text that they are no marker, without making a string. Bit n of `lengths` is set if a marker has n
 * characters, the last bit for 31 or more; and that of `starts` if the low five bits of its first are n.
 */
export interface Sieve {
  lengths: number;
  starts: number;
}

/** How the cells of one column become values. */
export interface Reading {
  type: ColumnType;
  read: CellReader;
  shortcut?: Shortcut;
  /** Whether its type is only a guess, which a cell that does not fit overrules. */
  isInferred?: boolean;
  /** For the block's number parser. */
  decimalMark?: DecimalMark;
  /** For generated builders: reads the cells that the block's parser leaves, or those of dates and booleans. */
  readBytes?: BytesReader;
  /** Looks at each value, however it was read. */
  verify?: (value: unknown, place: CellPlace) => Invalid | undefined;
  /** Whether a cell that `nullValues` names is read as an empty one, and not simply as null. */
  readsNullAsEmpty?: boolean;
  /** Under a schema: whether an empty cell fails, and whether it gives something other than null. */
  isRequired?: boolean;
  hasDefault?: boolean;
  /** Whether that comes from a function, which may have to be waited for. */
  computesDefault?: boolean;
  /** As the file spells it, where failures are listed as issues. */
  header?: string;
}

/** Tells the cells of one column that are null. */
export interface NullTest {
  matches(text: string, place: CellPlace): boolean;
  /** Whether it may match a cell that the block's parser reads as a number. */
  mayMatchNumber: boolean;
  /** All that it matches, unless a RegExp is among that. */
  markers: readonly string[] | undefined;
}

export interface Column extends Reading {
  key: string;
  /** Its place in the file, or -1 if the file lacks it. */
  index: number;
  /** Whether its text is copied out of the block's. */
  isCopied?: boolean;
  nulls?: NullTest;
  /** For generated builders: a non-empty cell that passes it is its text. */
  sieve?: Sieve;
  /** Columns whose values make this one's, as an object under their headers. */
  parts?: Column[];
}

/** A cell, or without a key a whole row, that was refused. */
export interface Failure {
  key?: string;
  header?: string;
  text?: string;
  invalid: Invalid;
  /** The problem is another library's sentence, which may quote the cell. */
  isForeign?: boolean;
}
