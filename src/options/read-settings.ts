import { tagOf } from '../core/kinds';
import {
  atLeast,
  BOOLEAN,
  checkEscapable,
  checkOptions,
  checkSeparators,
  DIALECT_ALIASES,
  either,
  FUNCTION,
  invalidOption,
  isPlainObject,
  objectOf,
  oneOf,
  QUOTE_CHARACTER,
  type Rule,
  type Rules,
  rule,
  SIGNAL,
  STRING,
  STRINGS,
  TEXT,
} from './option-rules';
import type { InferOptions, ReadOptions } from './read-options';

import { isOwnSchema, isStandardSchema } from './schema-protocol';

export const DEFAULT_SAMPLE_ROWS = 1000;

const YEAR = rule(
  'a year from 100 to 9900',
  (value) => Number.isInteger(value) && Number(value) >= 100 && Number(value) <= 9900,
);
/** For a function whose result is needed at once. A promise would count as true. */
export const SYNC_FUNCTION = rule('a function that is not async', (value) => tagOf(value) === 'Function');
export const REGEXP = rule('a RegExp', (value) => tagOf(value) === 'RegExp');
const AUTO = oneOf('auto');
const CONVERTER_STEP = either(
  oneOf('string', 'number', 'integer', 'bigint', 'boolean', 'date', 'json', 'percent', 'auto'),
  FUNCTION,
);
const CONVERTER: Rule = either(
  CONVERTER_STEP,
  rule('a list of these', (value) => Array.isArray(value) && value.length > 0 && value.every(CONVERTER_STEP.accepts)),
);
const INFER_RULES: Rules<InferOptions> = {
  only: STRINGS,
  except: STRINGS,
  dates: BOOLEAN,
  amounts: BOOLEAN,
  placeholders: BOOLEAN,
};
const INFER_ALL: InferOptions = { dates: true, amounts: true, placeholders: true };
const NULL_MARKERS = either(STRINGS, REGEXP);

export const READ_RULES: Rules<ReadOptions> = {
  delimiter: TEXT,
  newline: TEXT,
  quote: either(oneOf('auto', null), QUOTE_CHARACTER),
  escape: oneOf('auto', 'double', 'backslash', 'backslash-all'),
  quoteMode: oneOf('standard', 'strict', 'lenient'),
  mergeDelimiters: BOOLEAN,
  encoding: TEXT,
  bom: rule('true, since a byte-order mark is always dropped', (value) => value === true),
  invalidBytes: STRING,
  skipLines: either(AUTO, atLeast(0)),
  comment: either(TEXT, REGEXP),
  skipEmptyRows: BOOLEAN,
  trim: BOOLEAN,
  header: either(
    BOOLEAN,
    AUTO,
    rule('a non-empty array of strings', (value) => STRINGS.accepts(value) && (value as string[]).length > 0),
  ),
  headerRows: either(AUTO, atLeast(0)),
  skipFooter: either(AUTO, atLeast(0)),
  repeatedHeaders: oneOf('keep', 'skip'),
  table: atLeast(1),
  keyCase: either(oneOf('keep', 'lower', 'snake', 'camel'), FUNCTION),
  keyMap: objectOf(either(TEXT, oneOf(null))),
  select: STRINGS,
  omit: STRINGS,
  required: STRINGS,
  duplicateKeys: oneOf('rename', 'throw'),
  extraCells: oneOf('bad', 'keep', 'drop'),
  missingCells: oneOf('bad', 'fill', 'auto'),
  infer: either(BOOLEAN, oneOf('all'), rule('{ only, except, dates, amounts, placeholders }', isPlainObject)),
  decimal: oneOf('auto', '.', ','),
  dateFormat: TEXT,
  locale: TEXT,
  timeZone: TEXT,
  firstYear: YEAR,
  nested: BOOLEAN,
  converters: either(CONVERTER, rule('an object of these', objectOf(CONVERTER).accepts)),
  nullValues: either(NULL_MARKERS, rule('an object of these', objectOf(NULL_MARKERS).accepts)),
  nullValue: STRING,
  quotedNulls: BOOLEAN,
  verbatim: BOOLEAN,
  dropCells: either(oneOf('empty'), SYNC_FUNCTION),
  unescapeFormulas: BOOLEAN,
  copyCells: either(BOOLEAN, STRINGS),
  schema: rule(
    'a schema from rowmill/schema, or a Standard Schema',
    (value) => isOwnSchema(value) || isStandardSchema(value),
  ),
  lineKey: TEXT,
  limit: atLeast(0),
  chunkSize: atLeast(1),
  concurrency: atLeast(1),
  onBadRow: either(oneOf('throw', 'skip', 'collect'), FUNCTION),
  maxBadRows: atLeast(0),
  keepRaw: BOOLEAN,
  maxFieldSize: atLeast(1),
  maxRowSize: atLeast(1),
  maxColumns: atLeast(1),
  sampleRows: atLeast(0),
  onStart: FUNCTION,
  onProgress: FUNCTION,
  onComplete: FUNCTION,
  onWarning: FUNCTION,
  onRowWarning: FUNCTION,
  signal: SIGNAL,
  engine: oneOf('auto', 'wasm', 'js'),
};

