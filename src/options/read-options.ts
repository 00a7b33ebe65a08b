import type { BadRow } from '../core/errors';
import type { ConverterName, Escape, Report } from '../core/report';
import type { Warning } from '../core/warnings';
import type { Schema, StandardSchema } from './schema-protocol';

/** A value that inference can give. */
export type Cell = string | number | boolean | Date | null;

export type QuoteMode = 'standard' | 'strict' | 'lenient';
export type DecimalMark = '.' | ',';

export interface ConverterContext {
  key: string;
  /** The column's place in the file, from 0. */
  index: number;
  /** The physical line on which the record starts. */
  line: number;
  quoted: boolean;
  /** The cell's text before any converter. */
  raw: string;
}

export type ConverterFunction<Value = string> = (value: Value, context: ConverterContext) => unknown;

/**
 * A named converter, a function, or a list in which each gets the result of the one before. `'auto'` reads each cell by
 * itself: as a number or a boolean where nothing is lost, as `null` if it is empty, else as text.
 */
export type Converter =
  | ConverterName
  | 'auto'
  | ConverterFunction
  // biome-ignore lint/suspicious/noExplicitAny: only the caller knows what the step before returns
  | readonly (ConverterName | 'auto' | ConverterFunction<any>)[];

export interface InferOptions {
  /** Infer the types of these columns alone. */
  only?: readonly string[];
  /** Leave these columns as strings. */
  except?: readonly string[];
  /** Turn a column of dates in one spelling into `Date`s. Default: `false`. */
  dates?: boolean;
  /** Turn a column in one currency, or of percentages, into numbers: `45%` is 0.45. Default: `false`. */
  amounts?: boolean;
  /** Among numbers, dates or booleans, read `NA`, `NULL`, `-` and their like as `null`, and `NaN` and `inf` as those numbers. */
  placeholders?: boolean;
}

export type NullMarkers = readonly string[] | RegExp;

