import type { BadRow, Origin } from '../core/errors';
import { objectList } from '../core/lists';
import type { ReadSettings } from '../options/read-settings';
import type { RowWatch } from '../plan/body-filter';
import { pendingAmong } from '../plan/columns/awaiting';
import type { Failure, Invalid } from '../plan/columns/column';
import type { RowOutlet } from '../plan/columns/gatherer';
import type { DecoderFindings } from '../plan/decoder-findings';
import type { TablePlan } from '../plan/table-plan';
import type { Block } from '../tokenizer/block';
import { BROKEN } from '../tokenizer/layout';
import { BadRows } from './bad-rows';
import type { BlockSink, Body, Outcome } from './block-sink';
import type { Builder } from './row-builder';

/** Is told where each good row comes from, in order. */
export interface Tracer {
  /** `number` is that of the record `from` among the data records. */
  run(block: Block, from: number, to: number, number: number): void;
  one(origin: Origin): void;
}

/** Turns blocks into rows and bad rows, in the file's order. */
export class Assembler implements BlockSink, RowOutlet {
  /** Data records so far, good and bad. */
  #recordCount: number;

  readonly #tracer: Tracer | undefined;
  readonly #plan: TablePlan;
  readonly #settings: ReadSettings;
  readonly #builder: Builder;
  readonly #badRows: BadRows;
  readonly #findings: DecoderFindings;
  readonly #watch: RowWatch | undefined;
  readonly #toleratedBadRows: number;
  #outcomes = objectList<Outcome>();
  #rows = objectList();
  #rowCount = 0;
  #badRowCount = 0;
  #lastBadLine = 0;

  // The record in hand, and how far its cells past the plan's width go.
  #block!: Block;
  #record = 0;
  #extraEnd = 0;
  /** Set when it has failed only because a callback's promise is still open. */
  #pending: Promise<void> | undefined;

  /** `builder` turns the good records into rows, or into whatever it makes of them. */
  constructor({ plan, filter, findings, recordsBefore }: Body, builder: Builder, tracer?: Tracer) {
    const { settings } = plan;
    this.#recordCount = recordsBefore;
    this.#tracer = tracer;
    this.#plan = plan;
    this.#settings = settings;
    this.#builder = builder;
    // Advice is much of a bad row's cost, and nobody reads that of a row which is only counted.
    const areOnlyCounted = settings.onBadRow === 'skip' && settings.maxBadRows === Infinity;
    this.#badRows = new BadRows(plan, areOnlyCounted ? undefined : filter.adviser);
    this.#findings = findings;
    this.#watch = filter.watch;
    this.#toleratedBadRows = settings.onBadRow === 'throw' ? 0 : settings.maxBadRows;
  }

  /** Whether `limit` is reached, or the last bad row is one that ends the read. Nothing after that is looked at. */
  get isFinished(): boolean {
    return this.#rowCount >= this.#settings.limit || this.#badRowCount > this.#toleratedBadRows;
  }

  /** What has been assembled since the last call, also if a callback has thrown since. */
  takeOutcomes(): Outcome[] {
    this.#endRun();
    return this.#outcomes.splice(0);
  }