export const READ_ALIASES: Readonly<Record<string, keyof ReadOptions>> = {
  ...DIALECT_ALIASES,

  relaxquotes: 'quoteMode',

  columns: 'header',
  transformheader: 'keyCase',
  dynamictyping: 'infer',
  cast: 'infer',
  transform: 'converters',
  skipemptylines: 'skipEmptyRows',
  skiprows: 'skipLines',
  delimwhitespace: 'mergeDelimiters',
  fromline: 'skipLines',
  preview: 'limit',
  maxrows: 'limit',
};

const VERBATIM: ReadOptions = { trim: false, skipEmptyRows: false, skipLines: 0, skipFooter: 0 };

/** Options that need rows with keys. */
const OBJECT_OPTIONS = ['keyMap', 'lineKey', 'dropCells', 'nested'] as const;

/** Options whose work a schema does. */
const SCHEMA_OPTIONS = ['infer', 'converters', 'select', 'omit', 'dropCells', 'nested'] as const;

type Stated<Name extends keyof ReadOptions> = Exclude<ReadOptions[Name], 'auto'>;
type Guessable = 'delimiter' | 'newline' | 'quote' | 'escape' | 'encoding' | 'skipLines' | 'decimal' | 'dateFormat';
type WithoutDefault =
  | Guessable
  | 'mergeDelimiters'
  | 'table'
  | 'invalidBytes'
  | 'comment'
  | 'keyMap'
  | 'select'
  | 'omit'
  | 'required'
  | 'converters'
  | 'nullValues'
  | 'nullValue'
  | 'locale'
  | 'timeZone'
  | 'firstYear'
  | 'nested'
  | 'dropCells'
  | 'schema'
  | 'lineKey'
  | 'onStart'
  | 'onProgress'
  | 'onComplete'
  | 'onWarning'
  | 'onRowWarning'
  | 'signal';

/** Checked options with their defaults. What is to be guessed, or is switched off, is undefined. */
export type ReadSettings = Readonly<
  Required<
    Omit<ReadOptions, WithoutDefault | 'bom' | 'verbatim' | 'infer' | 'header' | 'headerRows' | 'skipFooter'>
  > & {
    [Name in WithoutDefault]: Stated<Name>;
  } & {
    infer: InferOptions | undefined;
    header: Stated<'header'> & {};
    headerRows: number;
    /** Whether `header` and `headerRows` are `'auto'`, and so hold only what is expected until the sample is seen. */
    mayLackHeader: boolean;
    findsHeaderRows: boolean;
    skipFooter: ReadOptions['skipFooter'];
  }
>;

/**
 * A literal with the key of every option. An object that gains them one by one takes longer to make than ten rows take to
 * read, and may become a hash table.
 */
