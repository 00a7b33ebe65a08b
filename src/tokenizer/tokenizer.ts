import type { ByteWindow } from '../core/byte-window';
import { CTRL_Z } from '../core/bytes';
import { CsvError } from '../core/errors';
import { Block } from './block';
import { hasKernel, type Kernel } from './kernel/kernel';
import { kernelSettings } from './kernel/kernel-settings';
import {
  ASCII_BLOCK_SIZE,
  BLOCK_SIZE,
  CELL_COUNT,
  END,
  FIRST_CELL,
  IS_UNESCAPED,
  LINE,
  LINE_COUNT,
  REACHED,
  RECORD_COUNT,
  RECORD_FIELDS,
  START,
  UNENDED_UNTIL,
  WIDTH,
} from './layout';
import { RecordScanner } from './record-scanner';
import { type Syntax, UNDECIDED } from './syntax';

/** A line that is still going on this far past the size limits is taken to have no end. */
const ENDLESS_LINE = 256 * 2 ** 20;
/** Behind a quote that was left open, each line may open one too, which the kernel would follow to the end of the block. */
const DOOMED_REACH = 1024;

/**
 * Cuts a window of valid UTF-8 into blocks of whole records. The kernel takes every record it can,
 * the state machine the one in front of which it stops, and then the kernel goes on.
 */
export class Tokenizer {
  /** The stream offset and the line of the next record. */
  position = 0;
  line = 1;

  readonly syntax: Syntax;
  readonly #window: ByteWindow;
  readonly #scanner: RecordScanner;
  readonly #kernelSettings: number[] | undefined;
  /** Where the line that is being passed over became too long to hold, if there is one. */
  #discardingFrom: number | undefined;
  /** Under a stated CRLF, the lone LFs in what has been passed over of it. */
  #discardedBreaks = 0;
  /** Most chunks end within a line. While the input ends here, the state machine need not start on it. */
  #unendedUntil = 0;

  constructor(window: ByteWindow, syntax: Syntax, mayUseKernel: boolean, linesToSkip = 0) {
    this.syntax = syntax;
    this.#window = window;
    this.#scanner = new RecordScanner(syntax);
    this.#scanner.linesToSkip = linesToSkip;
    this.#kernelSettings = mayUseKernel && hasKernel() ? kernelSettings(syntax) : undefined;
  }

  get usesKernel(): boolean {
    return this.#kernelSettings !== undefined;
  }

  get endedInQuotes(): boolean {
    return this.#scanner.endedInQuotes;
  }

  /**
   * Before this offset lies the reach of a broken record whose fault is not an unclosed quote. Input that
   * ended there would give that record another fault.
   */
  get uncuttableUntil(): number {
    return this.#scanner.limitPassedAt;
  }

  /** Whether some of the lines that it was told to skip are still ahead. */
  get isSkipping(): boolean {
    return this.#scanner.linesToSkip > 0;
  }

