import type { BadRow } from './errors';

import type { Warning } from './warnings';

export type Escape = 'double' | 'backslash' | 'backslash-all';
export type ConverterName = 'string' | 'number' | 'integer' | 'bigint' | 'boolean' | 'date' | 'json' | 'percent';

/** What a column holds. `'custom'` is the result of a converter function. */
export type ColumnType = ConverterName | 'decimal' | 'enum' | 'rest' | 'custom';

/** What was stated or guessed about a file. */
export interface Sniffed {
  /** In lower case, such as `'utf-8'` or `'windows-1252'`. */
  encoding: string;
  /** Whether the file starts with a byte-order mark. */
  bom: boolean;
  delimiter: string;
  quote: string | null;
  escape: Escape;
  /** The stated line end, or else the first one in the file. */
  newline: string;
  /** Present only where a run of delimiters counts as one. */
  mergeDelimiters?: boolean;
  /** The physical lines above the table. */
  skipLines: number;
  /** The header cells as the file spells them. */
  headers: string[];
  /** The keys of the rows' cells, in the file's order. */
  keys: string[];
  /** The type under each key. */
  types: Record<string, ColumnType>;
}

/** The state of a read. It is updated in place, and complete once reading ends. */
export interface Report extends Sniffed {
  /** Which scanner reads the file. */
  engine: 'wasm' | 'js';
  /** The physical lines that were left out above the table: the first 100, each cut at 1 KiB. */
  preamble: string[];
  /** The records that were left out as its footer, up to the same limit. */
  footer: string[];
  /** The physical line on which each part starts. The last two are set also where their lines were kept. */
  starts: { header?: number; data?: number; footer?: number; nextTable?: number };
  /** Good rows read so far. */
  rows: number;
  /** Chunks handed out by `chunks` or `eachChunk`. */
  chunks: number;
  /** Bytes taken from the source so far, before unpacking and decoding. */
  bytes: number;
  /** The source's size, where it is known. */
  totalBytes: number | undefined;
  durationMs: number;
  badRowCount: number;
  /** Filled under `onBadRow: 'collect'`. */
  badRows: BadRow[];
  warnings: Warning[];
}

export const MAX_REPORTED_LINES = 100;

/** The report before anything is read. */
export function emptyReport(
  stated: Partial<Pick<Sniffed, 'delimiter' | 'quote' | 'escape' | 'newline' | 'skipLines'>>,
  engine: Report['engine'],
  warnings: Warning[],
): Report {
  return {
    encoding: 'utf-8',
    bom: false,
    delimiter: stated.delimiter ?? ',',
    quote: stated.quote === undefined ? '"' : stated.quote,
    escape: stated.escape ?? 'double',
    newline: stated.newline ?? '\n',
    skipLines: stated.skipLines ?? 0,
    headers: [],
    keys: [],
    types: {},
    engine,
    preamble: [],
    footer: [],
    starts: {},
    rows: 0,
    chunks: 0,
    bytes: 0,
    totalBytes: undefined,
    durationMs: 0,
    badRowCount: 0,
    badRows: [],
    warnings,
  };
}
