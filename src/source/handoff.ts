import type { Chunk, ChunkReader } from './chunks';

/**
 * A source for streams that are written to. A write is acknowledged only when the reader asks for the
 * chunk after it, which gives backpressure and lets the writer reuse its buffer.
 */
export class Handoff implements ChunkReader {
  readonly #onClose: (reason: unknown) => void;
  #offered: Chunk | undefined;
  #acknowledge: (() => void) | undefined;
  #waiting: { resolve(chunk: Chunk | undefined): void; reject(reason: unknown): void } | undefined;
  #failure: { reason: unknown } | undefined;
  #isEnded = false;

  /** `onClose` is called if the reader stops before the writer has ended. */
  constructor(onClose: (reason: unknown) => void) {
    this.#onClose = onClose;
  }

  write(chunk: Chunk, acknowledge: () => void): void {
    this.#acknowledge = acknowledge;
    if (this.#isEnded) this.#release();
    else this.#offered = chunk;
    this.#serve();
  }

  end(): void {
    this.#isEnded = true;
    this.#serve();
  }

  fail(reason: unknown): void {
    this.#failure = { reason };
    this.end();
  }

  next(): Promise<Chunk | undefined> {
    return new Promise((resolve, reject) => {
      this.#waiting = { resolve, reject };
      if (this.#offered === undefined) this.#release();
      this.#serve();
    });
  }

  async close(reason?: unknown): Promise<void> {
    const wasEnded = this.#isEnded;
    this.#offered = undefined;
    this.end();
    if (!wasEnded) this.#onClose(reason);
    this.#release();
  }

  #release(): void {
    const acknowledge = this.#acknowledge;
    this.#acknowledge = undefined;
    acknowledge?.();
  }

  #serve(): void {
    const waiting = this.#waiting;
    const chunk = this.#offered;
    if (!waiting || (chunk === undefined && !this.#isEnded)) return;
    this.#waiting = this.#offered = undefined;
    if (chunk === undefined && this.#failure) waiting.reject(this.#failure.reason);
    else waiting.resolve(chunk);
  }
}
