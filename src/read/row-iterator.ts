import type { RowFeed } from './row-feed';

/** Written by hand, because an async generator costs more than twice as much for each row. */
export class RowIterator<Row> implements AsyncIterableIterator<Row> {
  readonly #feed: RowFeed;
  readonly #signal: AbortSignal | undefined;
  #rows: Row[] = [];
  #taken = 0;
  /** Calls that wait for the feed, and the last of them. Later calls queue behind it. */
  #waiting = 0;
  #last: Promise<unknown> = Promise.resolve();
  #isDone = false;

  constructor(feed: RowFeed, signal: AbortSignal | undefined) {
    this.#feed = feed;
    this.#signal = signal;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<IteratorResult<Row, undefined>> {
    if (this.#taken < this.#rows.length && this.#waiting === 0 && !this.#signal?.aborted) {
      return Promise.resolve({ done: false, value: this.#rows[this.#taken++] });
    }
    const result = this.#refill(this.#waiting++ > 0 ? this.#last : undefined);
    this.#last = result;
    return result;
  }

  async return(): Promise<IteratorResult<Row, undefined>> {
    this.#isDone = true;
    this.#rows = [];
    await this.#feed.close();
    return { done: true, value: undefined };
  }

  async #refill(before: Promise<unknown> | undefined): Promise<IteratorResult<Row, undefined>> {
    try {
      if (before) await before.catch(() => {});
      if (!this.#isDone && (this.#taken >= this.#rows.length || this.#signal?.aborted)) {
        this.#rows = [];
        this.#taken = 0;
        this.#isDone = true;
        const rows = await this.#feed.next();
        if (rows) [this.#rows, this.#isDone] = [rows as Row[], false];
      }
      return this.#isDone ? { done: true, value: undefined } : { done: false, value: this.#rows[this.#taken++] };
    } finally {
      this.#waiting--;
    }
  }
}
