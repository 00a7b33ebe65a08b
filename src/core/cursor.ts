interface NodeStream {
  destroy(): void;
  on(event: 'error', listener: () => void): void;
}

/** Steps through any iterable, and can close it at any time, also while a step is pending. */
export class Cursor<Item> {
  readonly isAsync: boolean;
  readonly #source: Iterable<Item> | AsyncIterable<Item>;
  readonly #nodeStream: NodeStream | undefined;
  #webReader: ReadableStreamDefaultReader<Item> | undefined;
  #iterator: Iterator<Item> | AsyncIterator<Item> | undefined;
  #state: 'idle' | 'waiting' | 'ended' = 'idle';

  constructor(source: Iterable<Item> | AsyncIterable<Item>) {
    this.#source = source;
    this.isAsync = Symbol.asyncIterator in source || 'getReader' in source;
    this.#nodeStream = 'destroy' in source && 'pipe' in source ? (source as unknown as NodeStream) : undefined;
    // A stream that fails before the first step would end the process. Iterating it throws the error.
    this.#nodeStream?.on('error', () => {});
  }

  async next(): Promise<IteratorResult<Item>> {
    return this.arrived(await this.request());
  }

  /** The two halves of `next`, for a loop over many small items, which a second promise for each would slow. */
  request(): IteratorResult<Item> | Promise<IteratorResult<Item>> {
    this.#state = 'waiting';
    return this.#open().next();
  }

  arrived(step: IteratorResult<Item>): IteratorResult<Item> {
    if (this.#state === 'waiting') this.#state = step.done ? 'ended' : 'idle';
    return step;
  }

  /** Only where `isAsync` is false. */
  nextSync(): IteratorResult<Item> {
    const step = (this.#open() as Iterator<Item>).next();
    if (step.done) this.#state = 'ended';
    return step;
  }

  async close(reason?: unknown): Promise<void> {
    const state = this.#state;
    this.#state = 'ended';
    if (state === 'ended') return this.#webReader?.releaseLock();
    if (this.#nodeStream && (state === 'waiting' || !this.#iterator)) return this.#nodeStream.destroy();
    const iterator = this.#open();
    const closed = Promise.resolve(this.#webReader ? this.#webReader.cancel(reason) : iterator.return?.());
    this.#webReader?.releaseLock();
    // A generator queues `return` behind a pending step, which may never settle.
    if (state === 'waiting') closed.catch(() => {});
    else await closed;
  }

  #open(): Iterator<Item> | AsyncIterator<Item> {
    const source = this.#source;
    if (this.#iterator) return this.#iterator;
    if ('getReader' in source) {
      // Not every browser can iterate a stream, and only a reader can cancel one under a pending read.
      const reader = (source as ReadableStream<Item>).getReader();
      this.#webReader = reader;
      this.#iterator = { next: () => reader.read() as Promise<IteratorResult<Item>> };
    } else this.#iterator = Symbol.asyncIterator in source ? source[Symbol.asyncIterator]() : source[Symbol.iterator]();
    return this.#iterator;
  }
}
