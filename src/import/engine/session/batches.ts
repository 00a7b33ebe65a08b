const DEFAULT_BATCH_SIZE = 1000;

/** More would only cost memory. */
export const PREFERRED_SIZE = 16 * 2 ** 20;

/** Gathers rows until there are enough of them, or enough bytes. */
export class Batch<Item> {
  readonly #maxRows: number;
  #items: Item[] = [];
  #size = 0;

  constructor(maxRows = DEFAULT_BATCH_SIZE) {
    this.#maxRows = maxRows;
  }

  get isEmpty(): boolean {
    return this.#items.length === 0;
  }

  /** Returns whether it is full. */
  add(item: Item, size: number): boolean {
    this.#size += size;
    return this.#items.push(item) >= this.#maxRows || this.#size >= PREFERRED_SIZE;
  }

  take(): Item[] {
    const items = this.#items;
    [this.#items, this.#size] = [[], 0];
    return items;
  }
}
