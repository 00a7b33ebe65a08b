// The readings that need no sample, since their cells have one spelling.
import type { DecimalMark } from '../../options/read-options';
import { booleanInBytes, declaredBoolean, inferBoolean } from '../../values/booleans';
import { parseJson } from '../../values/json';
import { inferNumber, isPlainNumeral } from '../../values/numbers/numerals';
import { Invalid, type Reading } from './column';

/** May add a fix to what is said of a refused cell. */
export type Refusal = (invalid: Invalid, text: string) => Invalid;

export const PLAIN_TEXT: Reading = { type: 'string', shortcut: 'text', read: (text) => text };

const FILLED_TEXT: Reading = { type: 'string', shortcut: 'filled-text', read: (text) => (text === '' ? null : text) };
const NO_BOOLEAN = new Invalid('is not true or false, yes or no, 1 or 0');

export function fixedReading(type: 'string' | 'boolean' | 'json', refusal: Refusal = (invalid) => invalid): Reading {
  if (type === 'string') return FILLED_TEXT;
  if (type === 'json') return { type, read: (text) => readJson(text, refusal) };
  return {
    type,
    read: (text) => (text === '' ? null : (declaredBoolean(text) ?? refusal(NO_BOOLEAN, text))),
    readBytes: booleanInBytes,
  };
}

function readJson(text: string, refusal: Refusal): unknown {
  try {
    return text === '' ? null : parseJson(text);
  } catch (error) {
    return refusal(new Invalid('is not JSON', error), text);
  }
}

/** The converter `'auto'`: each cell by itself, as a number or a boolean where nothing is lost. */
export function cellByCellReading(mark: DecimalMark = '.'): Reading {
  const numberIn = (text: string): number | undefined =>
    isPlainNumeral(text, mark) ? inferNumber(text, mark) : undefined;
  return {
    type: 'custom',
    shortcut: 'number',
    decimalMark: mark,
    read: (text) => (text === '' ? null : (numberIn(text) ?? inferBoolean(text) ?? text)),
  };
}
