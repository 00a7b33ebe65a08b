// The definition of the grammar: a state machine that reads one record, byte by byte.
//
// - It is resumable. A state that runs out of input returns false having saved its place, and goes
//   on from there, so time is linear however the input is cut.
// - No decision may depend on where the input is cut. A token that is cut short is UNDECIDED, and
//   a limit is passed at a fixed byte, not when it happens to be noticed.
// - A change to what a well-formed record means must be made in kernel/assembly/scan.ts too.
import type { ByteWindow } from '../core/byte-window';
import { BACKSLASH, isContinuationByte, NO_BYTES, startsWith } from '../core/bytes';
import type { Fault, Grammar } from './grammar';
import { BLANK, BROKEN, EXCERPT_SIZE, SKIPPED } from './layout';
import {
  ABSENT,
  type Input,
  isPadding,
  PADDING,
  STOPS_QUOTED,
  STOPS_UNQUOTED,
  type Syntax,
  tokenAt,
  UNDECIDED,
} from './syntax';

const IDLE = 0;
const RECORD_START = 1;
const COMMENT_LINE = 2;
const CELL_START = 3;
const UNQUOTED = 4;
const QUOTED = 5;
const AFTER_QUOTE = 6;
const BROKEN_LINE = 7;
const COMPLETE = 8;

// What stands between cells, besides ABSENT and UNDECIDED.
const DELIMITER = 1;
const RECORD_END = 2;

const BYTE_ORDER_MARK = Uint8Array.of(0xef, 0xbb, 0xbf);

export class RecordScanner implements Input {
  bytes = NO_BYTES;
  end = 0;
  final = false;

  // The record, once `scan` has returned true. Offsets count from its start.
  /** A start and an end for each cell. The end is inverted (~) where the cell holds escapes. */
  readonly cells: number[] = [];
  /** The number of cells, or BLANK, SKIPPED or BROKEN. */
  width = 0;
  length = 0;
  /** With the line end. */
  fullLength = 0;
  lines = 0;
  fault: Fault | undefined;
  /** Only the start of a broken line was taken. The caller must pass over the rest. */
  isExcerpt = false;

  /** Lines to skip before the first record, whatever quotes they hold. */
  linesToSkip = 0;
  /**
   * The stream offset at which the last record that broke across lines failed. A record before it
   * that is inside quotes at a line end would take the same course, so it fails at once. Without
   * this, going on at the next line would be quadratic.
   */
  doomedUntil = 0;
  /** The stream offset behind the last byte at which a record has passed a size limit on a later line. */
  limitPassedAt = 0;
  /** Whether the input has ended inside quotes. */
  endedInQuotes = false;

  readonly #syntax: Syntax;
  readonly #grammar: Grammar;
  #doom: Fault | undefined;
  #state = IDLE;
  #base = 0;
  // Places in `bytes`.
  #start = 0;
  #at = 0;
  #contentStart = 0;
  /** Trimming stops here: at the start of an unquoted cell, or behind its last escape. */
  #escapedUntil = 0;
  #closingQuote = 0;
  #faultAt = 0;
  #lineLimit = 0;
  #boundaryLength = 0;
  // About the record.
  #markLength = 0;
  #hasQuotes = false;
  #mayHoldLineBreaks = false;
  // About the cell.
  #hasEscapes = false;
  #cellSpansLines = false;
  #strays = 0;
  #strayOpensCell = false;

  constructor(syntax: Syntax) {
    this.#syntax = syntax;
    this.#grammar = syntax.grammar;
  }

  /** Whether a record has been begun and not yet taken. */
  get busy(): boolean {
    return this.#state !== IDLE;
  }

  /** Begins or resumes the record at stream offset `position`. False if it needs more input. */
  scan(window: ByteWindow, position: number, available: number): boolean {
    this.bytes = window.bytes;
    this.end = available - window.base;
    this.final = window.closed;
    if (this.#state === IDLE) this.#begin(position - window.base);
    else this.#move(this.#base - window.base);
    this.#base = window.base;
    while (this.#state !== COMPLETE) if (!this.#step()) return false;
    return true;
  }

  /** For a scanner that goes on where the other stands. */
  inheritDoom(other: RecordScanner): void {
    this.#doom = other.#doom;
    this.doomedUntil = other.doomedUntil;
  }

  /** Lets go of the complete record. */
  take(): void {
    this.#state = IDLE;
  }

  #begin(start: number): void {
    this.#state = RECORD_START;
    this.#start = this.#at = start;
    this.width = 0;
    this.fault = undefined;
    this.isExcerpt = this.#hasQuotes = this.#mayHoldLineBreaks = false;
  }

  #move(distance: number): void {
    this.#start += distance;
    this.#at += distance;
    this.#contentStart += distance;
    this.#escapedUntil += distance;
    this.#closingQuote += distance;
    this.#faultAt += distance;
    this.#lineLimit += distance;
  }

