import type { ReadSettings } from '../options/read-settings';
import type { Block } from '../tokenizer/block';
import type { Tokenizer } from '../tokenizer/tokenizer';
import type { LineJudge } from './body-filter';
import type { Widths } from './columns/widths';
import { LookAhead } from './look-ahead';
import type { Supply, Waiting } from './supply';

/** No decision looks further ahead than this many bytes. */
export const SAMPLE_SIZE = 2 ** 20;

/** One pass ahead through the first records below the header, which stay in the window to be read. */
export class SampledRecords {
  readonly #settings: ReadSettings;
  readonly #widths: Widths;
  readonly #tokenizer: Tokenizer;
  readonly #firstLine: number;
  /** No record that starts here or later is part of the sample. */
  readonly #end: number;
  #left: number;
  #lastLine = 0;
  #filledWidth = 0;

  /** `tokenizer` stands at the first record, and stays there. Records above `firstLine` are passed over. */
  constructor(settings: ReadSettings, widths: Widths, tokenizer: Tokenizer, firstLine = 0) {
    this.#settings = settings;
    this.#widths = widths;
    this.#tokenizer = tokenizer.fork();
    this.#firstLine = firstLine;
    this.#end = tokenizer.position + SAMPLE_SIZE;
    this.#left = Math.max(settings.sampleRows, 1);
  }

  /** The number of the header's columns up to the last that has a value. */
  get filledWidth(): number {
    return this.#filledWidth;
  }

  /** The line of the last record of a sample that has ended before the table; else Infinity. */
  get lastLine(): number {
    return this.#isFull ? this.#lastLine : Infinity;
  }

  get #isFull(): boolean {
    return this.#left <= 0 || this.#tokenizer.position >= this.#end;
  }

  /** `take` gets each block, with the numbers of its records that the judge keeps and that will be no bad rows. */
  *read(supply: Supply, judge: LineJudge | undefined, take?: (block: Block, records: number[]) => void): Waiting {
    const tokenizer = this.#tokenizer;
    const lookAhead = judge && new LookAhead(judge, tokenizer, supply);
    while (!this.#isFull && !lookAhead?.isOver) {
      let block = tokenizer.nextBlock();
      if (block) {
        block.decode();
        if (lookAhead) block = yield* lookAhead.settle(block);
        const records = this.#pick(block);
        take?.(block, records);
        block.release();
      } else if (this.#isFull || supply.hasFailed) return;
      else if (!(yield* supply.fill())) return judge?.finish(true);
    }
  }

  /** Leaves out records that will be bad rows: their cells may stand in the wrong columns. */
  #pick(block: Block): number[] {
    const { header, extraCells } = this.#settings;
    const { least, header: headerWidth } = this.#widths;
    const records: number[] = [];
    for (let record = 0; record < block.recordCount && this.#left > 0 && block.startOf(record) < this.#end; record++) {
      if (block.width(record) <= 0 || block.lineOf(record) < this.#firstLine) continue;
      this.#left--;
      this.#lastLine = block.lineOf(record);
      let filledWidth = block.filledWidth(record);
      const isBad = block.width(record) < least || (filledWidth > headerWidth && extraCells === 'bad');
      if (isBad && header !== false) continue;
      filledWidth = Math.min(filledWidth, headerWidth);
      while (filledWidth > 0 && block.isEmpty(block.firstCell(record) + filledWidth - 1)) filledWidth--;
      this.#filledWidth = Math.max(this.#filledWidth, filledWidth);
      records.push(record);
    }
    return records;
  }
}
