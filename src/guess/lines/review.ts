import type { Warning } from '../../core/warnings';
import type { ReadSettings } from '../../options/read-settings';
import type { LineJudge } from '../../plan/body-filter';
import { LastRecords } from '../../plan/last-records';
import type { TableEnd } from '../../plan/stored-plan';
import type { Block } from '../../tokenizer/block';
import { ColumnSums } from './column-sums';
import { mayBeCutRow } from './cut-row';
import {
  type Body,
  EndFinder,
  isOdd,
  type JudgedLine,
  MAX_FOOTER_LINES,
  type Misfit,
  mayEndTable,
  type NextTable,
  startsFooter,
} from './end-finder';
import * as findings from './findings';
import type { Line } from './line';

/** In a file with blank lines all over, they mean nothing, and looking at each would be slow. */
const MAX_GAPS = 1000;
/** Where no footer is to be left out, sums are worth adding up only for a table of this size. */
const SUMMED_ROWS = 1000;

export interface ReviewRules extends Pick<ReadSettings, 'skipFooter' | 'repeatedHeaders' | 'table'> {
  /** Whether the line's width makes it a bad row. */
  isRefused(line: Pick<Line, 'width' | 'filledWidth'>): boolean;
  /** Whether a cell can make its row bad, which then has to know whether it is in a footer. */
  checksCells: boolean;
  /** A user who has stated the whole layout needs no warning about the lines that it leaves out. */
  namesSkippedLines: boolean;
  /** For the pass that settles types, which odd rows must not spoil. */
  takesOddRowsForFooter?: boolean;
  /** For a stretch of a file, which may not be the one that the table ends in. */
  stretch?: { isLast: boolean };
  /** What the split of a file has found. Then only that is done, whatever is found here. */
  fixedEnd?: TableEnd;
}

/** Decides by the options what becomes of the lines that an `EndFinder` finds. */
export class Review implements LineJudge {
  /** What it has found itself. */
  readonly end: TableEnd = {};
  /** Warnings that are due when reading gets to their lines, in order. */
  readonly due: Warning[] = [];

  readonly #rules: ReviewRules;
  readonly #finder: EndFinder;
  readonly #body: Body;
  /** How the table ends for this read, which a split may have fixed. */
  readonly verdict: TableEnd;
  readonly #closing: Warning[] = [];
  /** Under a `skipFooter` that is a number. */
  readonly #lastRecords: LastRecords | undefined;
  #hasRepeats = false;
  #isFinished = false;
  #isTableOver = false;

