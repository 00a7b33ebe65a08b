import type { BadRow } from '../core/errors';
import type { ReadSettings } from '../core/read-settings';
import type { Block } from '../tokenizer/block';
import { BROKEN } from '../tokenizer/layout';
import type { BadRows } from './bad-rows';
import type { DecoderFindings } from './decoder-findings';
import type { RowPlan } from './plan';
import { RowBuilder } from './row-builder';
import type { SuspectRows } from './suspect-rows';

/** A run of good rows, or one bad row. */
export type Outcome = unknown[] | BadRow;

/** Turns blocks into rows and bad rows, in the file's order. */
export class Assembler {
  readonly #plan: RowPlan;
  readonly #settings: ReadSettings;
  readonly #builder: RowBuilder;
  readonly #badRows: BadRows;
  readonly #findings: DecoderFindings;
  readonly #suspects: SuspectRows;
  readonly #toleratedBadRows: number;
  #rowCount = 0;
  #badRowCount = 0;

  constructor(
    plan: RowPlan,
    settings: ReadSettings,
    badRows: BadRows,
    findings: DecoderFindings,
    suspects: SuspectRows,
  ) {
    this.#plan = plan;
    this.#settings = settings;
    this.#builder = new RowBuilder(plan, settings);
    this.#badRows = badRows;
    this.#findings = findings;
    this.#suspects = suspects;
    this.#toleratedBadRows = settings.onBadRow === 'throw' ? 0 : settings.maxBadRows;
  }

  /** Whether `limit` is reached, or the last bad row is one that ends the read. Nothing after that is looked at. */
  get isFinished(): boolean {
    return this.#rowCount >= this.#settings.limit || this.#badRowCount > this.#toleratedBadRows;
  }

  /** Appends to `outcomes` as it goes, so that the rows before a callback that throws are not lost. */
  assemble(block: Block, outcomes: Outcome[]): void {
    const count = block.recordCount;
    const builder = this.#builder;
    builder.prepare(block);
    let rows: unknown[] = [];
    outcomes.push(rows);
    // Each search is repeated only once its result is passed, or a block of bad rows would be quadratic.
    let marked = -1;
    let suspect = -1;
    for (let record = 0; record < count && !this.isFinished; record++) {
      if (marked < record) marked = this.#findings.nextMarked(block, record);
      if (suspect < record) suspect = this.#suspects.nextToExamine(block, record);
      const stop = Math.min(
        marked,
        this.#suspects.followsBlank ? record : suspect,
        record + this.#settings.limit - this.#rowCount,
      );
      const runStart = record;
      record = builder.buildRun(block, record, stop, rows);
      this.#rowCount += record - runStart;
      if (record === count || this.isFinished) break;

      const badRow =
        builder.failures.length > 0 ? this.#takeFailures(block, record) : this.#assembleOne(block, record, rows);
      if (badRow) {
        badRow.record = this.#rowCount + ++this.#badRowCount;
        rows = [];
        outcomes.push(badRow, rows);
      }
    }
    this.#suspects.noteLastRows(block);
  }

  /** The way for any record, however irregular. */
  #assembleOne(block: Block, record: number, rows: unknown[]): BadRow | undefined {
    const hasInvalidBytes = this.#findings.pass(block, record);
    this.#suspects.examine(block, record);
    const width = block.width(record);
    if (width === BROKEN) return this.#badRows.broken(block, record);
    if (width <= 0) return undefined;
    if (hasInvalidBytes) return this.#badRows.invalidEncoding(block, record, this.#findings.encoding);

    const plan = this.#plan;
    const { extraCells, missingCells } = this.#settings;
    let extraEnd = width;
    if (!plan.makesArrays) {
      if (width < plan.width && missingCells === 'bad') return this.#badRows.wrongWidth(block, record, plan.width);
      extraEnd = block.filledWidth(record);
      if (extraEnd > plan.headerWidth && extraCells === 'bad')
        return this.#badRows.wrongWidth(block, record, plan.headerWidth);
      if (extraCells === 'drop') extraEnd = Math.min(extraEnd, plan.headerWidth);
    }
    const row = this.#builder.build(block, record, extraEnd);
    if (this.#builder.failures.length > 0) return this.#takeFailures(block, record);
    rows.push(row);
    this.#rowCount++;
    return undefined;
  }

  #takeFailures(block: Block, record: number): BadRow {
    return this.#badRows.invalidValue(block, record, this.#builder.failures.splice(0));
  }
}
