import type { Escape } from '../core/report';
import type { QuoteMode } from '../options/read-options';

/** Everything that decides where records and cells begin and end. Nothing here is left to guess. */
export interface Grammar {
  delimiter: string;
  /** Undefined takes CRLF, LF and CR. */
  newline: string | undefined;
  quote: string | null;
  escape: Escape;
  quoteMode: QuoteMode;
  mergeDelimiters: boolean;
  /** Whether a byte-order mark at a record's start is dropped, as where files that each have one were joined. */
  dropsMarks: boolean;
  trim: boolean;
  skipEmptyRows: boolean;
  comment: string | RegExp | undefined;
  /** A line that closes a code fence, skipped like a comment. */
  fence: string | undefined;
  maxFieldSize: number;
  maxRowSize: number;
  maxColumns: number;
}

/** Why a record is broken. */
export interface Fault {
  code: 'unclosed-quote' | 'stray-quote' | 'field-too-large' | 'row-too-large' | 'too-many-cells';
  /** The record ran on past its first line, which points to a quote that was never closed. */
  spansLines: boolean;
}
