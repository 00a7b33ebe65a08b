// The options of `rowmill/lite`: those of `rowmill` that state something.
import type { Escape } from '../core/report';
import { checkSeparators, invalidOption, isPlainObject } from '../options/option-rules';
import type { Converter, ConverterFunction, DecimalMark, ReadOptions } from '../options/read-options';
import { type ReadSettings, readSettings } from '../options/read-settings';
import { isOwnSchema, type StandardSchema } from '../options/schema-protocol';
import { stepsOf } from '../plan/columns/converters';

const LACKING = ['infer', 'table', 'dateFormat', 'locale', 'timeZone', 'firstYear', 'onRowWarning'] as const;
const CONVERTER_NAMES = ['string', 'boolean', 'json', 'number', 'integer', 'bigint', 'auto'] as const;
/** Where `'auto'` asks for a guess. */
const GUESSABLE = [
  ...['delimiter', 'quote', 'escape', 'encoding', 'skipLines', 'header'],
  ...['headerRows', 'skipFooter', 'missingCells', 'decimal'],
] as const;

export type LiteConverterName = (typeof CONVERTER_NAMES)[number];

/** As in `rowmill`. `'number'`, `'integer'` and `'bigint'` take only plain numerals, with no groups and no unit. */
export type LiteConverter =
  | LiteConverterName
  | ConverterFunction
  // biome-ignore lint/suspicious/noExplicitAny: only the caller knows what the step before returns
  | readonly (LiteConverterName | ConverterFunction<any>)[];

export interface LiteOptions extends Omit<ReadOptions, (typeof LACKING)[number]> {
  /** Any non-empty string. Default: `','`. */
  delimiter?: string;
  /** One character, or `null` for none. Default: `'"'`. */
  quote?: string | null;
  /** How a quote is written inside quotes. Default: `'double'`. */
  escape?: Escape;
  /** Any label that `TextDecoder` knows. A byte-order mark overrules it. Default: `'utf-8'`. */
  encoding?: string;
  /** Physical lines above the header. Default: `0`. */
  skipLines?: number;
  /** `true` (the default): the first line that is not blank names the keys. `false`: rows are arrays. A list: these keys. */
  header?: boolean | readonly string[];
  /** Rows that make the header, joined per column by a space. Default: `1`, or `0` where `header` is `false` or a list. */
  headerRows?: number;
  /** Records at the end that are no data, blank ones not counted. Default: `0`. */
  skipFooter?: number;
  /** A row shorter than the header: a bad row (the default), or filled with empty cells. */
  missingCells?: 'bad' | 'fill';
  /** The decimal mark. Default: `'.'`. */
  decimal?: DecimalMark;
  /** One converter for every cell, or one for each key. A converter that fails makes a bad row. */
  converters?: LiteConverter | Readonly<Record<string, LiteConverter>>;
  /** Any Standard Schema, which gets each row as the other options make it. */
  schema?: StandardSchema;
}

/** The options that take any string, and have been given `'auto'`. */
type Guessing<Options> = {
  [Name in keyof Options & ('delimiter' | 'quote' | 'encoding')]: Options[Name] extends 'auto' ? Name : never;
}[keyof Options & ('delimiter' | 'quote' | 'encoding')];

/** The options as given, with any name that is not an option here made an error, and any request for a guess. */
export type LiteExact<Options> = Options &
  NoInfer<Omit<LiteOptions, never> & Record<Exclude<keyof Options, keyof LiteOptions> | Guessing<Options>, never>>;

export type LiteOptionsBeside<Unstated> = [Unstated] extends [never] ? LiteOptions : LiteExact<Unstated>;

export function liteSettings(options: ReadOptions | undefined): ReadSettings {
  const settings = readSettings(options);
  const lacking = options && firstLacking(options);
  if (lacking)
    throw invalidOption(`rowmill/lite guesses nothing, and lacks ${lacking}. Import from 'rowmill' for that.`);
  // A stated mark may clash with the default of another.
  checkSeparators(settings.delimiter ?? ',', settings.newline, settings.quote === undefined ? '"' : settings.quote);
  return settings;
}

/** For options that are valid in `rowmill`. */
function firstLacking(options: ReadOptions): string | undefined {
  const option = LACKING.find((name) => options[name] !== undefined && options[name] !== false);
  if (option) return `the option ${option}`;
  const guessed = GUESSABLE.find((name) => options[name] === 'auto');
  if (guessed) return `${guessed}: 'auto'`;
  if (isOwnSchema(options.schema)) return 'the schemas of rowmill/schema';
  const { converters = {} } = options;
  const converter = (isPlainObject(converters) ? Object.values(converters) : [converters])
    .flatMap((each) => stepsOf(each as Converter))
    .find((step) => typeof step === 'string' && !CONVERTER_NAMES.includes(step as LiteConverterName));
  return converter && `the converter '${converter}'`;
}
