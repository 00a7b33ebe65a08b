const DEFAULT_BATCH_SIZE = 1000;

/** More would only cost memory. */
export const PREFERRED_SIZE = 16 * 2 ** 20;

/** About what can be read while the server works through the 200 KB that a local socket holds. */
const LOAD_SIZE = 330 * 1024;
/** One refused row has all of them sent again. */
const MAX_LOADED_ROWS = 8000;

/** A load waits for the server three times, however few its rows, so it pays to give it more. */
export function rowsToLoad(rowSize: number): number {
  return Math.max(DEFAULT_BATCH_SIZE, Math.min(MAX_LOADED_ROWS, Math.floor(LOAD_SIZE / rowSize)));
}

/** Gathers rows until there are enough of them, or enough bytes. */
export class Batch<Item> {
  maxRows: number;
  #items: Item[] = [];
  #count = 0;
  #size = 0;

  constructor(maxRows = DEFAULT_BATCH_SIZE) {
    this.maxRows = maxRows;
  }

  get isEmpty(): boolean {
    return this.#count === 0;
  }

  get isFull(): boolean {
    return this.#count >= this.maxRows || this.#size >= PREFERRED_SIZE;
  }

  /** Returns whether it is full. */
  add(item: Item, size: number): boolean {
    this.#items.push(item);
    return this.reserve(size);
  }

  /** Like `add`, for a row that is held elsewhere. */
  reserve(size: number): boolean {
    this.#size += size;
    this.#count++;
    return this.isFull;
  }

  take(): Item[] {
    const items = this.#items;
    [this.#items, this.#count, this.#size] = [[], 0, 0];
    return items;
  }
}
