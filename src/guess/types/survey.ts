import type { ReadSettings } from '../../options/read-settings';
import type { NullTest } from '../../plan/columns/column';
import type { Block } from '../../tokenizer/block';
import type { PendingColumn } from './pending-column';
import type { ColumnTally } from './tally';

const POINT = 0x2e;

/** Counts the cells of the sample's records into their columns' tallies. */
export class Survey {
  readonly #columns: ReadonlyMap<PendingColumn, NullTest | undefined>;
  readonly #settings: ReadSettings;
  /** Set for the second pass. */
  #questions: Map<PendingColumn, ColumnTally['openQuestion']> | undefined;

  /** Each column comes with the test for its cells that are null. */
  constructor(columns: ReadonlyMap<PendingColumn, NullTest | undefined>, settings: ReadSettings) {
    this.#columns = columns;
    this.#settings = settings;
  }

  readonly add = (block: Block, records: readonly number[]): void => {
    block.decode();
    for (const column of this.#columns.keys()) {
      if (column.tally && this.#questions) this.#answer(block, records, column, column.tally);
      else if (column.tally) this.#count(block, records, column, column.tally);
    }
  };

  /**
   * Starts over, for a pass through all lines that will be delivered. Those that may be no data then settle what the
   * others have left open in a column, and can spoil nothing.
   */
  reopen(): void {
    this.#questions = new Map([...this.#columns.keys()].map((column) => [column, column.tally?.openQuestion]));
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

  #count(block: Block, records: readonly number[], column: PendingColumn, tally: ColumnTally): void {
    const { index, isInferred } = column;
    const nulls = this.#columns.get(column);
    const numbers =
      nulls?.mayMatchNumber || this.#settings.decimal === ',' || tally.dates?.rules.format ? undefined : tally.numbers;
    if (isInferred && tally.isSurelyText) return;
    if (numbers) block.parseNumbers(index, '.');
    const { numbers: parsed } = block;
    const readsAmounts = this.#settings.infer?.amounts;
    for (let i = 0; i < records.length && !(isInferred && tally.isSurelyText); i++) {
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
