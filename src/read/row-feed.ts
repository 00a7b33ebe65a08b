import { Abortable } from '../core/abortable';
import { Pacer } from '../core/pacer';
import type { Report } from '../core/report';
import type { Warnings } from '../core/warnings';
import type { ReadOptions } from '../options/read-options';
import type { ReadSettings } from '../options/read-settings';
import type { Decision } from '../plan/body-filter';
import { withStoredDialect } from '../plan/stored-plan';
import { NEEDS_INPUT } from '../plan/supply';
import type { Planner, TablePlan } from '../plan/table-plan';
import type { Consumer } from '../rows/block-sink';
import { rowConsumer } from '../rows/row-consumer';
import type { Chunk, ChunkReader } from '../source/chunks';
import { Gunzip } from '../source/gunzip';
import { FINISHED, Parser } from './parser';
import type { ReadSummary } from './summary';

/** Drives the parser from a source, on demand, and closes the source however the read ends. */
export class RowFeed {
  readonly settings: ReadSettings;
  readonly #parser: Parser;
  readonly #source: Gunzip;
  readonly #abortable: Abortable;
  #closed: Promise<void> | undefined;

  constructor(
    planner: Planner,
    source: ChunkReader,
    options: ReadOptions | undefined,
    consumer: Consumer = rowConsumer(),
  ) {
    const { range, charset } = source;
    const given = range?.optionsFor(options);
    const settings = planner.settingsOf(range && given ? withStoredDialect(given, range.stored) : options);
    const stretch = range && { ...range, isQuoteGuessed: given?.quote === undefined || given.quote === 'auto' };
    this.#parser = new Parser(planner, settings, consumer, { range: stretch, charset, pacer: new Pacer() });
    this.#parser.report.totalBytes = source.size;
    this.settings = settings;
    this.#source = new Gunzip(source);
    this.#abortable = new Abortable(settings.signal, (reason) => this.close(reason));
  }

  get report(): Report {
    return this.#parser.report;
  }

  get warnings(): Warnings {
    return this.#parser.warnings;
  }

  /** Undefined until the header is known. */
  get plan(): TablePlan | undefined {
    return this.#parser.plan;
  }

  /** Ask only once there is a plan. */
  summary(): ReadSummary {
    return this.#parser.summary();
  }

  decisions(): Decision[] {
    return this.#parser.decisions();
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
        const step = this.#parser.next();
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
    let chunk: Chunk | undefined;
    try {
      chunk = await this.#abortable.race(() => this.#source.next());
    } catch (error) {
      if (this.#closed) throw error;
      return this.#parser.fail(error);
    }
    this.report.totalBytes = this.#source.size;
    this.#parser.push(chunk, this.#source.packedBytes);
  }
}