export interface ReadOptions {
  /** Any non-empty string. Default: `'auto'`, which honours a `sep=` line and otherwise guesses. */
  delimiter?: string;
  /** Any non-empty string. Default: `'auto'`, which takes CRLF, LF and CR, mixed too. */
  newline?: string;
  /** One character, or `null` for none. Default: `'auto'`, which is `"`, or `'` where that clearly wraps cells. */
  quote?: string | null;
  /**
   * How a quote is written inside quotes. Default: `'auto'`, backslash only where doubling cannot read the file.
   * `'backslash-all'` reads escapes such as `\n` inside and outside quotes, as databases dump them.
   */
  escape?: Escape | 'auto';
  /**
   * `'standard'` (the default): a quote opens a cell only at its start, and text after a closing quote is a
   * bad row. `'strict'`: so is a quote in an unquoted cell. `'lenient'`: stray quotes stay as text.
   */
  quoteMode?: QuoteMode;
  /** A run of delimiters is one, and none counts at a line's ends. Default: `false`, but guessed for aligned columns. */
  mergeDelimiters?: boolean;
  /** Any label that iconv-lite knows (in a browser, `TextDecoder`). Default: `'auto'`. */
  encoding?: string;
  /** A byte-order mark is always dropped. This is accepted so that options for writing, such as `presets.excel`, read their file too. */
  bom?: true;
  /** Text to stand in for bytes that are invalid in the encoding, which otherwise make a bad row. */
  invalidBytes?: string;
  /**
   * Physical lines above the header. Default: `'auto'`, which skips titles, export notes and a code
   * fence with a warning; or `0` when the file has no header.
   */
  skipLines?: number | 'auto';
  /** A prefix, or a RegExp that matches there, that marks a line as a comment; tested at the start of a record only. */
  comment?: string | RegExp;
  /** Skip lines of nothing but spaces and delimiters. Default: `true`. */
  skipEmptyRows?: boolean;
  /** Drop spaces and tabs around cells, never inside quotes. Default: `true`. */
  trim?: boolean;
  /**
   * `true` (the default): the first row names the keys. `false`: rows are arrays. A list: these keys. `'auto'`: like
   * `true`, but a first row that reads as data is data, under `column_1` and so on.
   */
  header?: boolean | 'auto' | readonly string[];
  /**
   * Rows that make the header, joined per column by a space. `'auto'` takes in units, answer labels and group names.
   * Default: `1`, or `0` where `header` is `false` or a list.
   */
  headerRows?: number | 'auto';
  /**
   * Records at the end that are no data, blank ones not counted. `'auto'` finds totals, balances and notes. Unset,
   * only notes that do not have the table's width are skipped.
   */
  skipFooter?: number | 'auto';
  /** A line that spells the header again: `'keep'` (the default) delivers it with a warning, `'skip'` drops it. */
  repeatedHeaders?: 'keep' | 'skip';
  /** Read only this one of several stacked tables, counted from 1, with its own title, header and types. */
  table?: number;
  /** How headers become keys. Default: `'keep'`. */
  keyCase?: 'keep' | 'lower' | 'snake' | 'camel' | ((header: string, index: number) => string);
  /** Renames keys, after `keyCase`. `null` drops the column. */
  keyMap?: Readonly<Record<string, string | null>>;
  /** The keys to keep. */
  select?: readonly string[];
  /** The keys to drop. */
  omit?: readonly string[];
  /** Keys that must exist, else `missing-column` is thrown before any row. */
  required?: readonly string[];
  /** `'rename'` (the default) gives `pet`, `pet_2`. */
  duplicateKeys?: 'rename' | 'throw';
  /** Cells past the header: a bad row (the default), kept as `column_N`, or dropped. */
  extraCells?: 'bad' | 'keep' | 'drop';
  /**
   * A row shorter than the header: a bad row (the default), or filled with empty cells. `'auto'` fills it only where
   * the sample shows that the file leaves off empty last cells.
   */
  missingCells?: 'bad' | 'fill' | 'auto';
  /** Give each column one type, number, boolean or text, where nothing is lost by it. `'all'` adds dates, amounts and placeholders. */
  infer?: boolean | 'all' | InferOptions;
  /** The decimal mark. Default: `'auto'`, settled for each column. */
  decimal?: DecimalMark | 'auto';
  /** How dates are spelt, such as `'DD/MM/YYYY'`. Default: `'auto'`. */
  dateFormat?: string;
  /** A BCP 47 tag. It gives the names of months, and settles the decimal mark and the order of day and month where the file does not. */
  locale?: string;
  /** An IANA name or an offset, for dates and times that have none. Default: UTC. */
  timeZone?: string;
  /** The start of the hundred years that years of two digits fall in. Default: `1969`. */
  firstYear?: number;
  /** Make objects and arrays of keys such as `address.city` and `tags[0]`. Default: `false`. */
  nested?: boolean;
  /** One converter for every cell, or one for each key. A converter that fails makes a bad row. */
  converters?: Converter | Readonly<Record<string, Converter>>;
  /** Cells to read as `null`, in all columns or by key. They do not reach converters. */
  nullValues?: NullMarkers | Readonly<Record<string, NullMarkers>>;
  /** One more such marker for all columns, under the name that the writer has for it. */
  nullValue?: string;
  /** `false` reads a quoted marker as text. Default: `true`. */
  quotedNulls?: boolean;
  /** For a file from a program: `trim` and `skipEmptyRows` are off, and no title or footer is looked for, unless you say so. */
  verbatim?: boolean;
  /** Leaves keys out of a row: `'empty'` those whose value is `''` or `null`, a function those it accepts. */
  dropCells?: 'empty' | ((value: unknown, key: string) => boolean);
  /** Undo the writer's `escapeFormulas` and `excelText`, in cells and headers. Default: `false`. */
  unescapeFormulas?: boolean;
  /** `true`, or keys: these strings share no memory with the input, so keeping a few does not keep it. Default: `false`. */
  copyCells?: boolean | readonly string[];
  /** A schema from `rowmill/schema`, or any Standard Schema, which gets each row as the other options make it. */
  schema?: Schema | StandardSchema;
  /** A key under which each row gets its first physical line. */
  lineKey?: string;
  /** Stop after this many rows, and close the source. */
  limit?: number;
  /** Rows in a chunk of `chunks` and `eachChunk`. Default: `1000`. */
  chunkSize?: number;
  /** Handlers of `eachChunk` that may run at once. Default: `1`. */
  concurrency?: number;
  /**
   * `'throw'` (the default) stops at the first bad row, `'skip'` counts them, `'collect'` also keeps them
   * in the report. A function gets each, and is awaited where reading is async.
   */
  onBadRow?: 'throw' | 'skip' | 'collect' | ((badRow: BadRow) => unknown);
  /** One bad row more than this throws `too-many-bad-rows`. */
  maxBadRows?: number;
  /** `false` keeps cell text out of bad rows and messages. Default: `true`. */
  keepRaw?: boolean;
  /** The longest cell, in bytes of UTF-8. Default: 16 MiB. */
  maxFieldSize?: number;
  /** The longest record, in bytes of UTF-8. Default: 64 MiB. */
  maxRowSize?: number;
  /** The most cells in a record. Default: `100_000`. */
  maxColumns?: number;
  /** Guesses are made on this many records or 1 MiB. `0` uses the first line, for live feeds. Default: `1000`. */
  sampleRows?: number;
  /** Called once the header is known. */
  onStart?: (report: Report) => void;
  /** Called after each block of input. */
  onProgress?: (report: Report) => void;
  /** Called when the input has ended or `limit` is reached. */
  onComplete?: (report: Report) => void;
  /** Gets each warning. Unset, `console.warn` prints one line for each code. */
  onWarning?: (warning: Warning) => void;
  /** Gets every failure of a schema's `warn`, where `onWarning` gets only the first of each column. */
  onRowWarning?: (warning: Warning) => void;
  /** Stops the read with the signal's reason, and closes the source. */
  signal?: AbortSignal;
  /** `'js'` never uses WebAssembly, and `'wasm'` throws where there is none. Default: `'auto'`. */
  engine?: 'auto' | 'wasm' | 'js';
}
