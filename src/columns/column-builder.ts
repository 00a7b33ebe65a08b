import { invalidOption } from '../options/option-rules';
import type { ReadSettings } from '../options/read-settings';
import type { Failure } from '../plan/columns/column';
import type { RowPlan } from '../plan/columns/row-plan';
import { type Builder, RowBuilder } from '../rows/row-builder';
import type { Block } from '../tokenizer/block';
import { ColumnFiller, isFallible } from './column-filler';
import type { Draft } from './spelling';
import { createStore, pushValue } from './store';

/**
 * Puts good records into columns in place of rows. The assembler still does the counting and the
 * quarantine, so for it each record leaves an empty slot in the list of rows.
 */
export class ColumnBuilder implements Builder {
  readonly failures: Failure[];

  readonly #plan: RowPlan;
  readonly #fillers: ColumnFiller[];
  readonly #fallible: ColumnFiller[];
  /** Reads the fallible cells of a record. */
  readonly #checker: RowBuilder;
  readonly #lines: Draft | undefined;
  /** How many times the part read so far the whole is expected to be, given the bytes read. */
  readonly #growthAfter: (bytes: number) => number;
  /** The file's columns up to here have been given a filler, if they are to have one. */
  #knownWidth: number;
  #length = 0;
  #hard = new Uint8Array(0);
  #checkerIsReady = false;

  constructor(plan: RowPlan, settings: ReadSettings, growthAfter: (bytes: number) => number) {
    if (plan.gatherer || settings.dropCells || settings.nested) {
      throw invalidOption(
        'Columns are not made from rows, so dropCells, nested, a Standard Schema, unique, and checks or children of a whole row need read.',
      );
    }
    this.#plan = plan;
    this.#growthAfter = growthAfter;
    this.#fillers = plan.columns.map((column) => new ColumnFiller(column));
    this.#knownWidth = plan.makesArrays ? plan.headerWidth : plan.width;
    this.#fallible = this.#fillers.filter((filler) => filler.isFallible);
    const checked = {
      ...plan,
      columns: this.#fallible.map(({ column }) => column),
      width: this.#knownWidth,
      makesArrays: false,
      columnAt: (index: number) => {
        const column = plan.columnAt(index);
        return column && isFallible(column) ? column : undefined;
      },
    };
    this.#checker = new RowBuilder(checked, { ...settings, lineKey: undefined });
    this.failures = this.#checker.failures;
    if (settings.lineKey !== undefined) this.#lines = { key: settings.lineKey, store: createStore('number') };
  }

  get drafts(): Draft[] {
    const drafts = this.#fillers.map(({ draft }) => draft);
    return this.#lines ? [...drafts, this.#lines] : drafts;
  }

  prepare(block: Block): void {
    const growth = this.#growthAfter(block.offset + block.source.length);
    for (const { draft } of this.#fillers) draft.store.growth = growth;
    this.#checkerIsReady = false;
    if (this.#fallible.length === 0) return;
    this.#hard = new Uint8Array(block.recordCount);
    for (const filler of this.#fallible) filler.markHard(block, this.#plan.width, this.#hard);
  }

  buildRun(block: Block, from: number, to: number, rows: unknown[]): number {
    const { width, makesArrays } = this.#plan;
    let end = from;
    for (; end < to && !this.#hard[end]; end++) {
      const cells = block.width(end);
      if (cells !== width && (cells < width || makesArrays || block.filledWidth(end) > width)) break;
    }
    if (end === from) return end;
    for (const filler of this.#fillers) filler.fillRun(block, from, end, width);
    if (this.#lines) for (let record = from; record < end; record++) pushValue(this.#lines.store, block.lineOf(record));
    this.#length += end - from;
    rows.length += end - from;
    return end;
  }

  build(block: Block, record: number, extraEnd: number): unknown {
    const late: ColumnFiller[] = [];
    for (let index = this.#knownWidth; index < extraEnd; index++) {
      const column = this.#plan.columnAt(index);
      if (!column) continue;
      late.push(new ColumnFiller(column));
    }
    let checked: Record<string, unknown> = {};
    if (this.#fallible.length > 0 || extraEnd > this.#plan.width) {
      if (!this.#checkerIsReady) this.#checker.prepare(block);
      this.#checkerIsReady = true;
      checked = this.#checker.build(block, record, extraEnd) as Record<string, unknown>;
      if (this.failures.length > 0) return undefined;
    }

    for (const filler of late) for (let row = 0; row < this.#length; row++) filler.fillMissing();
    this.#fillers.push(...late);
    this.#knownWidth = Math.max(this.#knownWidth, extraEnd);
    for (const filler of this.#fillers) {
      if (filler.isFallible) pushValue(filler.draft.store, checked[filler.draft.key] ?? null);
      else filler.fillCell(block, record);
    }
    if (this.#lines) pushValue(this.#lines.store, block.lineOf(record));
    this.#length++;
    return checked;
  }
}
