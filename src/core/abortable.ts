/** Ties waits to a signal with one listener, however many waits there are, one after another. */
export class Abortable {
  readonly #signal: AbortSignal | undefined;
  readonly #listener: () => void;
  #interrupt: ((reason: unknown) => void) | undefined;

  constructor(signal: AbortSignal | undefined, onAbort: (reason: unknown) => unknown) {
    this.#signal = signal;
    this.#listener = () => {
      this.#interrupt?.(signal?.reason);
      onAbort(signal?.reason);
    };
    signal?.addEventListener('abort', this.#listener);
  }

  /** The result of `work`, unless the signal is aborted first. */
  race<Value>(work: () => Value | Promise<Value>): Value | Promise<Value> {
    if (!this.#signal) return work();
    this.#signal.throwIfAborted();
    return new Promise((resolve, reject) => {
      this.#interrupt = reject;
      Promise.resolve(work()).then(resolve, reject);
    });
  }

  release(): void {
    this.#signal?.removeEventListener('abort', this.#listener);
  }
}