  /** A tokenizer that reads ahead from here. */
  fork(): Tokenizer {
    const fork = new Tokenizer(this.#window, this.syntax, this.usesKernel, this.#scanner.linesToSkip);
    fork.position = this.position;
    fork.line = this.line;
    fork.#discardingFrom = this.#discardingFrom;
    fork.#discardedBreaks = this.#discardedBreaks;
    fork.#scanner.inheritDoom(this.#scanner);
    return fork;
  }

  /** The next records, which the caller must release; undefined when the window holds no whole one. */
  nextBlock(): Block | undefined {
    return this.#next(false);
  }

  /** A block of exactly one record. */
  nextRecord(): Block | undefined {
    return this.#next(true);
  }

  #next(single: boolean): Block | undefined {
    const window = this.#window;
    // A Ctrl-Z is held back until something follows it.
    const available = window.bytes[window.end - window.base - 1] === CTRL_Z ? window.end - 1 : window.end;
    if (this.#discardingFrom !== undefined && !this.#discardLine(this.#discardingFrom, available)) return undefined;
    if (this.position >= available || (available === this.#unendedUntil && !window.closed)) return undefined;

    const scanner = this.#scanner;
    if (single || scanner.busy) {
      if (!scanner.scan(window, this.position, available)) return undefined;
      if (single || scanner.fullLength > BLOCK_SIZE) return this.#blockOfScannedRecord();
    }
    const end = Math.min(available, this.position + (available > window.asciiUntil ? BLOCK_SIZE : ASCII_BLOCK_SIZE));
    const block = this.#open(Block.acquire(this.usesKernel), end);
    this.#fill(block, end, available);
    if (block.recordCount > 0) return this.#close(block);
    block.release();
    // The first record is incomplete, or too large for this block.
    return scanner.scan(window, this.position, available) ? this.#blockOfScannedRecord() : undefined;
  }

  #blockOfScannedRecord(): Block {
    const { fullLength, width } = this.#scanner;
    const block =
      fullLength > BLOCK_SIZE ? Block.oversize(fullLength, Math.max(width, 0)) : Block.acquire(this.usesKernel);
    this.#open(block, this.position + fullLength);
    this.#appendScannedRecord(block);
    return this.#close(block);
  }

  #open(block: Block, end: number): Block {
    block.offset = this.position;
    block.line = this.line;
    block.isAscii = end <= this.#window.asciiUntil;
    block.quote = this.syntax.quote;
    block.escapesAll = this.syntax.grammar.escape === 'backslash-all';
    block.bytes.set(this.#window.view(this.position, end));
    return block;
  }

  #close(block: Block): Block {
    block.source = this.#window.view(block.offset, this.position);
    if (this.syntax.grammar.mergeDelimiters) block.dropEmptyCells();
    this.line += block.progress[LINE_COUNT];
    this.#unendedUntil = block.offset + block.progress[UNENDED_UNTIL];
    return block;
  }

  #fill(block: Block, end: number, available: number): void {
    const scanner = this.#scanner;
    const { kernel } = block;
    kernel?.configure(...(this.#kernelSettings as number[]));
    while (this.position < end && this.#discardingFrom === undefined) {
      if (kernel && !scanner.busy && scanner.linesToSkip === 0 && this.#runKernel(block, kernel, end)) return;
      if (!scanner.scan(this.#window, this.position, available) || this.position + scanner.fullLength > end) return;
      this.#appendScannedRecord(block);
    }
  }

  /** Returns whether the block is full: all that is left is a part of a record, which the next will hold whole. */
  #runKernel(block: Block, kernel: Kernel, end: number): boolean {
    // Only the state machine knows that a record across this offset is to fail.
    const { doomedUntil } = this.#scanner;
    const stop = doomedUntil > this.position ? Math.min(end, doomedUntil, this.position + DOOMED_REACH) : end;
    const next = kernel.scan(this.position - block.offset, stop - block.offset);
    this.position = block.offset + next;
    const reached = block.offset + block.progress[REACHED];
    if (reached === end && block.recordCount > 0) return true;
    if (reached > this.position) block.bytes.set(this.#window.view(this.position, reached), next);
    return false;
  }

  #appendScannedRecord(block: Block): void {
    const scanner = this.#scanner;
    const { progress, records, cells } = block;
    const start = this.position - block.offset;
    const record = progress[RECORD_COUNT]++;
    const firstCell = progress[CELL_COUNT];
    const fields = record * RECORD_FIELDS;
    records[fields + FIRST_CELL] = firstCell;
    records[fields + WIDTH] = scanner.width;
    records[fields + START] = start;
    records[fields + END] = start + scanner.length;
    records[fields + LINE] = progress[LINE_COUNT];
    progress[LINE_COUNT] += scanner.lines;

    for (let i = 0; i < 2 * scanner.width; i += 2) {
      const from = start + scanner.cells[i];
      const to = scanner.cells[i + 1];
      cells[2 * firstCell + i] = from;
      cells[2 * firstCell + i + 1] = to >= 0 ? start + to : this.syntax.unescape(block.bytes, from, start + ~to);
      if (to < 0) progress[IS_UNESCAPED] = 1;
    }
    if (scanner.width > 0) progress[CELL_COUNT] += scanner.width;
    if (scanner.fault) block.faults.set(record, scanner.fault);
    this.position += scanner.fullLength;
    if (scanner.isExcerpt) this.#discardingFrom = this.position;
    scanner.take();
  }

  /** Passes over the rest of a line without keeping it. False if it needs more input. */
  #discardLine(from: number, available: number): boolean {
    const { bytes, base, closed } = this.#window;
    const input = { bytes, end: available - base, final: closed };
    const at = this.syntax.findNewline(input, this.position - base, input.end);
    this.#discardedBreaks += this.syntax.countLineBreaks(bytes, this.position - base, at);
    this.position = base + at;
    const allowance = Math.max(ENDLESS_LINE, 4 * this.syntax.grammar.maxRowSize);
    if (this.position - from > allowance) {
      const line = this.line - 1;
      const message = `Line ${line} has not ended after ${allowance} bytes. Check newline, or raise maxRowSize.`;
      throw new CsvError('row-too-large', message, { line, reason: 'A line of the file does not end.' });
    }
    const newline = at < input.end ? this.syntax.newlineAt(input, at) : UNDECIDED;
    if (newline === UNDECIDED) return false;
    this.position += newline;
    this.line += this.#discardedBreaks;
    this.#discardedBreaks = 0;
    this.#discardingFrom = undefined;
    return true;
  }
}
