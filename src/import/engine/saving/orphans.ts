import type { Refusal } from '../session/refusal';
import type { DbTable, Entry } from '../table/db-table';

/** More would cost too much memory, and are refused at once. */
const MAX_ORPHANS = 20_000;

/**
 * Rows that a foreign key has refused, in a table that refers to itself. The row that they need may still come: in a
 * later batch, or in their own, if that had to be sent in parts. So they are tried again at the end.
 */
export class Orphans<Item extends Entry> {
  readonly #table: DbTable;
  readonly #held = new Map<Item, Refusal>();

  constructor(table: DbTable) {
    this.#table = table;
  }

  get isEmpty(): boolean {
    return this.#held.size === 0;
  }

  has(item: Item): boolean {
    return this.#held.has(item);
  }

  /** Returns whether it has taken the row. */
  hold(item: Item, refusal: Refusal): boolean {
    const isHeld = this.#table.facts.refersToItself && this.#held.size < MAX_ORPHANS && this.#lacksParent(refusal);
    if (isHeld) this.#held.set(item, refusal);
    return isHeld;
  }

  /** Resolves to all its rows in their order, each with its refusal if that stands. `mayRetry` spares some a try. */
  async retry(
    save: (items: Item[]) => Promise<unknown>,
    mayRetry: (item: Item) => boolean = () => true,
  ): Promise<[Item, Refusal | undefined][]> {
    const outcomes = new Map<Item, Refusal | undefined>(this.#held);
    this.#held.clear();
    let left = [...outcomes.keys()].filter(mayRetry);
    // Where each row is checked by itself, a chain of rows that each need the next one can be saved only from its end.
    for (const isBackwards of [false, true]) {
      const tried = isBackwards ? left.toReversed() : left;
      left = [];
      for (const item of tried) outcomes.set(item, undefined);
      await this.#table.session.saveEach(tried, save, (item, refusal) => {
        outcomes.set(item, refusal);
        if (this.#lacksParent(refusal)) left.push(item);
      });
    }
    return [...outcomes];
  }

  #lacksParent({ cause }: Refusal): boolean {
    return this.#table.session.dialect.lacksParent(Object(cause));
  }
}
