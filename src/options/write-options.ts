import type { Escape } from '../core/report';
import type { Warning } from '../core/warnings';
import type { DecimalMark } from './read-options';
import type { Schema } from './schema-protocol';

// biome-ignore lint/suspicious/noExplicitAny: only the caller knows what its rows hold
type Any = any;

/** What may be written under a schema of `Row`: its keys, of which those with no value may be left out. */
export type RowFor<Row> = unknown extends Row ? object : Row extends object ? Writable<Row> : never;

type Writable<Row> = {
  readonly [Key in keyof Row]?: Row[Key] extends readonly (infer Item)[]
    ? Row[Key] | readonly Writable<Item>[]
    : Row[Key];
};

export interface WriteOptions<Row = unknown> {
  /** The keys to write, in order, or `{ key: title }`. Other keys are left out. Default: all keys of all rows. */
  columns?: readonly string[] | Readonly<Record<string, string>>;
  /** Write the header. Arrays have one only with `columns`. Default: `true`. */
  header?: boolean;
  /** Gives the header cell for a key that has no title in `columns`. */
  headerConverter?: (key: string) => string;
  /** Any non-empty string. Default: `','`. */
  delimiter?: string;
  /** Ends every row. Default: `'\n'`. */
  newline?: string;
  /** One character. `null` quotes nothing, and refuses a cell with a delimiter or a line end. Default: `'"'`. */
  quote?: string | null;
  /** How a quote is written inside quotes. `'backslash-all'` escapes line ends and delimiters too. Default: `'double'`. */
  escape?: Escape;
  /**
   * `'auto'` (the default) quotes the cells that would not read back otherwise. `'all'` quotes every cell,
   * `'strings'` every string. `'never'` throws for a cell that needs quotes. A list of keys always quotes those columns.
   */
  quoting?: 'auto' | 'all' | 'strings' | 'never' | readonly string[];
  /** Quote every header cell. Default: `false`. */
  quoteHeader?: boolean;
  /** Write `''` as `""` and `null` without quotes, as PostgreSQL does. Default: `false`. */
  quoteEmpty?: boolean;
  /** The text for `null`, `undefined` and a missing key. Default: `''`. */
  nullValue?: string;
  /** The text for `''`. Default: `''`. */
  emptyValue?: string;
  /** Gives the value to write for a key. A key named in `columns` need not be in the row. */
  converters?: Readonly<Record<string, (value: Any, row: Any) => unknown>>;
  /** Gives the value to write for every cell, after `converters`. */
  convertAll?: (value: Any, key: string) => unknown;
  /** The decimal mark of numbers. Default: that of `locale`, or `'.'`. */
  decimal?: DecimalMark;
  /** How dates are spelt, such as `'DD.MM.YYYY'`. Default: ISO 8601. */
  dateFormat?: string;
  /** An IANA name or an offset, in which dates are written. Default: UTC. */
  timeZone?: string;
  /** A BCP 47 tag, which gives the names of months and the decimal mark. */
  locale?: string;
  /** Flatten objects and arrays to keys such as `address.city` and `tags[0]`. Default: `false`. */
  nested?: boolean;
  /** Keys whose cells are written as `="007"`, so that a spreadsheet keeps them as text. */
  excelText?: readonly string[];
  /** Start with a line such as `sep=;`, which tells Excel the delimiter. Default: `false`. */
  sepLine?: boolean;
  /** `false` leaves off the last line end. Default: `true`. */
  finalNewline?: boolean;
  /** For a file that a program reads: `escapeFormulas` is off unless you set it, and a row may be a blank line. */
  verbatim?: boolean;
  /**
   * Put an apostrophe before text that a spreadsheet would run as a formula. Left unset it is on, and
   * warns once.
   */
  escapeFormulas?: boolean;
  /** Any label that iconv-lite knows (in a browser: UTF-8, -16, -32 and windows-1252). Default: `'utf-8'`. */
  encoding?: string;
  /** Start with a byte-order mark. Default: `false`. */
  bom?: boolean;
  /** Files only: add to the file, following its header, dialect and encoding. Default: `false`. */
  append?: boolean;
  /** A schema from `rowmill/schema`, which gives the columns, their titles and how values are spelt. */
  schema?: Schema<Row>;
  /** Rows that a stream looks at for keys before it sends its header. Default: `1000`. */
  sampleRows?: number;
  /** Gets each warning. Unset, `console.warn` prints one line for each code. */
  onWarning?: (warning: Warning) => void;
  /** Stops the write with the signal's reason, and closes the source of the rows. */
  signal?: AbortSignal;
}