  /** Yields only where an async callback has to be waited for. */
  *take(block: Block): Generator<Promise<void>> {
    const count = block.recordCount;
    const watch = this.#watch;
    this.#block = block;
    this.#builder.prepare(block);
    watch?.prepare(block);
    // Each search is repeated only once its result is passed, or a block of bad rows would be quadratic.
    let marked = -1;
    let suspect = -1;
    for (let record = 0; record < count && !this.isFinished; record++) {
      if (marked < record) marked = this.#findings.nextMarked(block, record);
      if (suspect < record) suspect = watch?.nextStop(block, record) ?? count;
      if (!this.#plan.gatherer) record = this.#buildRun(record, Math.min(marked, suspect));
      if (record === count || this.isFinished) break;

      this.#record = record;
      this.#extraEnd = 0;
      if (block.isData(record)) this.#recordCount++;
      if (this.#builder.failures.length > 0) this.reject(this.origin(), this.#builder.failures.splice(0));
      else {
        const waiting = this.#assembleOne(record === marked, record === suspect);
        if (waiting) yield waiting;
      }
      while (this.#pending) {
        yield this.#pending;
        this.#pending = undefined;
        const waiting = this.#assembleSound();
        if (waiting) yield waiting;
      }
    }
  }

  /** Call at the end of the input. */
  end(): void {
    this.#plan.gatherer?.end?.(this);
  }

  close(lastLine: number): void {
    this.#findings.reportBefore(Infinity, lastLine);
    this.#watch?.close(this.#lastBadLine);
  }

  build(): Record<string, unknown> | undefined {
    const row = this.#builder.build(this.#block, this.#record, this.#extraEnd);
    if (this.#builder.failures.length === 0) return row as Record<string, unknown>;
    this.reject(this.origin(), this.#builder.failures.splice(0));
    return undefined;
  }

  origin(): Origin {
    return this.#badRows.originOf(this.#block, this.#record, this.#recordCount);
  }

  emit(row: unknown, origin?: Origin): void {
    if (this.isFinished) return;
    this.#tracer?.one(origin ?? this.origin());
    this.#rows.push(row);
    this.#rowCount++;
  }

  reject(origin: Origin, failures: readonly Failure[]): void {
    this.#pending = pendingAmong(failures);
    if (!this.#pending) this.#quarantine(this.#badRows.invalidValue(origin, failures));
  }

  #buildRun(from: number, to: number): number {
    const end = this.#builder.buildRun(
      this.#block,
      from,
      Math.min(to, from + this.#settings.limit - this.#rowCount),
      this.#rows,
    );
    this.#tracer?.run(this.#block, from, end, this.#recordCount + 1);
    this.#rowCount += end - from;
    this.#recordCount += end - from;
    return end;
  }

  /** The way for any record, however irregular. */
  #assembleOne(isMarked: boolean, isSuspect: boolean): Promise<void> | undefined {
    const block = this.#block;
    const record = this.#record;
    const hasInvalidBytes = isMarked && this.#findings.pass(block, record);
    const objection = isSuspect ? this.#watch?.pass(block, record) : undefined;
    if (!block.isData(record)) return undefined;

    const badRow = this.#faultOf(hasInvalidBytes, objection);
    if (!badRow) return this.#assembleSound();
    this.#plan.gatherer?.interrupt?.(this);
    this.#quarantine(badRow);
    return undefined;
  }

  /** For the record in hand, once nothing but its cells' values can be wrong with it. */
  #assembleSound(): Promise<void> | undefined {
    const { gatherer } = this.#plan;
    if (gatherer) return gatherer.add(this.#block, this.#record, this);
    const row = this.build();
    if (row) this.emit(row);
    return undefined;
  }

  /** What is wrong with the record in hand before any of its cells is read. */
  #faultOf(hasInvalidBytes: boolean, objection: Invalid | undefined): BadRow | undefined {
    const block = this.#block;
    const record = this.#record;
    const plan = this.#plan;
    const { extraCells, missingCells } = this.#settings;
    const width = block.width(record);
    if (width === BROKEN) return this.#badRows.broken(this.origin(), block, record);
    if (hasInvalidBytes) return this.#findings.badRowAt(this.origin());
    if (objection) return this.#badRows.invalidValue(this.origin(), [{ invalid: objection }]);
    this.#extraEnd = width;
    if (plan.makesArrays) return undefined;
    if (
      width < plan.leastWidth ||
      (width < plan.width && missingCells === 'auto' && !this.#watch?.mayFill(block, record))
    )
      return this.#badRows.wrongWidth(this.origin(), block, record, plan.width);
    const filledWidth = block.filledWidth(record);
    if (filledWidth > plan.headerWidth && extraCells === 'bad')
      return this.#badRows.wrongWidth(this.origin(), block, record, plan.headerWidth);
    this.#extraEnd = extraCells === 'drop' ? Math.min(filledWidth, plan.headerWidth) : filledWidth;
    return undefined;
  }

  #quarantine(badRow: BadRow): void {
    if (this.isFinished) return;
    this.#badRowCount++;
    this.#lastBadLine = badRow.line;
    this.#endRun();
    this.#outcomes.push(badRow);
  }

  #endRun(): void {
    if (this.#rows.length === 0) return;
    this.#outcomes.push(this.#rows);
    this.#rows = objectList();
  }
}
