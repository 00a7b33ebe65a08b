import { decodeUtf8, platform } from '#platform';
import { BACKSLASH, isContinuationByte, NO_BYTES, startsWith } from '../core/bytes';
import type { Fault } from './grammar';
import { createKernel, type Kernel } from './kernel/kernel';
import {
  BLOCK_CAPACITY,
  BROKEN,
  BYTES_AT,
  CELL_COUNT,
  CELLS_AT,
  END,
  EXCERPT_SIZE,
  FIRST_CELL,
  IS_UNESCAPED,
  LINE,
  NO_BYTE,
  NUMBERS_AT,
  PROGRESS_AT,
  PROGRESS_FIELDS,
  RECORD_COUNT,
  RECORD_FIELDS,
  RECORDS_AT,
  SCRATCH_AT,
  SKIPPED,
  START,
  TEXT_SPANS_AT,
  TWINS_AT,
  WIDTH,
} from './layout';
import { plainNumber } from './plain-number';

/** A read uses up to three blocks at once. More are in use only while readers wait for async callbacks. */
const MAX_IDLE_BLOCKS = 4;
const idleKernelBlocks: Block[] = [];
const idlePlainBlocks: Block[] = [];

/**
 * Whole records and the boundaries of their cells, laid out as in layout.ts. Padding, quotes and
 * escapes are already gone, so a cell is a plain slice. Valid until it is released.
 */
export class Block {
  /** A copy of the input, in which quoted cells have been unescaped. */
  readonly bytes: Uint8Array;
  readonly progress: Int32Array;
  readonly records: Int32Array;
  /** A start and an end in `bytes` for each cell. */
  readonly cells: Int32Array;
  /** For each cell of a column given to `parseNumbers`: its value if it is a plain decimal, else NaN. */
  readonly numbers: Float64Array;
  /** For each cell of a column given to the kernel's `findTwins`: the first cell that it knows with the same text. */
  readonly twins: Int32Array;
  readonly faults = new Map<number, Fault>();
  readonly kernel: Kernel | undefined;
  /** The input as written. */
  source = NO_BYTES;
  /** The stream offset and the line of the first byte. */
  offset = 0;
  line = 0;
  /** After `decode`: the bytes as a string, and a start and an end in it for each cell. */
  text = '';
  spans: Int32Array;
  /** Empty where there is none. */
  quote = NO_BYTES;
  escapesAll = false;
  /** False where that is not known. */
  isAscii = false;

  readonly #textSpans: Int32Array;
  readonly #pool: Block[] | undefined;

  static acquire(withKernel: boolean): Block {
    const pool = withKernel ? idleKernelBlocks : idlePlainBlocks;
    return pool.pop() ?? new Block(BLOCK_CAPACITY, BLOCK_CAPACITY, withKernel ? createKernel() : undefined, pool);
  }

  /** For one record that is larger than any ordinary block. */
  static oversize(length: number, width: number): Block {
    return new Block(length, width, undefined, undefined);
  }

  private constructor(length: number, cells: number, kernel: Kernel | undefined, pool: Block[] | undefined) {
    const memory = pool && (kernel?.memory.buffer ?? new ArrayBuffer(TWINS_AT));
    const integers = (at: number, count: number): Int32Array =>
      memory ? new Int32Array(memory, at, count) : new Int32Array(count);
    this.bytes = memory ? new Uint8Array(memory, BYTES_AT, length) : new Uint8Array(length);
    this.progress = integers(PROGRESS_AT, PROGRESS_FIELDS);
    this.records = integers(RECORDS_AT, (pool ? cells : 1) * RECORD_FIELDS);
    this.cells = this.spans = integers(CELLS_AT, 2 * cells);
    this.#textSpans = integers(TEXT_SPANS_AT, 2 * cells);
    this.numbers = memory ? new Float64Array(memory, NUMBERS_AT, cells) : new Float64Array(cells);
    this.twins = kernel ? integers(TWINS_AT, cells) : new Int32Array(0);
    this.kernel = kernel;
    this.#pool = pool;
  }

