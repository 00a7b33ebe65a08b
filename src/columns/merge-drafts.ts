import { type Draft, turnToText } from './spelling';
import { appendStore, createStore, pushValue } from './store';

/** Joins the columns of consecutive stretches onto those of the first. A column that is text in one is text in all. */
export function mergeDrafts(stretches: readonly { drafts: Draft[]; rows: number }[]): Draft[] {
  const byKey = stretches.map(({ drafts }) => new Map(drafts.map((draft) => [draft.key, draft])));
  const keys = new Set(byKey.flatMap((drafts) => [...drafts.keys()]));
  return [...keys].map((key) => {
    const parts = byKey.map((drafts, i) => drafts.get(key) ?? allNull(key, stretches[i].rows));
    if (parts.some(({ store }) => store.type === 'string')) for (const part of parts) turnToText(part);
    const [whole, ...rest] = parts;
    whole.store.growth = 1;
    for (const { store } of rest) appendStore(whole.store, store);
    return whole;
  });
}

/** Only a column that the header lacks can be missing from a stretch, and such a one is text. */
function allNull(key: string, length: number): Draft {
  const store = createStore('string');
  while (store.length < length) pushValue(store, null);
  return { key, store };
}