  constructor(body: Body, rules: ReviewRules) {
    const acts = rules.skipFooter === 'auto' || rules.table !== undefined;
    const summedRows = rules.stretch ? 0 : rules.skipFooter === 'auto' ? Infinity : SUMMED_ROWS;
    // Then no verdict on a line of the body's width changes what becomes of it.
    const mayDefer = !acts && !rules.checksCells && !rules.isRefused({ width: body.width, filledWidth: body.width });
    this.#rules = rules;
    this.#body = body;
    this.#finder = new EndFinder(
      body,
      new ColumnSums(body.profile.rows, body.vocabulary, summedRows),
      acts ? Infinity : MAX_GAPS,
      mayDefer,
    );
    // A next table may start anywhere in a run of misfits.
    if (typeof rules.skipFooter === 'number' && rules.skipFooter > 0)
      this.#lastRecords = new LastRecords(rules.skipFooter, 2 * MAX_FOOTER_LINES);
    this.verdict = rules.fixedEnd ?? this.end;
  }

  get repeats(): number[] {
    return this.#finder.repeats;
  }

  get nextTable(): NextTable | undefined {
    return this.#finder.nextTable;
  }

  /** The last row and the lines under it. */
  get lastLines(): JudgedLine[] {
    const { lastRow, run } = this.#finder;
    return [...(lastRow ? [lastRow] : []), ...run.slice(-MAX_FOOTER_LINES)];
  }

  get bearsOnNext(): boolean {
    const { nextTable, header, run } = this.#finder;
    return nextTable !== undefined || header.isUnderWay || run.some(mayEndTable);
  }

  /** After `finish`: whether all records have turned out to be rows. */
  get foundNothing(): boolean {
    return this.#isFinished && !this.#hasRepeats && !this.#finder.strayNote && Object.keys(this.end).length === 0;
  }

  /** The warnings that only the end of the table can give. A footer with a bad row needs none as well. */
  closingWarnings(lastBadLine: number): Warning[] {
    const { strayNote } = this.#finder;
    const closing = this.#closing.filter((each) => each.code !== 'suspect-row' || (each.line as number) > lastBadLine);
    if (strayNote && !this.#rules.isRefused(strayNote.line)) closing.unshift(findings.strayNote(strayNote.line.number));
    return closing;
  }

  look(block: Block): void {
    if (this.#isFinished) return;
    const finder = this.#finder;
    this.#lastRecords?.look(block);
    finder.walk(block);
    if (finder.nextTable && !this.#isTableOver) this.#endAtNextTable(finder.nextTable);
    if (finder.repeats.length > 0 && !this.#hasRepeats) this.#noteRepeat(finder.repeats[0]);
    if (this.#rules.repeatedHeaders === 'keep') finder.repeats.length = 0;
  }

  isUndecided(last: number): boolean {
    const { run, candidate } = this.#finder;
    if (this.#isFinished || (run.length === 0 && !candidate && !this.#lastRecords)) return false;
    const { skipFooter, table, checksCells, isRefused } = this.#rules;
    const open = this.#isTableOver || run.length > MAX_FOOTER_LINES ? [] : run;
    const until = table === undefined ? Infinity : (open[0]?.line.number ?? candidate?.line.number ?? Infinity);
    if (this.#lastRecords?.mayInclude(last, until)) return true;
    if (candidate && candidate.line.number <= last) return true;
    const matters = (line: Misfit): boolean =>
      skipFooter === 'auto' || table !== undefined || isRefused(line.line) || (checksCells && mayEndTable(line));
    return open.some((line) => line.line.number <= last && matters(line));
  }

  finish(isWhole: boolean): void {
    if (this.#isFinished) return;
    this.#isFinished = true;
    this.#finder.catchUp();
    if (!isWhole || this.#rules.stretch?.isLast === false) return;
    if (this.#lastRecords) Object.assign(this.end, this.#lastRecords.footerBefore(Infinity));
    else if (!this.#isTableOver) this.#endWithFooter(this.#finder.run);
  }

  #noteRepeat(line: number): void {
    const { nextTableFrom = Infinity, stopsAtNextTable } = this.end;
    if (line >= nextTableFrom && (stopsAtNextTable || this.#rules.repeatedHeaders === 'keep')) return;
    this.#hasRepeats = true;
    if (this.#rules.repeatedHeaders === 'keep') this.#schedule(findings.headerRepeated(line));
    else if (this.#rules.namesSkippedLines) this.#schedule(findings.repeatedHeaderSkipped(line));
  }

  #schedule(warning: Warning): void {
    this.due.push(warning);
    this.due.sort((a, b) => (a.line as number) - (b.line as number));
  }

  #endAtNextTable({ title, header }: NextTable): void {
    const { table, repeatedHeaders } = this.#rules;
    const hasSameHeader = this.#finder.repeats.includes(header.number);
    this.#isTableOver = true;
    this.end.nextTableFrom = (title[0] ?? header).number;
    if (table === undefined) {
      // What is left of the run is this table's footer, and `table` settles that too.
      const footer = this.#finder.run.find(startsFooter);
      if (footer) this.end.firstFooterFrom = footer.line.number;
      if (title.length > 0 || !hasSameHeader || repeatedHeaders === 'keep')
        this.#schedule(findings.secondTable(header.number, hasSameHeader && title.length === 0));
      return;
    }
    this.end.stopsAtNextTable = this.#isFinished = true;
    if (this.#lastRecords) Object.assign(this.end, this.#lastRecords.footerBefore(this.end.nextTableFrom));
    else this.#endWithFooter(this.#finder.run);
    if (this.#rules.namesSkippedLines) this.#closing.push(findings.nextTableSkipped(this.end.nextTableFrom, table));
  }

  #endWithFooter(run: readonly Misfit[]): void {
    if (run.length > MAX_FOOTER_LINES) return;
    const start = this.#footerStart(run);
    const odd = run.slice(0, start).findIndex(isOdd);
    if (odd >= 0 && typeof this.#rules.skipFooter !== 'number')
      this.#closing.push(findings.oddLastRow(run[odd].line.number, run.length - start, run.length - odd));
    if (start < run.length) this.#settleFooter(run.slice(start));
  }

  /** The place of the footer's first line among the last misfits, or their number. An empty line of another width starts it too. */
  #footerStart(run: readonly Misfit[]): number {
    const first = run.findIndex((each) => startsFooter(each) || (this.#rules.takesOddRowsForFooter && isOdd(each)));
    let start = first < 0 ? run.length : first;
    while (start > 0 && run[start - 1].line.filled === 0) start--;
    while (start < (first < 0 ? run.length : first) && run[start].line.width === this.#body.width) start++;
    return start;
  }

  #settleFooter(footer: readonly Misfit[]): void {
    const { skipFooter, isRefused } = this.#rules;
    // Right under a line that is delivered, a short one may be the next row, cut off.
    const refused = skipFooter === undefined ? footer.filter(({ line }) => isRefused(line)) : [];
    const isNote = (each: Misfit): boolean => startsFooter(each) || !mayBeCutRow(each.line, this.#body.profile);
    const firstNote = refused.find((each) => each.line.filled > 0 && isNote(each))?.line.number ?? Infinity;
    const notes = refused.filter(({ line }) => line.number >= firstNote || line.filled === 0);
    const left = skipFooter === 'auto' ? footer : notes;
    const kept = skipFooter === 'auto' ? undefined : footer.find(({ line }) => !isRefused(line));
    Object.assign(this.end, { footerFrom: footer[0].line.number, footerCount: footer.length });
    if (skipFooter === 'auto') this.end.skipsFooter = true;
    else if (notes.length > 0) this.end.notes = notes.map(({ line }) => line.number);
    if (kept) this.#closing.push(findings.footerKept(kept.line.number, footer.length));
    if (left.length > 0) this.#closing.push(findings.footerSkipped(left[0].line.number, left.length, footer.length));
  }
}
