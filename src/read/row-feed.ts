import { Abortable } from '../core/abortable';
import type { Report } from '../core/report';
import type { ReadOptions } from '../options/read-options';
import { type ReadSettings, readSettings } from '../options/read-settings';
import { Gunzip } from '../source/gunzip';
import type { Chunk } from '../source/intake';
import type { ChunkReader } from '../source/source';
import { type Consumer, rowConsumer } from './consumer';
import { FINISHED, NEEDS_INPUT, Parser } from './parser';

/** Drives the parser from a source, on demand, and closes the source however the read ends. */
export class RowFeed {
  readonly parser: Parser;
  readonly settings: ReadSettings;
  readonly #source: Gunzip;
  readonly #abortable: Abortable;
  #closed: Promise<void> | undefined;

  constructor(source: ChunkReader, options: ReadOptions | undefined, consumer: Consumer = rowConsumer()) {
    const settings = source.range ? source.range.settings(options) : readSettings(options);
    this.parser = new Parser(settings, consumer, source.range);
    this.parser.report.totalBytes = source.size;
    this.parser.transcoder.witness = source.witness;
    this.settings = settings;
    this.#source = new Gunzip(source);
    this.#abortable = new Abortable(settings.signal, (reason) => this.close(reason));
  }

  get report(): Report {
    return this.parser.report;
  }

  get isUnpacking(): boolean {
    return this.#source.packedBytes !== undefined;
  }

  /** The next rows, never none; undefined at the end. Calls must not overlap. */
  async next(): Promise<unknown[] | undefined> {
    const { onBadRow, signal } = this.settings;
    try {
      signal?.throwIfAborted();
      while (!this.#closed) {
        const step = this.parser.next();
        if (Array.isArray(step)) return step;
        if (step === FINISHED) await this.close();
        else if (step === NEEDS_INPUT) await this.#takeChunk();
        else if (step instanceof Promise) await this.#abortable.race(() => step);
        else if (typeof onBadRow === 'function') await this.#abortable.race(() => onBadRow(step));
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
    this.#abortable.release();
    this.#closed ??= this.#source.close(reason).catch(() => {});
    return this.#closed;
  }

  async #takeChunk(): Promise<void> {
    const { intake, report } = this.parser;
    let chunk: Chunk | undefined;
    try {
      chunk = await this.#abortable.race(() => this.#source.next());
    } catch (error) {
      if (this.#closed) throw error;
      // The rows that are held for guessing come first.
      return intake.fail(error);
    }
    report.totalBytes = this.#source.size;
    if (this.#source.packedBytes !== undefined) {
      intake.countsBytes = false;
      report.bytes = this.#source.packedBytes;
    }
    if (chunk === undefined) intake.end();
    else intake.push(chunk);
  }
}
