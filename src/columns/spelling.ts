// An inferred column turns to text, as it was written, if a late cell does not fit. So it has to remember that text.
import { bitAt } from './column';
import { createStore, pushValue, reserveBytes, type Store, textAt } from './store';

/** A column being filled. Plain data, like its store. */
export interface Draft {
  key: string;
  store: Store;
  /**
   * Only where the type is inferred and is not text. Booleans and dates keep all their texts. A number has a byte in
   * its store that tells how it was spelt, and only those that no byte can describe have a text here, in order.
   */
  spelling?: { texts: Store; decimalMark: string };
}

// What a number's byte says, where it is not the length of a plain decimal.
const AS_STRING_GIVES = 255;
const IN_TEXTS = 254;

/** Notes how the number in this row was written, which is null for a cell that is null as text too. */
export function noteSpelling({ store, spelling }: Draft, row: number, value: unknown, written: string | null): void {
  if (written === null || (value !== null && written === String(value))) store.bytes[row] = AS_STRING_GIVES;
  else if (spelling) {
    store.bytes[row] = IN_TEXTS;
    pushValue(spelling.texts, written);
  }
}

/** Adds a cell that is null, as text too. */
export function pushMissing(draft: Draft): void {
  const { store, spelling } = draft;
  if (spelling && store.type === 'number') {
    reserveBytes(store, store.length, 1);
    noteSpelling(draft, store.length, null, null);
  } else if (spelling) pushValue(spelling.texts, null);
  pushValue(store, null);
}

export function turnToText(draft: Draft): void {
  const { store, spelling } = draft;
  if (!spelling) return;
  draft.spelling = undefined;
  draft.store = store.type === 'number' ? numbersAsText(store, spelling.texts, spelling.decimalMark) : spelling.texts;
}

function numbersAsText(numbers: Store, odd: Store, decimalMark: string): Store {
  const texts = createStore('string');
  for (let row = 0, taken = 0; row < numbers.length; row++) {
    const [value, byte] = [numbers.values[row] as number, numbers.bytes[row]];
    if (byte === IN_TEXTS) pushValue(texts, textAt(odd, taken++));
    else if (bitAt(numbers.nulls, row)) pushValue(texts, null);
    else pushValue(texts, byte === AS_STRING_GIVES ? String(value) : plainText(value, byte, decimalMark));
  }
  return texts;
}

/** A plain number has no needless digit in front, so its length tells how many decimals it had. */
function plainText(value: number, length: number, decimalMark: string): string {
  const wholeLength = String(Math.trunc(Math.abs(value))).length + (value < 0 ? 1 : 0);
  return value.toFixed(Math.max(length - wholeLength - 1, 0)).replace('.', decimalMark);
}
