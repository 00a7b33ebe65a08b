// What importCsv and importPlan tell of their rows.
import type { Id } from './table/ids';

export interface ImportCounts {
  created: number;
  updated: number;
  /** Left out by `beforeSave`, by `existing: 'skip'`, or by a trigger. */
  skipped: number;
  failed: number;
}

/** What `afterSave` is told. */
export interface Saved<Db> {
  /** Undefined if the table has no primary key. */
  id: Id | undefined;
  action: 'created' | 'updated';
  /** The import's transaction. Use it for every query in a callback. */
  db: Db;
}

// biome-ignore lint/suspicious/noExplicitAny: a callback may add keys of any type
export type AnyRow = Record<string, any>;
