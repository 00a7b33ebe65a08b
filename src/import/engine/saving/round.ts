import type { Cells } from '../../dialects/connection';
import type { DbTable, Entry, Key } from '../table/db-table';
import { idMark, keyMark } from './marks';
import type { Change } from './update';

export interface Update extends Entry {
  owner: Entry;
  key: Key;
  change: Change;
}

/** What a row that was found is to do to the stored one. No change means to leave it. */
export interface Intent {
  key: Key;
  change: Change | undefined;
  cells: Cells;
}

/**
 * Sorts rows into those that can be created or updated at once, and those that have to wait for the next round because
 * an earlier one may be the same row.
 */
export class Round<Item extends Entry> {
  readonly creations: Item[] = [];
  readonly updates: Update[] = [];
  readonly waiting: Item[] = [];

  readonly #table: DbTable;
  readonly #keysInUse: readonly Key[];
  readonly #folds: boolean;
  /** For each mark that a row has had, the last such row's update; null if that is a creation or waits. */
  readonly #claims = new Map<string, Update | null>();

  /** With `folds`, updates of one row become one, which is quick but hides a bad value that a later row overwrites. */
  constructor(table: DbTable, keysInUse: readonly Key[], folds: boolean) {
    this.#table = table;
    this.#keysInUse = keysInUse;
    this.#folds = folds;
  }

  /** `intent` is undefined if no stored row has any of the keys. */
  add(entry: Item, keys: readonly Key[], intent: Intent | undefined): void {
    const marks = marksOf(entry, keys);
    const rivals = marks.map((mark) => this.#claims.get(mark)).filter((rival) => rival !== undefined);
    let update: Update | null = null;
    if (rivals.length > 0) {
      if (intent && this.#fold(entry, intent, rivals)) return;
      this.waiting.push(entry);
    } else if (!intent) this.creations.push(entry);
    else if (intent.change) {
      update = { ...intent, change: intent.change, size: entry.size, owner: entry };
      this.updates.push(update);
    } else {
      entry.action = 'skipped';
      return;
    }
    // A later row may be looked for by another key.
    const claimed = keys.length === this.#keysInUse.length ? marks : marksOf(entry, this.#keysInUse);
    for (const mark of claimed) this.#claims.set(mark, update);
  }

  #fold(entry: Item, { key, change, cells }: Intent, rivals: readonly (Update | null)[]): boolean {
    const [earlier] = rivals;
    if (!this.#folds || !earlier || !change?.fold || rivals.some((rival) => rival !== earlier)) return false;
    if (earlier.change !== change || keyMark(earlier.key, earlier.cells, true) !== keyMark(key, cells, true))
      return false;
    earlier.cells = change.fold(earlier.cells, cells);
    earlier.size = this.#table.sizeOf(earlier.cells);
    entry.action = 'updated';
    return true;
  }
}

function marksOf({ cells, rounded = cells, id }: Entry, keys: readonly Key[]): string[] {
  const marks = keys.map((key) => keyMark(key, rounded));
  if (id) marks.push(idMark(id));
  return marks;
}
