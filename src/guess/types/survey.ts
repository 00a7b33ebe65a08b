import type { ReadSettings } from '../../options/read-settings';
import type { PendingColumn } from '../../plan/columns/column';
import type { Block } from '../../tokenizer/block';
import { SAMPLE_SIZE } from '../sample';
import type { Planner } from './column-planner';
import { NEARLY_ALL } from './inferred-column';
import type { ColumnTally } from './tally';

const POINT = 0x2e;

/** Counts the cells of the first data records into their columns' tallies. */
export class Survey {
  /** The number of the header's columns up to the last that has a value. */
  filledWidth = 0;
  /** No record that starts here or later is part of the sample. */
  readonly end: number;

  readonly #planner: Planner;
  readonly #settings: ReadSettings;
  readonly #size: number;
  #firstLine: number;
  /** Set for the second pass. */
  #questions: Map<PendingColumn, ColumnTally['openQuestion']> | undefined;
  #seen = 0;
  #lastSeen = 0;

  /** Records above `firstLine` are not counted, since they may be part of the header. */
  constructor(planner: Planner, settings: ReadSettings, start: number, firstLine: number) {
    this.#firstLine = firstLine;
    this.#planner = planner;
    this.#settings = settings;
    this.#size = Math.max(settings.sampleRows, 1);
    this.end = start + SAMPLE_SIZE;
  }

  /** The line of the last record that was counted. */
  get lastLine(): number {
    return this.#lastSeen;
  }

  get isFull(): boolean {
    return this.#seen >= this.#size;
  }

  add(block: Block): void {
    const records = this.#pickRecords(block);
    block.decode();
    for (const column of this.#planner.pending) {
      if (column.tally && this.#questions) this.#answer(block, records, column, column.tally);
      else if (column.tally) this.#count(block, records, column, column.tally);
    }
  }

  /**
   * Starts over, for a pass through all lines that will be delivered. Those that may be no data then settle what the
   * others have left open in a column, and can spoil nothing.
   */
  reopen(): void {
    this.#questions = new Map(this.#planner.pending.map((column) => [column, column.tally?.openQuestion]));
    this.#firstLine = this.#seen = 0;
  }

  #answer(block: Block, records: readonly number[], column: PendingColumn, tally: ColumnTally): void {
    const question = this.#questions?.get(column);
    if (question === 'type') this.#count(block, records, column, tally);
    if (question === 'type' || (!question && column.isInferred)) return;
    for (const record of records) {
      const text = column.index < block.width(record) ? block.textOf(block.firstCell(record) + column.index) : '';
      if (question === 'date order') tally.dates?.add(text, block.lineOf(record));
      else if (!question) tally.numbers?.addDoubted(text);
      else if (/[.,]/.test(text)) tally.numbers?.add(text, block.lineOf(record));
    }
  }

  /** Leaves out records that will be bad rows: their cells may stand in the wrong columns. */
  #pickRecords(block: Block): number[] {
    const { header, extraCells } = this.#settings;
    const { least, header: headerWidth } = this.#planner.widths;
    const records: number[] = [];
    for (let record = 0; record < block.recordCount && !this.isFull && block.startOf(record) < this.end; record++) {
      if (block.width(record) <= 0 || block.lineOf(record) < this.#firstLine) continue;
      this.#seen++;
      this.#lastSeen = block.lineOf(record);
      let filledWidth = block.filledWidth(record);
      const isBad = block.width(record) < least || (filledWidth > headerWidth && extraCells === 'bad');
      if (isBad && header !== false) continue;
      filledWidth = Math.min(filledWidth, headerWidth);
      while (filledWidth > 0 && block.isEmpty(block.firstCell(record) + filledWidth - 1)) filledWidth--;
      this.filledWidth = Math.max(this.filledWidth, filledWidth);
      records.push(record);
    }
    return records;
  }

  #count(block: Block, records: readonly number[], column: PendingColumn, tally: ColumnTally): void {
    const { index, isInferred } = column;
    const nulls = this.#planner.nullTestOf(column);
    const numbers =
      nulls?.mayMatchNumber || this.#settings.decimal === ',' || tally.dates?.rules.format ? undefined : tally.numbers;
    const mostOthers = isInferred ? this.#size * (1 - NEARLY_ALL) + 1 : Infinity;
    if (tally.others > mostOthers) return;
    if (numbers) block.parseNumbers(index, '.');
    const { numbers: parsed } = block;
    const readsAmounts = this.#settings.infer?.amounts;
    for (let i = 0; i < records.length && tally.others <= mostOthers; i++) {
      const record = records[i];
      if (index >= block.width(record)) continue;
      const cell = block.firstCell(record) + index;
      // Most numbers need no string: those without a point, and all once the point is known to be decimal.
      const isPlain = numbers !== undefined && !Number.isNaN(parsed[cell]);
      const isBare = isPlain && Number.isInteger(parsed[cell]) && !holdsPoint(block, cell);
      // The first is an example for messages, and among amounts each tells that it has no unit.
      if (isPlain && tally.firstNonDate && !readsAmounts && (isBare || !numbers.wantsPoints))
        numbers.addPlain(parsed[cell], isBare);
      else if (!block.isEmpty(cell)) {
        const [text, line] = [block.textOf(cell), block.lineOf(record)];
        if (!nulls?.matches(text, { line, quoted: block.isQuoted(cell), escaped: block.escapedTextOf(cell) }))
          tally.add(text, line);
      }
    }
  }
}

function holdsPoint({ bytes, cells }: Block, cell: number): boolean {
  for (let at = cells[2 * cell]; at < cells[2 * cell + 1]; at++) if (bytes[at] === POINT) return true;
  return false;
}
