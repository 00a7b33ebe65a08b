import type { Report } from '../core/report';
import { setKey } from '../core/set-key';
import { type Column, type ColumnData, columnOf } from './column';
import { Columns } from './columns';
import { type Draft, pushMissing, turnToText } from './spelling';
import { appendStore, createStore, finishStore, type Store } from './store';

/** The columns of consecutive stretches of a file. One that has turned to text in any stretch is text in all. */
export function columnsOf(stretches: readonly { drafts: Draft[]; rows: number }[], report: Report): Columns {
  const byKey = stretches.map(({ drafts }) => new Map(drafts.map((draft) => [draft.key, draft])));
  // A stretch has every column up to its last, so the one with the most has them all, in order.
  const keys = byKey.reduce((most, drafts) => (drafts.size > most.size ? drafts : most)).keys();
  const columns = new Map<string, Column>();
  for (const key of keys) {
    const model = byKey.find((each) => each.has(key))?.get(key) as Draft;
    const drafts = byKey.map((each, i) => each.get(key) ?? allNull(model, stretches[i].rows));
    if (drafts.some(({ store }) => store.type === 'string')) {
      for (const draft of drafts) turnToText(draft);
      if (['number', 'boolean', 'date'].includes(report.types[key])) setKey(report.types, key, 'string');
    }
    const stores = drafts.map(({ store }) => store);
    columns.set(key, columnOf(stores.map(finishStore), joiner(stores.length > 1 ? stores : [])));
  }
  return new Columns(columns, report);
}

/** Empties the list when it is called, so that the pieces can be freed. */
function joiner(stores: Store[]): () => ColumnData {
  return () => {
    const [whole, ...rest] = stores.splice(0);
    whole.growth = 1;
    for (const store of rest) appendStore(whole, store);
    return finishStore(whole);
  };
}

/** For a column that the header lacks, in a stretch where no row has it. */
function allNull({ key, store, spelling }: Draft, length: number): Draft {
  const draft = {
    key,
    store: createStore(store.type),
    spelling: spelling && { ...spelling, texts: createStore('string') },
  };
  while (draft.store.length < length) pushMissing(draft);
  return draft;
}