  #step(): boolean {
    switch (this.#state) {
      case CELL_START:
        return this.#cellStart();
      case UNQUOTED:
        return this.#unquoted();
      case QUOTED:
        return this.#quoted();
      case AFTER_QUOTE:
        return this.#afterQuote();
      case RECORD_START:
        return this.#recordStart();
      case COMMENT_LINE:
        return this.#commentLine();
      default:
        return this.#brokenLine();
    }
  }

  #enter(state: number, at: number): true {
    this.#state = state;
    this.#at = at;
    return true;
  }

  #suspend(at: number): false {
    this.#at = at;
    return false;
  }

  #recordStart(): boolean {
    if (this.#start >= this.end) return false;
    const mark = this.#grammar.dropsMarks ? tokenAt(this, this.#start, BYTE_ORDER_MARK) : ABSENT;
    if (mark === UNDECIDED || (this.#start + mark === this.end && !this.final)) return false;
    this.#markLength = mark;
    const at = this.#start + mark;
    const wholeLine = this.linesToSkip > 0 || (at < this.end && this.#syntax.mayStartComment(this.bytes[at]));
    return this.#enter(wholeLine ? COMMENT_LINE : CELL_START, at);
  }

  #commentLine(): boolean {
    const limit = this.#rowLimit();
    const at = this.#findLineEnd(limit);
    if (at > limit) return this.#failAtLimit('row-too-large', limit);
    const newline = this.#lineEndAt(at);
    if (newline === UNDECIDED) return this.#suspend(at);
    const start = this.#start + this.#markLength;
    if (this.linesToSkip === 0 && !this.#syntax.isComment(this.bytes.subarray(start, at)))
      return this.#enter(CELL_START, start);
    this.#mayHoldLineBreaks = true;
    return this.#complete(SKIPPED, at, newline);
  }

  #cellStart(): boolean {
    if (!this.#skipPadding()) return false;
    const at = this.#at;
    if (at > this.#rowLimit()) return this.#failAtLimit('row-too-large', this.#rowLimit());
    const quote = tokenAt(this, at, this.#syntax.quote);
    if (quote === UNDECIDED) return false;
    this.#contentStart = at + quote;
    this.#hasEscapes = false;
    this.#escapedUntil = at;
    if (quote === ABSENT) return this.#enter(UNQUOTED, at);
    this.#hasQuotes = true;
    this.#cellSpansLines = this.#strayOpensCell = false;
    this.#strays = 0;
    return this.#enter(QUOTED, at + quote);
  }

  #unquoted(): boolean {
    const { bytes } = this;
    const { classes } = this.#syntax;
    const limit = this.#cellLimit();
    const stop = Math.min(this.end, limit + 1);
    for (let at = this.#at; ; at++) {
      while (at < stop && (classes[bytes[at]] & STOPS_UNQUOTED) === 0) at++;
      if (at > limit) return this.#failAtCellLimit();
      if (at < this.end && bytes[at] === BACKSLASH && this.#grammar.escape === 'backslash-all') {
        if (at + 1 === this.end && !this.final) return this.#suspend(at);
        if (at + 1 < this.end) at++;
        this.#hasEscapes = this.#mayHoldLineBreaks = true;
        this.#escapedUntil = at + 1;
        continue;
      }
      const boundary = this.#boundaryAt(at);
      if (boundary === UNDECIDED) return this.#suspend(at);
      if (boundary !== ABSENT) {
        let end = at;
        while (end > this.#escapedUntil && classes[bytes[end - 1]] & PADDING) end--;
        return this.#endCell(this.#hasEscapes ? ~(end - this.#start) : end - this.#start, at, boundary);
      }
      if (this.#grammar.quoteMode === 'strict') {
        const quote = tokenAt(this, at, this.#syntax.quote);
        if (quote === UNDECIDED) return this.#suspend(at);
        if (quote !== ABSENT) return this.#failAtQuote('stray-quote', at);
      }
      this.#mayHoldLineBreaks = true;
    }
  }

  #quoted(): boolean {
    const { bytes } = this;
    const { classes, quote } = this.#syntax;
    const lenient = this.#grammar.quoteMode === 'lenient';
    const limit = this.#cellLimit();
    const stop = Math.min(this.end, limit + 1);
    for (let at = this.#at; ; ) {
      while (at < stop && (classes[bytes[at]] & STOPS_QUOTED) === 0) at++;
      if (at > limit) return lenient && this.#cellSpansLines ? this.#rereadAsText() : this.#failAtCellLimit();
      if (at === this.end) {
        if (!this.final) return this.#suspend(at);
        this.endedInQuotes = true;
        return lenient ? this.#rereadAsText() : this.#failAtQuote('unclosed-quote', at);
      }

      const escaped = this.#escapeAt(at);
      if (escaped === UNDECIDED) return this.#suspend(at);
      if (escaped !== ABSENT) {
        this.#hasEscapes = true;
        at += escaped;
      } else if (tokenAt(this, at, quote) > 0) {
        this.#closingQuote = at;
        return this.#enter(AFTER_QUOTE, at + quote.length);
      } else {
        const newline = this.#syntax.newlineAt(this, at);
        if (newline === UNDECIDED) return this.#suspend(at);
        if (newline !== ABSENT) {
          if (this.#strays > 0) return this.#rereadAsText();
          if (this.#doom && at + this.#base < this.doomedUntil) return this.#fail(this.#doom, at, at);
          this.#cellSpansLines = true;
        }
        this.#mayHoldLineBreaks = true;
        at++;
      }
    }
  }

  /** The length of the escape sequence at `at` inside quotes, else ABSENT or UNDECIDED. */
  #escapeAt(at: number): number {
    const { quote } = this.#syntax;
    let lead: number;
    if (this.bytes[at] === BACKSLASH && this.#grammar.escape === 'backslash-all') {
      this.#mayHoldLineBreaks = true;
      return at + 1 < this.end ? 2 : this.final ? ABSENT : UNDECIDED;
    }
    if (this.bytes[at] === BACKSLASH && this.#grammar.escape === 'backslash') {
      if (at + 1 < this.end && this.bytes[at + 1] === BACKSLASH) return 2;
      lead = 1;
    } else {
      lead = tokenAt(this, at, quote);
      if (lead <= 0) return lead;
      // In "the "big"" the first of the two ends the inner quotation.
      if (this.#strays % 2 === 1 && !this.#strayOpensCell) return ABSENT;
    }
    const escaped = tokenAt(this, at + lead, quote);
    return escaped <= 0 ? escaped : lead + escaped;
  }

  #afterQuote(): boolean {
    if (!this.#skipPadding()) return false;
    const at = this.#at;
    if (at > this.#rowLimit()) return this.#failAtLimit('row-too-large', this.#rowLimit());
    const boundary = this.#boundaryAt(at);
    if (boundary === UNDECIDED) return false;
    if (boundary === ABSENT) {
      if (this.#grammar.quoteMode === 'lenient') return this.#strayQuote();
      return this.#failAtQuote(this.#cellSpansLines ? 'unclosed-quote' : 'stray-quote', at);
    }
    // This quote closes a later cell, which the stray one opened.
    if (this.#strays % 2 === 1 && this.#strayOpensCell) return this.#rereadAsText();
    const end = this.#closingQuote - this.#start;
    return this.#endCell(this.#hasEscapes ? ~end : end, at, boundary);
  }

  /** Lenient mode: the quote is text, unless that would merge the cell with later cells or rows. */
  #strayQuote(): boolean {
    const { delimiter, quote } = this.#syntax;
    const followsDelimiter = (at: number): boolean =>
      at - delimiter.length >= this.#contentStart && startsWith(this.bytes, delimiter, at - delimiter.length);
    let before = this.#closingQuote;
    while (!followsDelimiter(before) && isPadding(this.bytes[before - 1])) before--;
    const opensCell = followsDelimiter(before);
    this.#strays++;
    if (this.#cellSpansLines || (opensCell && this.#strays % 2 === 0)) return this.#rereadAsText();
    this.#strayOpensCell = opensCell;
    return this.#enter(QUOTED, this.#closingQuote + quote.length);
  }

  /** Lenient mode: the opening quote was a stray one, and the cell is unquoted. */
  #rereadAsText(): true {
    const afterQuote = this.#contentStart;
    this.#contentStart -= this.#syntax.quote.length;
    this.#hasEscapes = false;
    return this.#enter(UNQUOTED, afterQuote);
  }

  /** Moves past spaces and tabs that are no separator, at most past the row limit. False if it needs more input. */
  #skipPadding(): boolean {
    const { classes } = this.#syntax;
    const limit = this.#rowLimit();
    for (; this.#at <= limit; this.#at++) {
      if (this.#at === this.end) return this.final;
      if ((classes[this.bytes[this.#at]] & PADDING) === 0) break;
      const boundary = this.#boundaryAt(this.#at);
      if (boundary !== ABSENT) return boundary !== UNDECIDED;
    }
    return true;
  }

  /** DELIMITER or RECORD_END, with its length in #boundaryLength; else ABSENT or UNDECIDED. The longer one wins. */
  #boundaryAt(at: number): number {
    if (at === this.end) {
      this.#boundaryLength = 0;
      return this.final ? RECORD_END : UNDECIDED;
    }
    const delimiter = tokenAt(this, at, this.#syntax.delimiter);
    const newline = this.#syntax.newlineAt(this, at);
    if (delimiter === UNDECIDED || newline === UNDECIDED) return UNDECIDED;
    this.#boundaryLength = Math.max(delimiter, newline);
    if (this.#boundaryLength === 0) return ABSENT;
    return delimiter > newline ? DELIMITER : RECORD_END;
  }

  #endCell(end: number, at: number, boundary: number): true {
    if (this.width === this.#grammar.maxColumns) return this.#failAtLimit('too-many-cells', at);
    this.cells[2 * this.width] = this.#contentStart - this.#start;
    this.cells[2 * this.width + 1] = end;
    this.width++;
    if (boundary === DELIMITER) return this.#enter(CELL_START, at + this.#boundaryLength);
    return this.#complete(this.#isBlank() ? BLANK : this.width, at, this.#boundaryLength);
  }

  #isBlank(): boolean {
    if (this.#hasQuotes || !this.#grammar.skipEmptyRows) return false;
    for (let i = 0; i < 2 * this.width; i += 2) {
      if (this.cells[i + 1] < 0) return false;
      for (let at = this.cells[i]; at < this.cells[i + 1]; at++) {
        if (!isPadding(this.bytes[this.#start + at])) return false;
      }
    }
    return true;
  }

  #complete(width: number, end: number, newlineLength: number): true {
    this.width = width;
    this.length = end - this.#start;
    this.fullLength = this.length + newlineLength;
    // An escaped CR and the LF that ends the record are one line break, so the two are counted together.
    this.lines = this.#mayHoldLineBreaks
      ? this.#syntax.countLineBreaks(this.bytes, this.#start, end + newlineLength) + Number(newlineLength === 0)
      : 1;
    this.linesToSkip = Math.max(0, this.linesToSkip - this.lines);
    return this.#enter(COMPLETE, end);
  }

  #rowLimit(): number {
    return this.#start + this.#grammar.maxRowSize;
  }

  #cellLimit(): number {
    return Math.min(this.#contentStart + this.#grammar.maxFieldSize, this.#rowLimit());
  }

  #failAtCellLimit(): true {
    const limit = this.#cellLimit();
    return this.#failAtLimit(limit < this.#rowLimit() ? 'field-too-large' : 'row-too-large', limit);
  }

  // Past a limit no further input is awaited, so that the refusal is quick.
  #failAtLimit(code: Fault['code'], at: number): true {
    return this.#fail({ code, spansLines: false }, at, at);
  }

  #failAtQuote(code: Fault['code'], at: number): true {
    return this.#fail({ code, spansLines: false }, at, this.#rowLimit());
  }

  /** Gives up the record but for its first line, whose end is looked for as far as `lineLimit`. */
  #fail(fault: Fault, at: number, lineLimit: number): true {
    this.fault = fault;
    this.#faultAt = at;
    this.#lineLimit = lineLimit;
    this.#mayHoldLineBreaks = true;
    return this.#enter(BROKEN_LINE, this.#start);
  }

  #brokenLine(): boolean {
    const at = this.#findLineEnd(this.#lineLimit);
    if (at > this.#lineLimit) {
      let end = Math.min(this.#start + EXCERPT_SIZE, this.#lineLimit);
      while (isContinuationByte(this.bytes[end])) end--;
      this.isExcerpt = true;
      return this.#complete(BROKEN, end, 0);
    }
    const newline = this.#lineEndAt(at);
    if (newline === UNDECIDED) return this.#suspend(at);
    if (this.#faultAt > at && this.fault && this.fault !== this.#doom) {
      this.fault.spansLines = true;
      this.#doom = this.fault;
      this.doomedUntil = this.#faultAt + this.#base;
      if (this.fault.code !== 'unclosed-quote') this.limitPassedAt = this.doomedUntil + 1;
    }
    return this.#complete(BROKEN, at, newline);
  }

  #findLineEnd(limit: number): number {
    return this.#syntax.findNewline(this, this.#at, Math.min(this.end, limit + 1));
  }

  /** The length of the line end that #findLineEnd stopped at, which is 0 at the end of the input; or UNDECIDED. */
  #lineEndAt(at: number): number {
    if (at < this.end) return this.#syntax.newlineAt(this, at);
    return this.final ? 0 : UNDECIDED;
  }
}
