import type { ReadSettings } from '../core/read-settings';
import type { Report } from '../core/report';
import { Gunzip } from './gunzip';
import { FINISHED, NEEDS_INPUT, Parser } from './parser';
import type { ChunkReader } from './source';

/** Drives the parser from a source, on demand, and closes the source however the read ends. */
export class RowFeed {
  readonly parser: Parser;
  readonly #settings: ReadSettings;
  readonly #source: Gunzip;
  #closed: Promise<void> | undefined;
  /** Rejects the wait for a chunk or for `onBadRow` that is under way. */
  #interrupt: ((reason: unknown) => void) | undefined;

  constructor(source: ChunkReader, settings: ReadSettings) {
    this.parser = new Parser(settings);
    this.parser.report.totalBytes = source.size;
    this.#settings = settings;
    this.#source = new Gunzip(source);
    settings.signal?.addEventListener('abort', this.#onAbort);
  }

  get report(): Report {
    return this.parser.report;
  }

  /** The next rows, never none; undefined at the end. Calls must not overlap. */
  async next(): Promise<unknown[] | undefined> {
    const { onBadRow, signal } = this.#settings;
    try {
      signal?.throwIfAborted();
      while (!this.#closed) {
        const step = this.parser.next();
        if (Array.isArray(step)) return step;
        if (step === FINISHED) await this.close();
        else if (step === NEEDS_INPUT) await this.#takeChunk();
        else if (typeof onBadRow === 'function') await this.#unlessAborted(onBadRow(step));
      }
      signal?.throwIfAborted();
      return undefined;
    } catch (error) {
      const wasClosed = this.#closed && !signal?.aborted;
      await this.close(error);
      // Closing the source under a pending read may fail that read, which is no fault.
      if (wasClosed) return undefined;
      throw error;
    }
  }

  /** Never rejects: a failure to close must not hide why the read ended. */
  close(reason?: unknown): Promise<void> {
    this.#settings.signal?.removeEventListener('abort', this.#onAbort);
    this.#closed ??= this.#source.close(reason).catch(() => {});
    return this.#closed;
  }

  async #takeChunk(): Promise<void> {
    const { intake, report } = this.parser;
    const chunk = await this.#unlessAborted(this.#source.next());
    report.totalBytes = this.#source.size;
    if (this.#source.packedBytes !== undefined) {
      intake.countsBytes = false;
      report.bytes = this.#source.packedBytes;
    }
    if (chunk === undefined) intake.end();
    else intake.push(chunk);
  }

  #unlessAborted<Value>(work: Value | Promise<Value>): Value | Promise<Value> {
    const { signal } = this.#settings;
    if (!signal) return work;
    return new Promise((resolve, reject) => {
      this.#interrupt = reject;
      Promise.resolve(work).then(resolve, reject);
      if (signal.aborted) reject(signal.reason);
    });
  }

  readonly #onAbort = (): void => {
    const reason = this.#settings.signal?.reason;
    this.#interrupt?.(reason);
    this.close(reason);
  };
}
