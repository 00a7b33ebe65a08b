// An inferred column turns to text, as it was written, if a late cell does not fit. So it has to remember that text.
import { bitAt } from './column';
import { createStore, pushValue, type Store } from './store';

/** A column being filled. Plain data, like its store. */
export interface Draft {
  key: string;
  store: Store;
  /**
   * Only where the type is inferred and is not text. Booleans and dates keep their texts in a store. A plain
   * number needs only the length of its text, so just the others are kept, by row.
   */
  spelling?: { texts: Store } | { odd: Map<number, string | null>; decimalMark: string };
}

export function turnToText(draft: Draft): void {
  const { store, spelling } = draft;
  if (!spelling) return;
  draft.spelling = undefined;
  if ('texts' in spelling) {
    draft.store = spelling.texts;
    return;
  }
  draft.store = createStore('string');
  for (let row = 0; row < store.length; row++) {
    const odd = spelling.odd.get(row);
    const isPlain = odd === undefined && !bitAt(store.nulls, row);
    pushValue(
      draft.store,
      isPlain ? plainText(store.values[row] as number, store.bytes[row], spelling.decimalMark) : (odd ?? null),
    );
  }
}

/** A plain number has no needless digit in front, so its length tells how many decimals it had. */
function plainText(value: number, length: number, decimalMark: string): string {
  const wholeLength = String(Math.trunc(Math.abs(value))).length + (value < 0 ? 1 : 0);
  return value.toFixed(Math.max(length - wholeLength - 1, 0)).replace('.', decimalMark);
}
