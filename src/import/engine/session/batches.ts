const DEFAULT_BATCH_SIZE = 1000;

/** More would only cost memory. */
export const PREFERRED_SIZE = 16 * 2 ** 20;

/** About what can be read while the server works through the 200 KB that a local socket holds. */
const LOAD_SIZE = 330 * 1024;
/** The collector copies all rows that are waiting, and with more than these that costs more than it saves. */
const MAX_LOADED_ROWS = 8000;

/** A load waits for the server three times, however few its rows, so it pays to give it more. */
export function rowsToLoad(rowSize: number): number {
  return Math.max(DEFAULT_BATCH_SIZE, Math.min(MAX_LOADED_ROWS, Math.floor(LOAD_SIZE / rowSize)));
}

/** Gathers rows until there are enough of them, or enough bytes. */
export class Batch<Item> {
  maxRows: number;
  #items: Item[] = [];
  #size = 0;

  constructor(maxRows = DEFAULT_BATCH_SIZE) {
    this.maxRows = maxRows;
  }

  get isEmpty(): boolean {
    return this.#items.length === 0;
  }

  /** Returns whether it is full. */
  add(item: Item, size: number): boolean {
    this.#size += size;
    return this.#items.push(item) >= this.maxRows || this.#size >= PREFERRED_SIZE;
  }

  take(): Item[] {
    const items = this.#items;
    [this.#items, this.#size] = [[], 0];
    return items;
  }
}
