import type { Report } from '../core/report';
import type { Warning, Warnings } from '../core/warnings';
import type { ReadContext } from '../plan/columns/column';
import type { Block } from '../tokenizer/block';
import type { FileLayout } from './file-layout';
import { rowsInQuotedCell } from './lines/findings';
import type { Review } from './lines/review';
import { SwallowedRows } from './lines/swallowed-rows';
import type { TotalsFinder } from './lines/totals-finder';
import type { RowPlan } from './types/column-planner';

/** Gives the warnings about lines when the rows get to them, so that a read which ends early gives none from further on. */
export class LineWatch {
  readonly #review: Review | undefined;
  readonly #due: Warning[];
  readonly #warnings: Warnings;
  readonly #report: Report;
  readonly #totals: TotalsFinder | undefined;
  readonly #swallowed: SwallowedRows | undefined;
  #nextTotals = 0;

  constructor(
    review: Review | undefined,
    { outline, grammar }: FileLayout,
    plan: RowPlan,
    { settings, warnings }: ReadContext,
    report: Report,
  ) {
    this.#review = review;
    this.#due = review?.due ?? [];
    this.#warnings = warnings;
    this.#report = report;
    this.#totals = plan.totals?.finder(outline.lines.slice(outline.shape.headerRows));
    if (!settings.isQuoteStated) this.#swallowed = new SwallowedRows(outline, grammar);
  }

  /** Call once for each block, before `nextStop`. */
  prepare(block: Block): void {
    this.#nextTotals = -1;
    const swallowed = this.#swallowed;
    const line = swallowed?.find(block);
    if (!swallowed || line === undefined) return;
    this.#due.push(rowsInQuotedCell(line, swallowed.isQuoteUnused));
    this.#due.sort((a, b) => (a.line as number) - (b.line as number));
  }

  /** The first record from `from` on that has to go through `pass`, else the record count. */
  nextStop(block: Block, from: number): number {
    if (this.#nextTotals < from) this.#nextTotals = this.#totals?.next(block, from) ?? block.recordCount;
    const line = this.#due[0]?.line;
    let record = line === undefined ? this.#nextTotals : from;
    while (record < this.#nextTotals && block.lineOf(record) < (line as number)) record++;
    return record;
  }

  /** Returns whether the record is a totals row that has to be refused. */
  pass(block: Block, record: number): boolean {
    while ((this.#due[0]?.line ?? Infinity) <= block.lineOf(record)) this.#warnings.add(this.#due.shift() as Warning);
    return record === this.#nextTotals;
  }

  /** Call at the end of the table. */
  finish(lastBadLine: number): void {
    const review = this.#review;
    if (!review) return;
    for (const warning of review.closingWarnings(lastBadLine)) this.#warnings.add(warning);
    this.#report.footer = review.footer;
    const { firstFooterFrom, footerFrom: footer = firstFooterFrom, nextTableFrom: nextTable } = review.verdict;
    Object.assign(this.#report.starts, footer && { footer }, nextTable && { nextTable });
  }
}
