// What a read of a whole file has settled, as plain JSON, so that a read of a part of it does not guess again.
import type { Sniffed } from '../core/report';
import type { ReadOptions } from '../options/read-options';

/** The top of a table, and its width. */
export interface TableShape {
  /** The records that are read as the header. */
  headerRows: number;
  /** Where there is no header to take keys from: how many are made. */
  columns?: number;
  /** The names that a comment above the table gives its columns, where it has no header. */
  names?: string[];
  /** Whether the header lacks a cell for the first column. */
  hasRowNames?: boolean;
  /** Under `missingCells: 'auto'`: the fewest cells from which a row is filled. */
  leastWidth?: number;
}

/** How a table ends. Each number is a physical line. A field is set once, so that it says the same however far a read has got. */
export interface TableEnd {
  footerFrom?: number;
  /** The records that the footer has, for the `skipFooter` that leaves it out. */
  footerCount?: number;
  /** Whether all of the footer is left out. If not, its `notes` still are. */
  skipsFooter?: boolean;
  notes?: number[];
  /** Where this table's footer starts if the next table is read as more rows. `footerFrom` is then the end of the file's. */
  firstFooterFrom?: number;
  /** Where the next table starts, with its title, and whether reading stops there. */
  nextTableFrom?: number;
  stopsAtNextTable?: boolean;
}

/** The plain side of a `TablePlan`. A field with a `?` is there only where more was found than the options say. */
export interface StoredPlan extends Pick<Sniffed, 'encoding' | 'delimiter' | 'quote' | 'escape' | 'skipLines'> {
  /** The line that closes a code fence around the table. */
  fence?: string;
  mergeDelimiters?: boolean;
  isEncodingGuessed?: boolean;
  shape?: TableShape;
  tableEnd?: TableEnd;
}

/** What a read of one stretch of a file is told by an earlier read of the whole. */
export interface Stretch {
  readonly stored: StoredPlan;
  /** Whether the stored `tableEnd`, or its absence, is final. Else the last stretch finds the end out. */
  readonly knowsEnd: boolean;
  /** Whether the stored quote was a guess, which may still be doubted. */
  readonly isQuoteGuessed: boolean;
  readonly isFirst: boolean;
  readonly isLast: boolean;
}

/** The options, with the stored dialect stated in them. */
export function withStoredDialect(options: ReadOptions, stored: StoredPlan): ReadOptions {
  const { encoding, delimiter, quote, escape: style, mergeDelimiters, skipLines } = stored;
  return {
    ...options,
    // To state UTF-8 would make bad rows of the stray bytes that the whole file's reader mends.
    encoding: encoding === 'utf-8' ? options.encoding : encoding,
    delimiter,
    quote,
    escape: style,
    mergeDelimiters,
    skipLines,
    // `skipLines` leads to the table, and its end has been found.
    table: options.table && 1,
  };
}
