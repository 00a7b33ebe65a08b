import { ownString } from '../../core/own-string';
import type { ReadSettings } from '../../options/read-settings';
import { inferBoolean } from '../../values/booleans';
import { unescapeFormula, unescapeNumber } from '../../values/formulas';
import type { Column, NullTest, Reading, Sieve } from './column';

const NUMERIC_TYPES: readonly Reading['type'][] = ['number', 'integer', 'bigint', 'decimal', 'percent'];

/** A column of the file, and what the options say about its text. */
export interface ColumnPlace {
  readonly key: string;
  readonly index: number;
  readonly nulls: NullTest | undefined;
  readonly isCopied: boolean;
}

/** Puts the options that look at a cell's text in front of its column's own reading. */
export function finishColumn(
  { key, index, nulls, isCopied }: ColumnPlace,
  reading: Reading,
  { unescapeFormulas, escape: style, quote, nullValue }: ReadSettings,
): Column {
  let { read, shortcut, readBytes } = reading;
  let sieve: Sieve | undefined;
  if (nulls || unescapeFormulas) {
    const isNumeric = shortcut === 'number' || shortcut === 'integer';
    const markers = nulls ? nulls.markers : [];
    if (shortcut && !isNumeric && markers && style !== 'backslash-all') sieve = sieveOf(markers, unescapeFormulas);
    if (!isNumeric || nulls?.mayMatchNumber) shortcut = undefined;
    if (nulls?.mayMatchNumber || markers?.some((marker) => inferBoolean(marker) !== undefined)) readBytes = undefined;
    // Where nothing is quoted and null has a marker, an empty cell is the only way to write ''.
    const keepsEmpty = quote === null && Boolean(nullValue) && reading.type === 'string' && !reading.readsNullAsEmpty;
    const unguarded = NUMERIC_TYPES.includes(reading.type) && !reading.isInferred ? unescapeNumber : unescapeFormula;
    read = (text, place) => {
      if (nulls?.matches(text, place)) return reading.readsNullAsEmpty ? reading.read('', place) : null;
      if (keepsEmpty && text === '') return text;
      return reading.read(unescapeFormulas ? unguarded(text) : text, place);
    };
  }
  if (isCopied) {
    const readShared = read;
    read = (text, place) => readShared(ownString(text), place);
  }
  const { type, decimalMark, verify, header, isRequired, hasDefault, computesDefault, isInferred = false } = reading;
  // Spelt out, so that all columns have one shape in the loops that read them.
  return {
    key,
    index,
    type,
    read,
    shortcut,
    decimalMark,
    verify,
    header,
    isRequired,
    hasDefault,
    computesDefault,
    isInferred,
    isCopied,
    nulls,
    readBytes,
    sieve,
  };
}

function sieveOf(markers: readonly string[], unescapesFormulas: boolean): Sieve {
  const sieve = { lengths: unescapesFormulas ? -1 : 0, starts: 0 };
  for (const marker of unescapesFormulas ? [...markers, "'", '='] : markers) {
    sieve.lengths |= 1 << Math.min(marker.length, 31);
    sieve.starts |= 1 << marker.charCodeAt(0);
  }
  return sieve;
}
