import type { Warning, Warnings } from '../core/warnings';
import type { RowWatch } from '../plan/body-filter';
import type { Invalid } from '../plan/columns/column';
import type { Block } from '../tokenizer/block';
import type { FileLayout } from './file-layout';
import { rowsInQuotedCell } from './lines/findings';
import { Line } from './lines/line';
import type { Outline } from './lines/outline';
import type { Review } from './lines/review';
import { isShortRow } from './lines/short-rows';
import { SwallowedRows } from './lines/swallowed-rows';
import { TotalsFinder } from './lines/totals-finder';
import type { TotalsRefusal } from './types/schema-hooks';

export interface Watched {
  review: Review | undefined;
  totals: TotalsRefusal | undefined;
  isQuoteGuessed: boolean;
}

/** Gives the warnings about lines, and refuses a schema's rows of totals. */
export class LineWatch implements RowWatch {
  readonly #outline: Outline;
  readonly #review: Review | undefined;
  readonly #due: Warning[];
  readonly #warnings: Warnings;
  readonly #totals: { finder: TotalsFinder; invalid: Invalid } | undefined;
  readonly #swallowed: SwallowedRows | undefined;
  #nextTotals = 0;

  constructor({ outline, grammar }: FileLayout, { review, totals, isQuoteGuessed }: Watched, warnings: Warnings) {
    this.#outline = outline;
    this.#review = review;
    this.#due = review?.due ?? [];
    this.#warnings = warnings;
    this.#totals = totals && {
      finder: new TotalsFinder(totals.labelColumns, outline.lines.slice(outline.shape.headerRows), outline.vocabulary),
      invalid: totals.invalid,
    };
    if (isQuoteGuessed) this.#swallowed = new SwallowedRows(outline, grammar);
  }

  prepare(block: Block): void {
    this.#nextTotals = -1;
    const swallowed = this.#swallowed;
    const line = swallowed?.find(block);
    if (!swallowed || line === undefined) return;
    this.#due.push(rowsInQuotedCell(line, swallowed.isQuoteUnused));
    this.#due.sort((a, b) => (a.line as number) - (b.line as number));
  }

  nextStop(block: Block, from: number): number {
    if (this.#nextTotals < from) this.#nextTotals = this.#totals?.finder.next(block, from) ?? block.recordCount;
    const line = this.#due[0]?.line;
    let record = line === undefined ? this.#nextTotals : from;
    while (record < this.#nextTotals && block.lineOf(record) < (line as number)) record++;
    return record;
  }

  pass(block: Block, record: number): Invalid | undefined {
    while ((this.#due[0]?.line ?? Infinity) <= block.lineOf(record)) this.#warnings.add(this.#due.shift() as Warning);
    return record === this.#nextTotals ? this.#totals?.invalid : undefined;
  }

  /** Not if the record is a note, or the end of a file that was cut off. */
  mayFill(block: Block, record: number): boolean {
    const line = new Line(block, record, this.#outline.vocabulary);
    const { body, lines } = this.#outline;
    const isUsual = (): boolean =>
      lines.some((other) => other.number !== line.number && other.cells.length === line.cells.length);
    return isShortRow(line, body) && !(line.lacksLineEnd && body.rows.length > 1 && !isUsual());
  }

  close(lastBadLine: number): void {
    for (const warning of this.#review?.closingWarnings(lastBadLine) ?? []) this.#warnings.add(warning);
  }
}
