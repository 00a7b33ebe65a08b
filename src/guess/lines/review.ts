import { MAX_REPORTED_LINES } from '../../core/report';
import type { Warning } from '../../core/warnings';
import type { ReadSettings } from '../../options/read-settings';
import type { TableEnd } from '../../plan/stored-plan';
import type { Block } from '../../tokenizer/block';
import { BROKEN } from '../../tokenizer/layout';
import { ColumnSums } from './column-sums';
import { type Body, EndFinder, MAX_FOOTER_LINES, type Misfit, mayEndTable, type NextTable } from './end-finder';
import * as findings from './findings';
import type { Line } from './line';
import type { Profile } from './profile';
import { mayBeCutRow, SURE } from './roles';

/** In a file with blank lines all over, they mean nothing, and looking at each would be slow. */
const MAX_GAPS = 1000;
/** Where no footer is to be left out, sums are worth adding up only for a table of this size. */
const SUMMED_ROWS = 1000;

export interface ReviewRules extends Pick<ReadSettings, 'skipFooter' | 'repeatedHeaders' | 'table'> {
  /** Whether the line's width makes it a bad row. */
  isRefused(line: Line): boolean;
  /** Whether a cell can make its row bad, which then has to know whether it is in a footer. */
  checksCells: boolean;
  /** A user who has stated the whole layout needs no warning about the lines that it leaves out. */
  namesSkippedLines: boolean;
  /** For a stretch of a file, which may not be the one that the table ends in. */
  stretch?: { isLast: boolean };
  /** What the split of a file has found. Then only that is done, whatever is found here. */
  fixedEnd?: TableEnd;
}

/**
 * Decides what becomes of the lines that an `EndFinder` finds, by the options, and takes them out of their blocks.
 * Give each block to `look`; while it `isUndecided`, give it the blocks that follow too, or call `finish`; then `apply`.
 */
export class Review {
  /** Complete for the lines of each block that has been applied. */
  readonly end: TableEnd = {};
  /** The records that were left out as a footer. */
  readonly footer: string[] = [];
  /** Warnings that are due when reading gets to their lines, in order. */
  readonly due: Warning[] = [];
  /** The offset from which no record will be read. */
  overAt = Infinity;

  readonly #rules: ReviewRules;
  readonly #finder: EndFinder;
  readonly #profile: Profile;
  /** How the table ends for this read, which a split may have fixed. */
  readonly verdict: TableEnd;
  readonly #closing: Warning[] = [];
  /** Under a stated `skipFooter`: the lines of the last records. */
  #recent: number[] = [];
  #hasRepeats = false;
  #isFinished = false;
  #isTableOver = false;

