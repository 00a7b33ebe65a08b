import type { Block } from '../../tokenizer/block';
import type { Line } from './line';
import { kindOf, roughNumber } from './vocabulary';

const MAX_COLUMNS = 6;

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
  #rowsLeft: number;

  /** It looks at no more than `maxRows` records. */
  constructor(rows: readonly Line[], maxRows: number) {
    this.#rowsLeft = maxRows;
    const width = Math.min(rows[0]?.cells.length ?? 0, 10 * MAX_COLUMNS);
    for (let column = 0; column < width && this.#sums.length < MAX_COLUMNS && maxRows > 0; column++) {
      const cell = rows.find(({ cells }) => cells[column])?.cells[column] ?? '';
      // Nobody adds up codes.
      if (kindOf(cell.trim()) === 'number' && !/^0\d/.test(cell))
        this.#sums.push({ column, total: 0, count: 0, last: 0, beforeLast: 0 });
    }
  }

  /** Takes the records from `from` on. For each whose numbers are the sums so far: how sure that is no chance, up to 2. */
  add(block: Block, from: number): Map<number, number> | undefined {
    const sums = this.#sums;
    if (this.#rowsLeft <= 0 || sums.length === 0) return undefined;
    for (const { column } of sums) block.parseNumbers(column, '.');
    let found: Map<number, number> | undefined;
    for (let record = from; record < block.recordCount && this.#rowsLeft > 0; record++) {
      const width = block.width(record);
      if (width <= 0) continue;
      this.#rowsLeft--;
      let numbers = 0;
      let matches = 0;
      let isTelling = false;
      let isRare = false;
      for (let i = 0; i < sums.length; i++) {
        const sum = sums[i];
        const value = sum.column < width ? numberAt(block, block.firstCell(record) + sum.column) : 0;
        if (!value) continue;
        numbers++;
        // A total may have been rounded to cents, which says nothing for numbers that are as small themselves.
        const size = Math.abs(value);
        const slack = Number.isInteger(value) && Number.isInteger(sum.total) ? 0 : 0.005 * Math.min(size, 1);
        if (sum.count > 1 && Math.abs(value - sum.total) <= 1e-9 * size + slack) {
          matches++;
          // Small numbers add up by chance, and so do 10, 20 and 30.
          isTelling ||= (size >= 10 || !Number.isInteger(value)) && value - sum.last !== sum.last - sum.beforeLast;
          // Beside a number that is no sum, it takes many terms or many digits.
          isRare = sum.count > 4 || `${size}`.length > 3;
        }
        sum.total += value;
        sum.count++;
        sum.beforeLast = sum.last;
        sum.last = value;
      }
      if (matches === 0) continue;
      found ??= new Map();
      found.set(record, isTelling && (matches > 1 || numbers < (isRare ? 3 : 2)) ? 2 : 1);
    }
    return found;
  }
}

/** 0 for a cell that is no number. */
function numberAt(block: Block, cell: number): number {
  const plain = block.numbers[cell];
  if (!Number.isNaN(plain)) return plain;
  if (block.isEmpty(cell)) return 0;
  const text = block.textOf(cell).trim();
  return kindOf(text) === 'number' ? roughNumber(text) : 0;
}
