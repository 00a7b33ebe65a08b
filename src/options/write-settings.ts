import { show, showValue } from '../core/show';
import { encodingName } from './encoding-name';
import { Locale } from './locale';
import {
  atLeast,
  BOOLEAN,
  checkEscapable,
  checkOptions,
  DIALECT_ALIASES,
  either,
  FUNCTION,
  invalidOption,
  objectOf,
  oneOf,
  QUOTE_CHARACTER,
  type Rules,
  rule,
  SIGNAL,
  STRING,
  STRINGS,
  TEXT,
} from './option-rules';
import { isOwnSchema } from './schema-protocol';
import type { WriteOptions } from './write-options';

export const WRITE_RULES: Rules<WriteOptions> = {
  columns: either(STRINGS, objectOf(STRING)),
  header: BOOLEAN,
  headerConverter: FUNCTION,
  delimiter: TEXT,
  newline: TEXT,
  quote: either(QUOTE_CHARACTER, oneOf(null)),
  escape: oneOf('double', 'backslash', 'backslash-all'),
  quoting: either(oneOf('auto', 'all', 'strings', 'never'), STRINGS),
  quoteHeader: BOOLEAN,
  quoteEmpty: BOOLEAN,
  nullValue: STRING,
  emptyValue: STRING,
  converters: objectOf(FUNCTION),
  convertAll: FUNCTION,
  decimal: oneOf('.', ','),
  dateFormat: TEXT,
  timeZone: TEXT,
  locale: TEXT,
  nested: BOOLEAN,
  excelText: STRINGS,
  sepLine: BOOLEAN,
  finalNewline: BOOLEAN,
  verbatim: BOOLEAN,
  escapeFormulas: BOOLEAN,
  encoding: TEXT,
  bom: BOOLEAN,
  append: BOOLEAN,
  schema: rule('a schema from rowmill/schema', isOwnSchema),
  sampleRows: atLeast(0),
  onWarning: FUNCTION,
  signal: SIGNAL,
};

const ALIASES: Readonly<Record<string, keyof WriteOptions>> = {
  ...DIALECT_ALIASES,
  quotes: 'quoting',
  quoted: 'quoting',
  forcequotes: 'quoting',
  fields: 'columns',
  headers: 'columns',
  cast: 'converters',
};

type WithoutDefault =
  | 'columns'
  | 'schema'
  | 'headerConverter'
  | 'converters'
  | 'convertAll'
  | 'escapeFormulas'
  | 'onWarning'
  | 'signal'
  | 'dateFormat'
  | 'timeZone'
  | 'locale';

/** Checked options with their defaults. */
export type WriteSettings = Readonly<
  Required<Omit<WriteOptions, WithoutDefault>> &
    Pick<WriteOptions, WithoutDefault> & {
      /** The options as they were given, which no guess about a file may overrule. */
      stated: Readonly<WriteOptions>;
    }
>;

export function writeSettings(options: WriteOptions | undefined, target: 'file' | 'other' = 'other'): WriteSettings {
  const given = checkOptions(options, WRITE_RULES, ALIASES);
  const encoding = encodingName(given.encoding ?? 'utf-8');
  const settings: WriteSettings = {
    header: true,
    delimiter: ',',
    newline: '\n',
    quote: '"',
    escape: 'double',
    quoting: 'auto',
    quoteHeader: false,
    quoteEmpty: false,
    nullValue: '',
    emptyValue: '',
    decimal: given.locale ? Locale.of(given.locale).decimalMark : '.',
    nested: false,
    excelText: [],
    sepLine: false,
    finalNewline: true,
    verbatim: false,
    escapeFormulas: given.verbatim ? false : undefined,
    // Without a byte order in the name, only the mark tells it.
    bom: /^utf-(16|32)$/.test(encoding),
    append: false,
    sampleRows: 1000,
    ...given,
    encoding,
    stated: given,
  };
  const { delimiter, newline, quote } = settings;
  if ([...delimiter].some((char) => newline.includes(char)) || (quote && (delimiter + newline).includes(quote))) {
    throw invalidOption(
      `The delimiter ${show(delimiter)}, the newline ${show(newline)} and the quote ${showValue(quote)} must share no character.`,
    );
  }
  if (quote === '\\' && settings.escape === 'backslash')
    throw invalidOption('A backslash cannot be both the quote and its escape.');
  checkEscapable(settings);
  if (/^[^A]*h[^A]*$/.test(settings.dateFormat?.replace(/\[[^\]]*\]/g, '') ?? ''))
    throw invalidOption('In a dateFormat, h counts to 12, and needs A beside it. HH counts to 23.');
  if (settings.sepLine && delimiter.length > 1) throw invalidOption('sepLine needs a delimiter of one character.');
  if (settings.schema && settings.nested)
    throw invalidOption('nested cannot be used with a schema, which declares the columns itself.');
  const asksForQuotes =
    settings.quoteHeader || settings.quoteEmpty || !['auto', 'never'].includes(settings.quoting as string);
  if (asksForQuotes && (quote === null || settings.quoting === 'never'))
    throw invalidOption(
      `quoting, quoteHeader and quoteEmpty need quotes, but ${quote ? "quoting is 'never'" : 'quote is null'}.`,
    );
  if (settings.schema && (settings.columns || settings.converters)) {
    throw invalidOption(
      'columns and converters cannot be used with a schema. Give its columns a title or a serialize.',
    );
  }
  if (settings.append && target !== 'file')
    throw invalidOption('The option append is for files: use writeFile or createWriter with a path.');
  if (settings.bom && !/^utf-(8|16|32)/.test(encoding))
    throw invalidOption(`The encoding ${show(encoding)} has no byte-order mark. Leave bom out.`);
  return settings;
}
