import type { Block } from '../../tokenizer/block';
import { JUDGED_COLUMNS } from './body-rows';
import type { Line } from './line';
import { roughNumber, type Vocabulary } from './vocabulary';

const SUMMED_COLUMNS = 6;
/** What adding doubles loses, as a share of the sum, and what rounding it to cents does. */
const SLACK = { adding: 1e-9, cents: 0.005 };
/** Whole numbers under this one add up by chance. */
const LEAST_TELLING_SUM = 10;
/** With this many terms or characters, a sum is no chance even beside one number that is no sum. */
const RARE = { terms: 5, characters: 4 };

/** Whether a line's numbers are the sums of those above them. It is 'maybe' where that could be chance. */
export type SumEvidence = 'none' | 'maybe' | 'sure';

interface Sum {
  column: number;
  total: number;
  /** The cells that were not zero, and the last two. */
  count: number;
  last: number;
  beforeLast: number;
}

/** Adds up the first columns of numbers as their rows go by, to tell a row of totals in any language. */
export class ColumnSums {
  readonly #sums: Sum[] = [];
  readonly #vocabulary: Vocabulary;
  #rowsLeft: number;

  /** It looks at no more than `maxRows` records. */
  constructor(rows: readonly Line[], vocabulary: Vocabulary, maxRows: number) {
    this.#rowsLeft = maxRows;
    this.#vocabulary = vocabulary;
    const width = Math.min(rows[0]?.width ?? 0, JUDGED_COLUMNS);
    for (let column = 0; column < width && this.#sums.length < SUMMED_COLUMNS && maxRows > 0; column++) {
      const first = rows.find((row) => row.kindAt(column) !== 'blank');
      // Nobody adds up codes.
      if (first?.kindAt(column) === 'number' && !/^0\d/.test(first.cells[column]))
        this.#sums.push({ column, total: 0, count: 0, last: 0, beforeLast: 0 });
    }
  }

  /** Takes the records from `from` on, and returns those that have a sum. */
  add(block: Block, from: number): Map<number, SumEvidence> | undefined {
    if (this.#rowsLeft <= 0 || this.#sums.length === 0) return undefined;
    for (const { column } of this.#sums) block.parseNumbers(column, '.');
    let found: Map<number, SumEvidence> | undefined;
    for (let record = from; record < block.recordCount && this.#rowsLeft > 0; record++) {
      if (block.width(record) <= 0) continue;
      this.#rowsLeft--;
      const evidence = this.#addRecord(block, record);
      if (evidence === 'none') continue;
      found ??= new Map();
      found.set(record, evidence);
    }
    return found;
  }

  #addRecord(block: Block, record: number): SumEvidence {
    const sums = this.#sums;
    const width = block.width(record);
    let others = 0;
    let matches = 0;
    let isTelling = false;
    let isRare = false;
    for (let i = 0; i < sums.length; i++) {
      const sum = sums[i];
      const value = sum.column < width ? this.#numberAt(block, block.firstCell(record) + sum.column) : 0;
      if (!value) continue;
      if (isTotalOf(sum, value)) {
        matches++;
        isTelling ||= isBeyondChance(sum, value);
        isRare = sum.count >= RARE.terms || `${Math.abs(value)}`.length >= RARE.characters;
      } else others++;
      sum.total += value;
      sum.count++;
      sum.beforeLast = sum.last;
      sum.last = value;
    }
    if (matches === 0) return 'none';
    return isTelling && (matches > 1 || others <= Number(isRare)) ? 'sure' : 'maybe';
  }

  /** 0 for a cell that is no number. */
  #numberAt(block: Block, cell: number): number {
    const plain = block.numbers[cell];
    if (!Number.isNaN(plain)) return plain;
    if (block.isEmpty(cell)) return 0;
    const text = block.textOf(cell).trim();
    return this.#vocabulary.kindOf(text) === 'number' ? roughNumber(text) : 0;
  }
}

function isTotalOf({ count, total }: Sum, value: number): boolean {
  const size = Math.abs(value);
  // A total may have been rounded to cents, which says nothing for numbers that are as small themselves.
  const rounding = Number.isInteger(value) && Number.isInteger(total) ? 0 : SLACK.cents * Math.min(size, 1);
  return count > 1 && Math.abs(value - total) <= SLACK.adding * size + rounding;
}

/** Small numbers add up by chance, and so do 10, 20 and 30. */
function isBeyondChance({ last, beforeLast }: Sum, value: number): boolean {
  return (Math.abs(value) >= LEAST_TELLING_SUM || !Number.isInteger(value)) && value - last !== last - beforeLast;
}
