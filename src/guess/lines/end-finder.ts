// Finds where a table ends. Records go by once, in order, and nearly all are passed over unread: only a line after a
// gap, one of another width, the header again and the last of a block are looked at. From each of those the run of
// misfits above it is traced back, so that no verdict depends on where the blocks are cut.

import { NO_BYTES, startsWith, utf8 } from '../../core/bytes';
import { RepeatedHeader } from '../../plan/repeated-header';
import type { Block } from '../../tokenizer/block';
import { BLANK, BROKEN, FIRST_CELL, RECORD_FIELDS, SKIPPED, WIDTH } from '../../tokenizer/layout';
import type { Syntax } from '../../tokenizer/syntax';
import { type Answer, ask } from '../rule';
import type { ColumnSums, SumEvidence } from './column-sums';
import { headerEvidence } from './fit';
import { holdsLabelWord } from './labels';
import { Line } from './line';
import { LowerLine } from './lower-line';
import { Profile } from './profile';
import { FOOTER, type FooterRole } from './rules/footer';
import { MAY_HEAD_TABLE, NEXT_TABLE } from './rules/next-table';
import { UnjudgedTail } from './unjudged-tail';
import type { Vocabulary } from './vocabulary';

/** A longer run of misfits is data of another kind, and no footer. */
export const MAX_FOOTER_LINES = 100;
/** Without a header, this many lines of another width make a table. */
const HEADLESS_TABLE_ROWS = 12;

/** A smaller block is likely the last, so its end is judged at once. */
const DEFERRED_FROM = 4096;

const HEADER_AGAIN: Answer<true> = {
  id: 'header-again-set-apart',
  why: 'It spells the header again, and a blank line or a title sets it apart.',
  effect: true,
};
const HEADLESS_TABLE: Answer<true> = {
  id: 'many-rows-of-another-width',
  why: 'Under a blank line, many lines with values have another width than the table.',
  effect: true,
};

export interface JudgedLine {
  line: Line;
  /** Undefined for a line that has nothing in it. */
  answer: Answer<FooterRole> | undefined;
}

/** A line that does not fit the body. */
export type Misfit = JudgedLine;

export interface NextTable {
  title: Line[];
  header: Line;
  answer: Answer<boolean>;
}

export interface Body {
  syntax: Syntax;
  vocabulary: Vocabulary;
  profile: Profile;
  width: number;
  /** The lines of the header, or the keys that were given for one. */
  headerRows: readonly (readonly string[])[];
}

export class EndFinder {
  /** The misfits since the last row. More than `MAX_FOOTER_LINES` means too many. */
  run: Misfit[] = [];
  /** A line that heads another table if a row of its own follows. It is the last of the run. */
  candidate: Misfit | undefined;
  /** Once it is set, `run` has the lines between the last row and its title. */
  nextTable: NextTable | undefined;
  /** The lines that spell the header again. Whoever handles them empties the list. */
  readonly repeats: number[] = [];
  /** The first line that a gap sets apart as a note, though rows go on under it. */
  strayNote: Misfit | undefined;
  /** The lowest line that was looked at and found to be a row. */
  lastRow: JudgedLine | undefined;
  /** The line of the last record that has gone by. */
  lastLine = 0;
  readonly header: RepeatedHeader;

  readonly #body: Body;
  readonly #sums: ColumnSums;
  readonly #tail: UnjudgedTail | undefined;
  /** The header's first name, as bytes, and its column. */
  readonly #firstName: Uint8Array;
  readonly #firstNameAt: number;
  #sumEvidence: Map<number, SumEvidence> | undefined;
  #followsBlank = false;
  #gapsLeft: number;

  /**
   * `maxGaps` bounds the work in a file that is full of blank lines. With `mayDefer`, `run` may lack the last lines of the
   * body's width until `catchUp` is called.
   */
  constructor(body: Body, sums: ColumnSums, maxGaps: number, mayDefer: boolean) {
    this.#tail = mayDefer ? new UnjudgedTail(body.syntax, MAX_FOOTER_LINES + 1) : undefined;
    this.#body = body;
    this.#sums = sums;
    this.#gapsLeft = maxGaps;
    this.header = new RepeatedHeader(body.headerRows);
    const [names = []] = this.header.rows;
    const column = names.findIndex(Boolean);
    const isInRows = column >= 0 && column < body.width;
    this.#firstName = isInRows ? utf8(names[column]) : NO_BYTES;
    this.#firstNameAt = isInRows ? column : 0;
  }