const defaultSettings = (): Record<keyof ReadOptions | keyof ReadSettings, unknown> => ({
  quoteMode: 'standard',
  skipEmptyRows: true,
  trim: true,
  repeatedHeaders: 'keep',
  mayLackHeader: false,
  findsHeaderRows: false,
  keyCase: 'keep',
  duplicateKeys: 'rename',
  extraCells: 'bad',
  missingCells: 'bad',
  quotedNulls: true,
  unescapeFormulas: false,
  copyCells: false,
  limit: Infinity,
  chunkSize: 1000,
  concurrency: 1,
  onBadRow: 'throw',
  maxBadRows: Infinity,
  keepRaw: true,
  maxFieldSize: 16 * 2 ** 20,
  maxRowSize: 64 * 2 ** 20,
  maxColumns: 100_000,
  sampleRows: DEFAULT_SAMPLE_ROWS,
  engine: 'auto',
  delimiter: undefined,
  newline: undefined,
  quote: undefined,
  escape: undefined,
  mergeDelimiters: undefined,
  encoding: undefined,
  bom: undefined,
  invalidBytes: undefined,
  skipLines: undefined,
  comment: undefined,
  header: undefined,
  headerRows: undefined,
  skipFooter: undefined,
  table: undefined,
  keyMap: undefined,
  select: undefined,
  omit: undefined,
  required: undefined,
  infer: undefined,
  decimal: undefined,
  dateFormat: undefined,
  locale: undefined,
  timeZone: undefined,
  firstYear: undefined,
  nested: undefined,
  converters: undefined,
  nullValues: undefined,
  nullValue: undefined,
  verbatim: undefined,
  dropCells: undefined,
  schema: undefined,
  lineKey: undefined,
  onStart: undefined,
  onProgress: undefined,
  onComplete: undefined,
  onWarning: undefined,
  onRowWarning: undefined,
  signal: undefined,
});

export function readSettings(options: ReadOptions | undefined): ReadSettings {
  const checked = checkOptions(options, READ_RULES, READ_ALIASES);
  const given = checked.verbatim ? { ...VERBATIM, ...checked } : checked;
  // Without a header, a schema's columns are taken in their order.
  const header =
    given.header === false && isOwnSchema(given.schema) ? given.schema.keys : (stated(given.header) ?? true);
  const findsHeaderRows = given.headerRows === 'auto' && given.header !== false;
  const headerRows = stated(given.headerRows) ?? Number(header === true || findsHeaderRows);
  const { infer, nullValues } = given;
  // No spread: on Node 20 its result changes its hidden class after some calls, which undoes the reader's optimised code.
  const settings = Object.assign(defaultSettings(), given, {
    delimiter: stated(given.delimiter),
    newline: stated(given.newline),
    quote: stated(given.quote),
    escape: stated(given.escape),
    encoding: stated(given.encoding),
    decimal: stated(given.decimal),
    dateFormat: stated(given.dateFormat),
    skipLines: stated(given.skipLines ?? (headerRows > 0 || given.header === 'auto' || given.table ? 'auto' : 0)),
    comment: stateless(given.comment),
    header,
    headerRows,
    // A list of keys says nothing on whether the file has a header of its own.
    mayLackHeader: given.header === 'auto' ? headerRows < 2 : findsHeaderRows && header !== true,
    findsHeaderRows,
    infer: infer === 'all' ? INFER_ALL : infer ? checkOptions(infer === true ? {} : infer, INFER_RULES) : undefined,
    nested: given.nested || undefined,
    nullValues: isPlainObject(nullValues)
      ? Object.fromEntries(Object.entries(nullValues).map(([key, markers]) => [key, stateless(markers)]))
      : stateless(nullValues),
  }) as ReadSettings;
  checkCombinations(settings);
  return settings;
}

function checkCombinations(settings: ReadSettings): void {
  checkSeparators(settings.delimiter, settings.newline, settings.quote);
  checkEscapable(settings);
  if (settings.header === true && settings.headerRows === 0 && !settings.mayLackHeader) {
    throw invalidOption('headerRows: 0 leaves no header to take keys from. Set header to false or to a list of keys.');
  }
  const overlapping = isOwnSchema(settings.schema) && SCHEMA_OPTIONS.find((name) => settings[name] !== undefined);
  if (overlapping)
    throw invalidOption(
      `The option ${overlapping} cannot be used with a schema, which declares keys and types itself.`,
    );
  const needsKeys = settings.header === false && OBJECT_OPTIONS.find((name) => settings[name] !== undefined);
  if (needsKeys) throw invalidOption(`The option ${needsKeys} needs rows with keys, but header is false.`);
}

function stated<Value>(value: Value): Exclude<Value, 'auto'> | undefined {
  return value === 'auto' ? undefined : (value as Exclude<Value, 'auto'>);
}

/** A global or sticky RegExp remembers its last match, and would miss every other one. */
export function stateless<Value>(value: Value | RegExp): Value | RegExp {
  if (!REGEXP.accepts(value)) return value;
  const { source, flags, sticky } = value as RegExp;
  return new RegExp(sticky ? `^(?:${source})` : source, flags.replace(/[gy]/g, ''));
}
