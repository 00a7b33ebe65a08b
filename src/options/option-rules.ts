import { CsvError } from '../core/errors';
import { tagOf } from '../core/kinds';
import { show, showValue } from '../core/show';

/** What an option accepts: a test, and the words that finish "must be". */
export interface Rule {
  accepts(value: unknown): boolean;
  expected: string;
}

export type Rules<Options> = { readonly [Name in keyof Options]-?: Rule };

export function rule(expected: string, accepts: (value: unknown) => boolean): Rule {
  return { expected, accepts };
}

export function oneOf(...values: unknown[]): Rule {
  const expected = values.map((value) => (typeof value === 'string' ? `'${value}'` : String(value))).join(' or ');
  return rule(expected, (value) => values.includes(value));
}

export function either(...rules: Rule[]): Rule {
  return rule(rules.map((each) => each.expected).join(' or '), (value) => rules.some((each) => each.accepts(value)));
}

/** A whole number, or Infinity for no bound. */
export function atLeast(least: number): Rule {
  return rule(
    `a whole number of at least ${least}`,
    (value) => typeof value === 'number' && value >= least && Math.floor(value) === value,
  );
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  return tagOf(value) === 'Object';
}

export function objectOf(values: Rule): Rule {
  return rule(
    `an object whose values are each ${values.expected}`,
    (value) => isPlainObject(value) && Object.values(value).every(values.accepts),
  );
}

export const BOOLEAN = oneOf(true, false);
export const FUNCTION = rule('a function', (value) => typeof value === 'function');
export const STRING = rule('a string', (value) => typeof value === 'string' && value.isWellFormed());
export const TEXT = rule('a non-empty string', (value) => STRING.accepts(value) && value !== '');
export const STRINGS = rule('an array of strings', (value) => Array.isArray(value) && value.every(STRING.accepts));
export const SIGNAL = rule('an AbortSignal', (value) => typeof (value as AbortSignal)?.throwIfAborted === 'function');
export const QUOTE_CHARACTER = rule(
  'one character other than a line end, space or tab',
  (value) => STRING.accepts(value) && /^[^\r\n\t ]$/.test(value as string),
);

/** What other libraries call the options that reading and writing share. */
export const DIALECT_ALIASES = {
  sep: 'delimiter',
  separator: 'delimiter',
  colsep: 'delimiter',
  rowsep: 'newline',
  eol: 'newline',
  recorddelimiter: 'newline',
  quotechar: 'quote',
  escapechar: 'escape',
  charset: 'encoding',
} as const;

export function invalidOption(message: string): CsvError {
  return new CsvError('invalid-option', message);
}

/**
 * Throws `invalid-option` for an unknown name or a bad value, and returns a copy without the options
 * that are undefined. `aliases` maps other libraries' names, in lower case without marks, to ours.
 */
export function checkOptions<Options extends object>(
  options: Options | undefined,
  rules: Rules<Options>,
  aliases: Readonly<Record<string, string>> = {},
): Partial<Options> {
  const checked: Partial<Options> = {};
  if (options === undefined) return checked;
  if (!isPlainObject(options)) throw invalidOption(`The options must be an object, not ${showValue(options)}.`);
  for (const name of Object.keys(options) as (keyof Options & string)[]) {
    if (!Object.hasOwn(rules, name)) {
      const nearest = nearestName(name, Object.keys(rules), aliases);
      throw invalidOption(`Unknown option ${show(name)}.${nearest ? ` Did you mean ${nearest}?` : ''}`);
    }
    const value = options[name];
    if (value === undefined) continue;
    if (!rules[name].accepts(value)) {
      throw invalidOption(`The option ${name} must be ${rules[name].expected}, not ${showValue(value)}.`);
    }
    checked[name] = value;
  }
  return checked;
}

/** Throws unless a reader could tell the three apart. Each may be undefined, when it is not yet known. */
export function checkSeparators(delimiter?: string, newline?: string, quote?: string | null): void {
  if (quote && (delimiter?.includes(quote) || newline?.includes(quote))) {
    throw invalidOption(`The quote ${show(quote)} cannot be part of the delimiter or the newline.`);
  }
  if (delimiter && (newline ? delimiter === newline : /[\r\n]/.test(delimiter))) {
    throw invalidOption(`The delimiter ${show(delimiter)} clashes with the line end. Set newline to something else.`);
  }
}

/** Behind a backslash, a letter or a digit stands for another character. */
export function checkEscapable(marks: {
  escape?: string;
  delimiter?: string;
  newline?: string;
  quote?: string | null;
}): void {
  if (
    marks.escape === 'backslash-all' &&
    [marks.delimiter, marks.newline, marks.quote].some((mark) => /[\\\da-z]/i.test(mark ?? ''))
  )
    throw invalidOption(
      "Under escape 'backslash-all', the delimiter, newline and quote cannot hold a backslash, a letter or a digit.",
    );
}

export function nearestName(
  name: string,
  known: readonly string[],
  aliases: Readonly<Record<string, string>> = {},
): string | undefined {
  const bare = (text: string): string => text.toLowerCase().replace(/[_-]/g, '');
  const wanted = bare(name);
  if (Object.hasOwn(aliases, wanted)) return aliases[wanted];
  let nearest: string | undefined;
  let least = Math.max(2, wanted.length / 2);
  for (const candidate of known) {
    const distance = editDistance(wanted, bare(candidate));
    if (distance < least) [nearest, least] = [candidate, distance];
  }
  return nearest;
}

export function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      row.push(Math.min(row[j] + 1, previous[j + 1] + 1, previous[j] + (a[i] === b[j] ? 0 : 1)));
    }
    previous = row;
  }
  return previous[b.length];
}
