import { startsWith, utf8 } from '../core/bytes';
import type { Warnings } from '../core/warnings';
import { columnKind, isHeaderWord, isValue, kindOf } from '../lines/cell-kinds';
import { isTotalsRow, totalsLabelAt } from '../lines/labels';
import type { Line } from '../lines/preview';
import type { Block } from '../tokenizer/block';
import { BLANK, FIRST_CELL, RECORD_FIELDS, WIDTH } from '../tokenizer/layout';
import type { ReadContext } from './column';
import { doubtAboutHeader } from './doubtful-header';
import type { Header } from './header';
import { looseKey } from './keys';
import type { RowPlan } from './plan';

const UNIT =
  /^(?:[[(].+[\])]|[%‰°$€£].?|[kcmµn]?(?:m|g|s|l|v|a|w|wh|hz|pa)[23²³]?|\S+\/\S+|lbs?|ft|in|min|h|years?|days?|usd|eur|gbp|pcs|units?)$/i;
/** A totals row may have this many notes under it. */
const TRAILING_NOTES = 2;
const COMPARED_ROWS = 20;
/** In a file with a blank line after every row, they mean nothing. */
const MAX_GAPS_EXAMINED = 1000;

/** Warns, once, of a row that is kept but may be no data: totals, units, or the header of a second table. */
export class SuspectRows {
  /** Whether the next record has to go through `examine`, whatever it holds. */
  followsBlank = false;

  readonly #warnings: Warnings;
  readonly #names: readonly string[];
  readonly #data: readonly Line[];
  readonly #labelColumns: readonly number[];
  readonly #refusesTotals: boolean;
  #isWatching: boolean;
  #firstName: Uint8Array | undefined;
  #nextLabel = 0;
  #gapsExamined = 0;
  #totalsLine: number | undefined;
  #rowsAfterTotals = 0;