  /** Takes the records of the block that have not gone by yet. */
  walk(block: Block): void {
    const count = block.recordCount;
    let from = 0;
    while (from < count && block.lineOf(from) <= this.lastLine) from++;
    if (from === count) return;
    this.lastLine = block.lineOf(count - 1);
    this.#sumEvidence = this.nextTable ? undefined : this.#sums.add(block, from);
    while (from < count) {
      const isDue = this.#followsBlank || this.header.isUnderWay || this.candidate || this.#hasOpenRun;
      const stop = isDue ? from : this.#nextStop(block, from);
      if (stop === count && this.#tail && !this.#sumEvidence && block.source.length >= DEFERRED_FROM)
        this.#tail.keep(block, from);
      else this.#traceBack(block, from, stop);
      if (stop < count) this.#visit(block, stop);
      from = stop + 1;
    }
  }

  catchUp(): void {
    const evidence = this.#sumEvidence;
    this.#sumEvidence = undefined;
    this.#tail?.drain((block) => this.#traceBack(block, 0, block.recordCount));
    this.#sumEvidence = evidence;
  }

  get #hasOpenRun(): boolean {
    return this.run.length > 0 && this.run.length <= MAX_FOOTER_LINES && !this.nextTable;
  }

  /** The first record from `from` on that is blank, has another width or starts like the header. */
  #nextStop(block: Block, from: number): number {
    const { records, cells, bytes, recordCount } = block;
    const { width } = this.#body;
    const [name, place] = [this.#firstName, this.#firstNameAt];
    const first = name.length > 0 ? name[0] : -1;
    for (let record = from; record < recordCount; record++) {
      const fields = record * RECORD_FIELDS;
      if (records[fields + WIDTH] !== width) return record;
      const span = 2 * (records[fields + FIRST_CELL] + place);
      const start = cells[span];
      const byte = bytes[start];
      if (byte === first && cells[span + 1] - start === name.length && startsWith(bytes, name, start)) return record;
      // The header of a file that was joined on may come with a byte-order mark.
      if (byte === 0xef && bytes[start + 1] === 0xbb) return record;
    }
    return recordCount;
  }