  constructor(body: Body, rules: ReviewRules) {
    const acts = rules.skipFooter === 'auto' || rules.table !== undefined;
    const summedRows = rules.stretch ? 0 : rules.skipFooter === 'auto' ? Infinity : SUMMED_ROWS;
    const regular: Line = {
      cells: Array(body.width).fill('-'),
      quoted: [],
      filled: body.width,
      line: 0,
      followsBlank: false,
      lacksLineEnd: false,
    };
    // Then no verdict on a line of the body's width changes what becomes of it.
    const mayDefer = !acts && !rules.checksCells && !rules.isRefused(regular);
    this.#rules = rules;
    this.#profile = body.profile;
    this.#finder = new EndFinder(
      body,
      new ColumnSums(body.profile.rows, summedRows),
      acts ? Infinity : MAX_GAPS,
      mayDefer,
    );
    this.verdict = rules.fixedEnd ?? this.end;
  }

  get isOver(): boolean {
    return this.overAt < Infinity;
  }

  /** Its `run` is complete after `finish`. */
  get found(): Readonly<Pick<EndFinder, 'run' | 'nextTable' | 'lowerRow'>> {
    return this.#finder;
  }

  /** After `finish`: whether all records have turned out to be rows. */
  get foundNothing(): boolean {
    return this.#isFinished && !this.#hasRepeats && !this.#finder.strayNote && Object.keys(this.end).length === 0;
  }

  /** The warnings that only the end of the table can give. A footer with a bad row needs none as well. */
  closingWarnings(lastBadLine: number): Warning[] {
    const { strayNote } = this.#finder;
    const closing = this.#closing.filter((each) => each.code !== 'suspect-row' || (each.line as number) > lastBadLine);
    if (strayNote && !this.#rules.isRefused(strayNote)) closing.unshift(findings.strayNote(strayNote.line));
    return closing;
  }

  look(block: Block): void {
    if (this.#isFinished) return;
    const finder = this.#finder;
    if (this.#statedCount > 0) this.#remember(block, finder.lastLine);
    finder.walk(block);
    if (finder.nextTable && !this.#isTableOver) this.#endAtNextTable(finder.nextTable);
    if (finder.repeats.length > 0 && !this.#hasRepeats) this.#noteRepeat(finder.repeats[0]);
    if (this.#rules.repeatedHeaders === 'keep') finder.repeats.length = 0;
  }

  /** Whether what becomes of a line up to the `last` depends on lines that have not been looked at. */
  isUndecided(last: number): boolean {
    const { run, candidate } = this.#finder;
    if (this.#isFinished || (run.length === 0 && !candidate && this.#statedCount === 0)) return false;
    const { skipFooter, table, checksCells, isRefused } = this.#rules;
    const open = this.#isTableOver || run.length > MAX_FOOTER_LINES ? [] : run;
    if (this.#statedCount > 0) {
      const until = table === undefined ? Infinity : (open[0]?.line ?? candidate?.line ?? Infinity);
      const known = this.#recent.findLastIndex((line) => line < until);
      if (!(this.#recent[known - this.#statedCount + 1] > last)) return true;
    }
    if (candidate && candidate.line <= last) return true;
    const matters = (line: Misfit): boolean =>
      skipFooter === 'auto' || table !== undefined || isRefused(line) || (checksCells && mayEndTable(line));
    return open.some((line) => line.line <= last && matters(line));
  }

  /** Call when no record follows. Where the source has failed, the table has not ended, and no line is a footer. */
  finish(isWhole: boolean): void {
    if (this.#isFinished) return;
    this.#isFinished = true;
    this.#finder.catchUp();
    if (!isWhole || this.#rules.stretch?.isLast === false) return;
    if (this.#statedCount > 0) this.#endWithStatedFooter(Infinity);
    else if (!this.#isTableOver) this.#endWithFooter(this.#finder.run);
  }

  apply(block: Block): void {
    const { footerFrom = Infinity, skipsFooter, notes, nextTableFrom = Infinity, stopsAtNextTable } = this.verdict;
    const { repeats } = this.#finder;
    const stop = stopsAtNextTable ? nextTableFrom : Infinity;
    const last = block.lineOf(block.recordCount - 1);
    if (Math.min(footerFrom, stop, repeats[0] ?? Infinity) > last) return;
    let passed = 0;
    for (let record = 0; record < block.recordCount; record++) {
      const line = block.lineOf(record);
      const isRepeat = line === repeats[passed];
      const isFooter =
        line >= footerFrom && line < stop && (skipsFooter || notes?.includes(line)) && isRecord(block, record);
      if (isRepeat) passed++;
      if (line >= stop) this.overAt = Math.min(this.overAt, block.startOf(record));
      if (isFooter && this.footer.length < MAX_REPORTED_LINES) this.footer.push(block.excerptOf(record));
      if (isRepeat || isFooter || line >= stop) block.skip(record);
    }
    repeats.splice(0, passed);
  }

  get #statedCount(): number {
    return typeof this.#rules.skipFooter === 'number' ? this.#rules.skipFooter : 0;
  }

  #remember(block: Block, after: number): void {
    // A next table may start anywhere in the block.
    const kept = this.#statedCount + 2 * MAX_FOOTER_LINES;
    if (this.#recent.length > 2 * kept) this.#recent = this.#recent.slice(-kept);
    for (let record = 0; record < block.recordCount; record++) {
      if (block.lineOf(record) > after && isRecord(block, record)) this.#recent.push(block.lineOf(record));
    }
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
    const hasSameHeader = this.#finder.repeats.includes(header.line);
    this.#isTableOver = true;
    this.end.nextTableFrom = (title[0] ?? header).line;
    if (table === undefined) {
      // What is left of the run is this table's footer, and `table` settles that too.
      const footer = this.#finder.run.find(({ score }) => score >= SURE);
      if (footer) this.end.firstFooterFrom = footer.line;
      if (title.length > 0 || !hasSameHeader || repeatedHeaders === 'keep')
        this.#schedule(findings.secondTable(header.line, hasSameHeader && title.length === 0));
      return;
    }
    this.end.stopsAtNextTable = this.#isFinished = true;
    if (this.#statedCount > 0) this.#endWithStatedFooter(this.end.nextTableFrom);
    else this.#endWithFooter(this.#finder.run);
    if (this.#rules.namesSkippedLines) this.#closing.push(findings.nextTableSkipped(this.end.nextTableFrom, table));
  }

  #endWithStatedFooter(before: number): void {
    const lines = this.#recent.filter((line) => line < before).slice(-this.#statedCount);
    if (lines.length > 0)
      Object.assign(this.end, { footerFrom: lines[0], footerCount: lines.length, skipsFooter: true });
  }

  /** The footer starts at the first of the last misfits that surely is no row. */
  #endWithFooter(run: readonly Misfit[]): void {
    const { skipFooter, isRefused } = this.#rules;
    const start = run.length > MAX_FOOTER_LINES ? -1 : run.findIndex(({ score }) => score >= SURE);
    if (start < 0) return;
    const footer = run.slice(start);
    // Right under a line that is delivered, a short one may be the next row, cut off.
    const refused = skipFooter === undefined ? footer.filter(isRefused) : [];
    const isNote = (line: Misfit): boolean => line.score >= SURE || !mayBeCutRow(line, this.#profile);
    const firstNote = refused.find((line) => line.filled > 0 && isNote(line))?.line ?? Infinity;
    const notes = refused.filter(({ line, filled }) => line >= firstNote || filled === 0);
    const left = skipFooter === 'auto' ? footer : notes;
    const kept = skipFooter === 'auto' ? undefined : footer.find((line) => !isRefused(line));
    Object.assign(this.end, { footerFrom: footer[0].line, footerCount: footer.length });
    if (skipFooter === 'auto') this.end.skipsFooter = true;
    else if (notes.length > 0) this.end.notes = notes.map(({ line }) => line);
    if (kept) this.#closing.push(findings.footerKept(kept.line, footer.length));
    if (left.length > 0) this.#closing.push(findings.footerSkipped(left[0].line, left.length, footer.length));
  }
}

function isRecord(block: Block, record: number): boolean {
  return block.width(record) > 0 || block.width(record) === BROKEN;
}