  constructor(
    header: Header,
    preview: readonly Line[],
    plan: RowPlan,
    { settings, warnings }: ReadContext,
    startsAtTop: boolean,
  ) {
    this.#refusesTotals = plan.totalsLabelColumns !== undefined;
    this.#warnings = warnings;
    this.#names = header.cells.length > 0 || typeof settings.header === 'boolean' ? header.cells : settings.header;
    this.#labelColumns = plan.totalsLabelColumns ?? this.#names.map((_, column) => column);
    this.#data = preview.slice(settings.headerRows);
    this.#isWatching = settings.header !== false && this.#data.length + this.#names.length > 0;
    const [first] = this.#data;
    if (!this.#isWatching || !first || !startsAtTop) return;
    if (
      settings.headerRows === 0 &&
      this.#names.every((name, i) => looseKey(name) === looseKey(first.cells[i] ?? ''))
    ) {
      this.#warn(
        first.line,
        "spells the given keys, so it may be the file's own header. Set headerRows to 1 to replace it.",
      );
    } else if (
      !(this.#refusesTotals && plan.columns.some(({ type }) => type !== 'string')) &&
      this.#isUnitsRow(first)
    ) {
      const advice = `Set headerRows to ${settings.headerRows + 1} to join it to the header.`;
      this.#warn(first.line, `looks like units or a second header row, but was kept as data. ${advice}`);
    } else if (settings.header === true && settings.headerRows === 1 && header.line !== undefined) {
      const doubt = doubtAboutHeader(preview[0], this.#data.slice(0, COMPARED_ROWS));
      if (doubt) this.#warn(header.line, doubt);
    }
  }

  /** The first record from `from` on that has to go through `examine`, else the record count. */
  nextToExamine(block: Block, from: number): number {
    // Blank lines stop the row builder anyway.
    if (!this.#refusesTotals) return this.#nextHeader(block, from, block.recordCount);
    if (this.#nextLabel < from || from === 0) {
      this.#nextLabel = from;
      while (this.#nextLabel < block.recordCount && totalsLabelAt(block, this.#nextLabel, this.#labelColumns) < 0)
        this.#nextLabel++;
    }
    return this.#nextHeader(block, from, this.#nextLabel);
  }

  /** Returns whether the record is a totals row that has to be refused. */
  examine(block: Block, record: number): boolean {
    this.#lookForSecondTable(block, record);
    return this.#refusesTotals && isTotalsRow(block, record, this.#labelColumns, this.#data);
  }

  /** The first record before `count` that may be the header again. */
  #nextHeader(block: Block, from: number, count: number): number {
    if (!this.#isWatching) return count;
    const { records, cells, bytes } = block;
    const { length } = this.#names;
    const column = this.#names.findIndex(Boolean);
    if (length < 2 || column < 0) return count;
    this.#firstName ??= utf8(this.#names[column]);
    const name = this.#firstName;
    for (let record = from; record < count; record++) {
      const fields = record * RECORD_FIELDS;
      if (records[fields + WIDTH] !== length) continue;
      const span = 2 * (records[fields + FIRST_CELL] + column);
      const start = cells[span];
      if (bytes[start] === name[0] && cells[span + 1] - start === name.length && startsWith(bytes, name, start))
        return record;
      // Files that were joined end to end keep their byte-order marks.
      if (bytes[start] === 0xef && bytes[start + 1] === 0xbb) return record;
    }
    return count;
  }

  #lookForSecondTable(block: Block, record: number): void {
    const width = block.width(record);
    if (!this.#isWatching || width < BLANK) return;
    const followsBlank = this.followsBlank;
    this.followsBlank = width === BLANK && this.#gapsExamined++ < MAX_GAPS_EXAMINED;
    if (width === BLANK) return;
    const cells = block.textsOf(record);
    const repeatsHeader =
      width > 1 &&
      width === this.#names.length &&
      cells.some(Boolean) &&
      cells.every((cell, i) => cell.replace(/^\ufeff/, '') === this.#names[i]);
    if (repeatsHeader || (followsBlank && this.#startsTable(cells))) {
      this.#warn(
        block.lineOf(record),
        'looks like a note or the start of a second table, and was not skipped. Set limit to stop above it, or skipLines to start there.',
      );
    }
  }

  /** Call after each block. A totals row is known only by being among the last. */
  noteLastRows(block: Block): void {
    if (!this.#isWatching || this.#refusesTotals) return;
    const last: number[] = [];
    for (let record = block.recordCount - 1; record >= 0 && last.length <= TRAILING_NOTES; record--) {
      if (block.width(record) > 0) last.unshift(record);
    }
    for (const record of last) {
      if (isTotalsRow(block, record, this.#labelColumns, this.#data))
        [this.#totalsLine, this.#rowsAfterTotals] = [block.lineOf(record), 0];
      else if (++this.#rowsAfterTotals > TRAILING_NOTES) this.#totalsLine = undefined;
    }
  }

  /** Call at the end of the input. */
  finish(): void {
    if (this.#isWatching && this.#totalsLine !== undefined) {
      this.#warn(
        this.#totalsLine,
        'looks like a totals row, and was not skipped. Filter it out, or set limit to stop above it.',
      );
    }
  }

  #isUnitsRow({ cells }: Line): boolean {
    if (cells.some((cell) => isValue(kindOf(cell)))) return false;
    const below = this.#data.slice(1, COMPARED_ROWS);
    const labels = cells.filter((cell, column) => kindOf(cell) === 'text' && columnKind(below, column) === 'number');
    return labels.length > 1 || labels.some((label) => label.length <= 40 && UNIT.test(label));
  }

  #startsTable(cells: readonly string[]): boolean {
    if (cells.some((cell) => isValue(kindOf(cell)))) return false;
    const rows = this.#data.slice(0, COMPARED_ROWS);
    const gap = rows.findIndex((row, i) => i > 0 && row.followsBlank);
    const above = gap < 0 ? rows : rows.slice(0, gap);
    const standsInValues = cells.some((cell, column) => kindOf(cell) === 'text' && isValue(columnKind(above, column)));
    const isLoneNote =
      cells.filter(Boolean).length === 1 && above.length > 1 && above.every(({ filled }) => filled > 1);
    return standsInValues || isLoneNote || cells.filter(isHeaderWord).length > 1;
  }

  #warn(line: number, finding: string): void {
    this.#isWatching = this.followsBlank = false;
    this.#warnings.add({ code: 'suspect-row', message: `Line ${line} ${finding}`, line });
  }
}
