import { show } from '../core/show';
import { encodingName } from './encoding-name';
import {
  atLeast,
  BOOLEAN,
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

const RULES: Rules<WriteOptions> = {
  columns: either(STRINGS, objectOf(STRING)),
  header: BOOLEAN,
  headerConverter: FUNCTION,
  delimiter: TEXT,
  newline: TEXT,
  quote: QUOTE_CHARACTER,
  escape: oneOf('double', 'backslash'),
  quoting: oneOf('auto', 'all', 'strings', 'never'),
  quoteHeader: BOOLEAN,
  quoteEmpty: BOOLEAN,
  nullValue: STRING,
  emptyValue: STRING,
  converters: objectOf(FUNCTION),
  convertAll: FUNCTION,
  decimal: oneOf('.', ','),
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
  'columns' | 'schema' | 'headerConverter' | 'converters' | 'convertAll' | 'escapeFormulas' | 'onWarning' | 'signal';

/** Checked options with their defaults. */
export type WriteSettings = Readonly<
  Required<Omit<WriteOptions, WithoutDefault>> &
    Pick<WriteOptions, WithoutDefault> & {
      /** The options as they were given, which no guess about a file may overrule. */
      stated: Readonly<WriteOptions>;
    }
>;

export function writeSettings(options: WriteOptions | undefined, target: 'file' | 'other' = 'other'): WriteSettings {
  const given = checkOptions(options, RULES, ALIASES);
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
    decimal: '.',
    // Without a byte order in the name, only the mark tells it.
    bom: /^utf-(16|32)$/.test(encoding),
    append: false,
    sampleRows: 1000,
    ...given,
    encoding,
    stated: given,
  };
  const { delimiter, newline, quote } = settings;
  if ([...delimiter].some((char) => newline.includes(char)) || (delimiter + newline).includes(quote)) {
    throw invalidOption(
      `The delimiter ${show(delimiter)}, the newline ${show(newline)} and the quote ${show(quote)} must share no character.`,
    );
  }
  if (quote === '\\' && settings.escape === 'backslash')
    throw invalidOption('A backslash cannot be both the quote and its escape.');
  if (settings.schema && (settings.columns || settings.converters)) {
    throw invalidOption(
      'columns and converters cannot be used with a schema. Give its columns a title or a serialize.',
    );
  }
  if (settings.append && target !== 'file')
    throw invalidOption('The option append is for files: use writeFile or createWriter with a path.');
  if (settings.bom && !/^utf-(8|16|32)/.test(encoding))
    throw invalidOption(`The encoding ${show(encoding)} has no byte-order mark. Leave bom out.`);
  if (settings.quoting === 'never' && (settings.quoteHeader || settings.quoteEmpty)) {
    throw invalidOption("quoteHeader and quoteEmpty need quotes, but quoting is 'never'.");
  }
  return settings;
}