  /** For records that were passed over, which all have the body's width. */
  #traceBack(block: Block, from: number, to: number): void {
    if (this.nextTable) return;
    const found: Misfit[] = [];
    for (let record = to - 1; record >= from && found.length <= MAX_FOOTER_LINES; record--) {
      const misfit = this.#judge(record, new Line(block, record, this.#body.vocabulary));
      if (!misfit) {
        this.#tail?.clear();
        this.#closeRun();
        break;
      }
      found.push(misfit);
    }
    this.catchUp();
    for (const misfit of found.reverse()) this.#extendRun(misfit);
  }

  #visit(block: Block, record: number): void {
    const width = block.width(record);
    if (width === SKIPPED) return;
    const followsBlank = this.#followsBlank;
    this.#followsBlank = width === BLANK && this.#gapsLeft-- > 0;
    if (width === BLANK) return;
    if (width === BROKEN) {
      this.header.interrupt();
      this.#closeRun();
      return;
    }

    // Where one record is looked at, many may be, and their cells are cheaper to cut from one string.
    block.decode();
    const line = new Line(block, record, this.#body.vocabulary, followsBlank && !this.#body.profile.isDoubleSpaced);
    // Under `skipEmptyRows: false` a blank line is a record, but it sets the next one apart all the same.
    this.#followsBlank = width === 1 && line.filled === 0 && this.#body.width > 1 && this.#gapsLeft-- > 0;
    const repeated = this.header.rowOf(line.cells);
    if (repeated >= 0) this.repeats.push(line.number);
    if (this.nextTable) return;
    const heads = this.candidate && headsTable(this.candidate.line, line, this.#body.width);
    if (repeated > 0 || (repeated === 0 && !this.#isSetApart(line))) this.#closeRun();
    else if (heads?.effect) this.#endAt((this.run.pop() as Misfit).line, heads);
    else if (repeated === 0) this.#endAt(line, HEADER_AGAIN);
    else this.#takeLine(record, line);
  }

  #takeLine(record: number, line: Line): void {
    const { profile, width } = this.#body;
    // A line that would have been passed over in another chunking must not head a table in this one.
    const isStop = (each: Line): boolean => each.followsBlank || each.cells.length !== width;
    const isLookedAt = isStop(line) || (this.#hasOpenRun && this.run.some((each) => isStop(each.line)));
    const mayHead =
      isLookedAt &&
      this.#isSetApart(line) &&
      ask(MAY_HEAD_TABLE, { line, body: profile, hasOddWidth: line.width !== width }).effect;
    const misfit = this.#judge(record, line) ?? (mayHead ? { line, answer: FOOTER.otherwise } : undefined);
    if (!misfit) {
      this.#closeRun();
      return;
    }
    this.#extendRun(misfit);
    this.candidate = mayHead ? misfit : undefined;
    // No read waits for the end of a run that is too long, so its lines must not turn out to be a table.
    const rows = this.#hasOpenRun ? this.run.slice(-HEADLESS_TABLE_ROWS).map((each) => each.line) : [];
    const isRow = (row: Line): boolean => row.width === line.width && row.hasValue;
    if (rows.length === HEADLESS_TABLE_ROWS && rows[0].followsBlank && line.cells.length !== width && rows.every(isRow))
      this.#endAt(this.run.splice(-HEADLESS_TABLE_ROWS)[0].line, HEADLESS_TABLE);
  }

  #isSetApart({ followsBlank }: Line): boolean {
    const above = this.run.at(-1)?.line;
    return followsBlank || (above !== undefined && above.filled === 1 && isTitle(above));
  }

  #judge(record: number, line: Line): Misfit | undefined {
    const { profile, width } = this.#body;
    if (line.filled === 0) return { line, answer: undefined };
    const sums = this.#sumEvidence?.get(record) ?? 'none';
    const answer = ask(FOOTER, new LowerLine(line, profile, sums, width));
    if (answer.effect !== 'row') return { line, answer };
    if (line.number > (this.lastRow?.line.number ?? 0)) this.lastRow = { line, answer };
    return undefined;
  }

  /** A run that is too long keeps its length, and its last lines. */
  #extendRun(misfit: Misfit): void {
    if (this.run.push(misfit) > MAX_FOOTER_LINES + 1) this.run.shift();
  }

  #closeRun(): void {
    this.candidate = undefined;
    if (this.nextTable || this.run.length === 0) return;
    if (this.run.length <= MAX_FOOTER_LINES)
      this.strayNote ??= this.run.find((each) => each.line.followsBlank && startsFooter(each) && !each.line.hasValue);
    this.run = [];
  }

  /** Parts the run into the footer of this table and the title of the next. */
  #endAt(header: Line, answer: Answer<boolean>): void {
    const { run } = this;
    const isTooLong = run.length >= MAX_FOOTER_LINES;
    let start = isTooLong ? run.length : run.findLastIndex(({ line }) => !isTitle(line)) + 1;
    // Lines that stand closer to the rows above than to the header below are notes to those.
    const gap = run.findIndex(({ line }, i) => i >= start && line.followsBlank);
    if (gap >= 0) start = gap;
    else if (header.followsBlank) start = run.length;
    this.nextTable = { title: run.splice(start).map(({ line }) => line), header, answer };
    if (isTooLong) this.run = [];
    this.candidate = undefined;
  }
}

/** Whether a footer or the next table can start with this line, which only the lines below it can tell. */
export function mayEndTable({ line, answer }: Misfit): boolean {
  return answer?.effect !== 'unclear' || line.followsBlank || isTitle(line);
}

export const startsFooter = ({ answer }: Misfit): boolean => answer?.effect === 'footer';
export const isOdd = ({ answer }: Misfit): boolean => answer?.effect === 'odd';

/** One or two cells that are neither a labelled amount nor only values. */
function isTitle(line: Line): boolean {
  const isAmount = line.filled > 1 && line.hasValue && line.cells.some(holdsLabelWord);
  return line.filled <= 2 && !isAmount && line.count((i) => line.isValueAt(i)) < line.filled;
}

function headsTable(header: Line, row: Line, widthAbove: number): Answer<boolean> {
  return ask(NEXT_TABLE, { header, row, evidence: headerEvidence(header, new Profile([row])), widthAbove });
}
