import { utf8 } from '../../core/bytes';
import type { Block } from '../../tokenizer/block';
import { isLabelledTotal, isTotalsLabel, TOTALS } from './labels';
import { Line } from './line';
import type { Vocabulary } from './vocabulary';

const NINE = 0x39;

/** Of the first two bytes, in either case. */
const prefixHash = (bytes: Uint8Array, at: number): number => ((bytes[at] & 31) << 5) | (bytes[at + 1] & 31);
let labelPrefixes: Uint8Array | undefined;

/** Finds labelled totals anywhere in a table, for a schema, under which they are bad rows. */
export class TotalsFinder {
  readonly #columns: readonly number[];
  readonly #sample: readonly Line[];
  readonly #vocabulary: Vocabulary;

  /** `columns` are those in which a label is looked for. */
  constructor(columns: readonly number[], sample: readonly Line[], vocabulary: Vocabulary) {
    this.#columns = columns;
    this.#sample = sample;
    this.#vocabulary = vocabulary;
  }

  /** The first such record from `from` on, else the record count. */
  next(block: Block, from: number): number {
    let record = from;
    while (record < block.recordCount && !this.#isTotals(block, record)) record++;
    return record;
  }

  #isTotals(block: Block, record: number): boolean {
    const column = this.#labelColumn(block, record);
    if (column < 0) return false;
    const line = new Line(block, record, this.#vocabulary);
    // A label that other rows have too is a category.
    const isOther = (other: Line): boolean =>
      other.number !== line.number && other.cells[column] === line.cells[column];
    return isLabelledTotal(line, column) && !this.#sample.some(isOther);
  }

  /** The column of the first cell that is neither empty nor a number, if that is a label of totals; else -1. */
  #labelColumn(block: Block, record: number): number {
    if (!labelPrefixes) {
      labelPrefixes = new Uint8Array(1024);
      for (const label of TOTALS.split('|')) labelPrefixes[prefixHash(utf8(label), 0)] = 1;
    }
    const { cells, bytes } = block;
    const columns = this.#columns;
    const first = block.firstCell(record);
    const width = block.width(record);
    for (let i = 0; i < columns.length && columns[i] < width; i++) {
      const cell = first + columns[i];
      const start = cells[2 * cell];
      if (start === cells[2 * cell + 1] || bytes[start] <= NINE) continue;
      return labelPrefixes[prefixHash(bytes, start)] === 1 && isTotalsLabel(block.textOf(cell)) ? columns[i] : -1;
    }
    return -1;
  }
}
