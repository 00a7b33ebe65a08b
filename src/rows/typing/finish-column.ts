import type { ReadSettings } from '../../options/read-settings';
import { unescapeFormula } from '../../values/formulas';
import type { Column, PendingColumn, Reading } from '../column';
import { ownString } from '../own-string';
import type { NullTest } from './null-markers';

/** Puts the options that look at a cell's text in front of its column's own reading. */
export function finishColumn(
  { key, index, isInferred }: PendingColumn,
  reading: Reading,
  { unescapeFormulas }: ReadSettings,
  nulls: NullTest | undefined,
  isCopied = false,
): Column {
  let { read, shortcut } = reading;
  if (nulls || unescapeFormulas) {
    const isNumeric = shortcut === 'number' || shortcut === 'integer';
    if (!isNumeric || nulls?.mayMatchNumber) shortcut = undefined;
    read = (text, place) => {
      if (nulls?.matches(text, place)) return reading.readsNullAsEmpty ? reading.read('', place) : null;
      return reading.read(unescapeFormulas ? unescapeFormula(text) : text, place);
    };
  }
  if (isCopied) {
    const readShared = read;
    read = (text, place) => readShared(ownString(text), place);
  }
  const { type, decimalMark, verify, header, isRequired, hasDefault, computesDefault } = reading;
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
  };
}