  release(): void {
    this.progress.fill(0);
    if (this.faults.size > 0) this.faults.clear();
    this.source = NO_BYTES;
    this.text = '';
    if (this.#pool && this.#pool.length < MAX_IDLE_BLOCKS) this.#pool.push(this);
  }

  get isOversize(): boolean {
    return this.#pool === undefined;
  }

  get recordCount(): number {
    return this.progress[RECORD_COUNT];
  }

  /** The number of cells, or BLANK, SKIPPED or BROKEN. */
  width(record: number): number {
    return this.records[record * RECORD_FIELDS + WIDTH];
  }

  /** Whether the record becomes a row or a bad row, and is not blank or skipped. */
  isData(record: number): boolean {
    return this.width(record) > 0 || this.width(record) === BROKEN;
  }

  /** From now on the record counts as a comment would. */
  skip(record: number): void {
    this.records[record * RECORD_FIELDS + WIDTH] = SKIPPED;
  }

  /** Takes out the unquoted empty cells, which is what merging runs of delimiters comes to. A record keeps at least one. */
  dropEmptyCells(): void {
    const { cells, records } = this;
    let kept = 0;
    for (let record = 0; record < this.recordCount; record++) {
      const [first, width, start] = [this.firstCell(record), this.width(record), kept];
      for (let cell = first; cell < first + width; cell++) {
        if (this.isEmpty(cell) && !this.isQuoted(cell) && (kept > start || cell < first + width - 1)) continue;
        cells[2 * kept] = cells[2 * cell];
        cells[2 * kept++ + 1] = cells[2 * cell + 1];
      }
      records[record * RECORD_FIELDS + FIRST_CELL] = start;
      if (width > 0) records[record * RECORD_FIELDS + WIDTH] = kept - start;
    }
    this.progress[CELL_COUNT] = kept;
  }

  firstCell(record: number): number {
    return this.records[record * RECORD_FIELDS + FIRST_CELL];
  }

  lineOf(record: number): number {
    return this.line + this.records[record * RECORD_FIELDS + LINE];
  }

  /** The stream offset at which the record starts. */
  startOf(record: number): number {
    return this.offset + this.records[record * RECORD_FIELDS + START];
  }

  /** The stream offset of its line end. */
  endOf(record: number): number {
    return this.offset + this.records[record * RECORD_FIELDS + END];
  }

  /** The record as written. */
  sourceOf(record: number): Uint8Array {
    return this.source.subarray(this.startOf(record) - this.offset, this.endOf(record) - this.offset);
  }

  /** The start of the record as written. */
  excerptOf(record: number): string {
    const source = this.sourceOf(record);
    let end = Math.min(source.length, EXCERPT_SIZE);
    while (isContinuationByte(source[end])) end--;
    return decodeUtf8(source.subarray(0, end));
  }

  isEmpty(cell: number): boolean {
    return this.cells[2 * cell] === this.cells[2 * cell + 1];
  }

  /** The width without empty cells at the end. */
  filledWidth(record: number): number {
    const first = this.firstCell(record);
    let width = this.width(record);
    while (width > 0 && this.isEmpty(first + width - 1)) width--;
    return width;
  }

  /**
   * Decodes the whole block at once, which pays as soon as more than a few cells are needed as strings. `written`
   * saves that where it can: a string that starts with the block's source.
   */
  decode(written?: string): void {
    if (this.text !== '') return;
    const { kernel, progress } = this;
    const { length } = this.source;
    if (written !== undefined && kernel && !progress[IS_UNESCAPED]) {
      this.text = written.slice(0, kernel.mapToText(length, progress[CELL_COUNT]));
    } else {
      const bytes = this.bytes.subarray(0, length);
      this.text =
        kernel && platform.decodeBlock
          ? platform.decodeBlock(bytes, this.isAscii, kernel, SCRATCH_AT)
          : decodeUtf8(bytes);
      if (this.text.length !== length && kernel) kernel.mapToText(length, progress[CELL_COUNT]);
      else if (this.text.length !== length) this.#mapToText();
    }
    this.spans = this.text.length === length ? this.cells : this.#textSpans;
  }

  bytesOf(cell: number): Uint8Array {
    return this.bytes.subarray(this.cells[2 * cell], this.cells[2 * cell + 1]);
  }

  textOf(cell: number): string {
    if (this.text === '') return this.isEmpty(cell) ? '' : decodeUtf8(this.bytesOf(cell));
    return this.text.slice(this.spans[2 * cell], this.spans[2 * cell + 1]);
  }

  /** The cell as it is written, if 'backslash-all' has changed it. */
  escapedTextOf(cell: number): string | undefined {
    if (!this.escapesAll) return undefined;
    let end = this.cells[2 * cell + 1];
    while (end < this.source.length && this.bytes[end] === BACKSLASH) end++;
    return end > this.cells[2 * cell + 1] ? decodeUtf8(this.source.subarray(this.cells[2 * cell], end)) : undefined;
  }

  textsOf(record: number): string[] {
    const first = this.firstCell(record);
    const texts = new Array<string>(this.width(record));
    for (let i = 0; i < texts.length; i++) texts[i] = this.textOf(first + i);
    return texts;
  }

  /** No delimiter or line end holds the quote, so only a quoted cell has one in front. */
  isQuoted(cell: number): boolean {
    const { bytes, quote } = this;
    const start = this.cells[2 * cell] - quote.length;
    return start >= 0 && quote.length > 0 && bytes[start] === quote[0] && startsWith(bytes, quote, start);
  }

  /** Fills `numbers` for one column. Without a decimal mark, only integers are read. */
  parseNumbers(column: number, decimalMark: string | undefined): void {
    const mark = decimalMark?.charCodeAt(0) ?? NO_BYTE;
    if (this.kernel) {
      this.kernel.parseNumbers(0, this.recordCount, column, mark);
      return;
    }
    for (let record = 0; record < this.recordCount; record++) {
      if (this.width(record) <= column) continue;
      const cell = this.firstCell(record) + column;
      this.numbers[cell] = plainNumber(this.bytes, this.cells[2 * cell], this.cells[2 * cell + 1], mark);
    }
  }

  /** Fills `numbers` for one column by a reader of its bytes. With `fillsGaps`, only where `parseNumbers` has left NaN. */
  readColumn(
    column: number,
    read: (bytes: Uint8Array, start: number, end: number) => number,
    fillsGaps: boolean,
  ): void {
    const { bytes, cells, numbers, records } = this;
    for (let fields = 0, end = this.recordCount * RECORD_FIELDS; fields < end; fields += RECORD_FIELDS) {
      if (records[fields + WIDTH] <= column) continue;
      const cell = records[fields + FIRST_CELL] + column;
      if (!fillsGaps || Number.isNaN(numbers[cell])) numbers[cell] = read(bytes, cells[2 * cell], cells[2 * cell + 1]);
    }
  }

  #mapToText(): void {
    const { bytes, cells } = this;
    let at = 0;
    let units = 0;
    for (let i = 0; i < 2 * this.progress[CELL_COUNT]; i++) {
      for (; at < cells[i]; at++) if (!isContinuationByte(bytes[at])) units += bytes[at] >= 0xf0 ? 2 : 1;
      this.#textSpans[i] = units;
    }
  }
}
