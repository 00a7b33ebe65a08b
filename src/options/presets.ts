const DUMP = {
  delimiter: '\t',
  quote: null,
  escape: 'backslash-all',
  header: false,
  nullValue: '\\N',
  verbatim: true,
} as const;

/** Plain option objects, to spread into your own. */
export const presets = {
  /** RFC 4180: commas, no guesses about the dialect, no trimming, no skipped lines. */
  strict: {
    delimiter: ',',
    quote: '"',
    escape: 'double',
    quoteMode: 'strict',
    trim: false,
    skipLines: 0,
    skipFooter: 0,
    skipEmptyRows: false,
  },
  /** For files from people: finds the first table, with its header and without its footer, and names what it leaves out. */
  auto: {
    header: 'auto',
    headerRows: 'auto',
    skipFooter: 'auto',
    repeatedHeaders: 'skip',
    missingCells: 'auto',
    table: 1,
  },
  /** Stray quotes stay as text, extra cells are kept, missing ones are filled. */
  lenient: { quoteMode: 'lenient', extraCells: 'keep', missingCells: 'fill' },
  /** Snake-case keys, inference, empty cells dropped, extra cells kept, missing ones filled. */
  smarter: { keyCase: 'snake', infer: true, dropCells: 'empty', extraCells: 'keep', missingCells: 'fill' },
  /** The text format of PostgreSQL's `COPY`, for reading and writing. */
  postgresText: DUMP,
  /** The default format of MySQL's `INTO OUTFILE` and `LOAD DATA`, for reading and writing. It leaves a CR unescaped. */
  mysqlText: { ...DUMP, newline: '\n' },
  /** For writing a file that Excel opens as UTF-8, and reading it back: a byte-order mark, and CRLF. */
  excel: { bom: true, newline: '\r\n' },
} as const;
