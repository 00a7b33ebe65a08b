// Words that people put in front of totals and balances. They are one piece of evidence, and never the only one.
import { utf8 } from '../core/bytes';
import type { Block } from '../tokenizer/block';
import { kindOf } from './cell-kinds';
import type { Line } from './line';

const TOTALS = `total|totals|grand total|subtotal|sub-total|sub total|sum|summe|gesamt|gesamtsumme|gesamtergebnis|\
totaal|eindtotaal|totale|totale complessivo|total général|total general|total geral|suma|razem|celkem|summa|\
итого|всего|общий итог|合计|合計|总计|總計|総計|합계`;
const OTHERS = `balance|saldo|solde|kontostand|endsaldo|anfangssaldo|insgesamt|totalt|totaux|totales|totali|yhteensä|\
összesen|toplam|average|mean|count|records|rows|eof|end|остаток|余额|残高|小计|小計|الإجمالي|المجموع`;

const TOTALS_LABEL = new RegExp(`^(?:${TOTALS})(?: ?\\(.{0,30}\\))? ?(?::|: .{1,30})?$`, 'iu');
const LABEL_WORD = new RegExp(`(?<![a-z])(?:${TOTALS}|${OTHERS})(?![a-z])`, 'iu');
const LAST_WORD = new RegExp(`(?<![a-z])(?:${TOTALS}):?$`, 'iu');
const MAX_LABEL_LENGTH = 60;
const NINE = 0x39;

export function holdsLabelWord(cell: string): boolean {
  return cell.length <= MAX_LABEL_LENGTH && LABEL_WORD.test(cell);
}

/** As in "Account total". With the word in front, it is as likely a name. */
export function endsInTotal(cell: string): boolean {
  return cell.length <= MAX_LABEL_LENGTH && LAST_WORD.test(cell);
}

/** Whether the cell in this column is a label of totals, and the others are numbers or empty. */
export function isLabelledTotal(cells: readonly string[], column: number): boolean {
  if (!TOTALS_LABEL.test(cells[column].trim())) return false;
  const kinds = cells.filter((_, i) => i !== column).map((cell) => kindOf(cell.trim()));
  return kinds.includes('number') && kinds.every((kind) => kind === 'number' || kind === 'blank');
}

/** Of the first two bytes, in either case. */
const prefixHash = (bytes: Uint8Array, at: number): number => ((bytes[at] & 31) << 5) | (bytes[at + 1] & 31);
let labelPrefixes: Uint8Array | undefined;

/** Finds labelled totals anywhere in a table, for a schema, under which they are bad rows. */
export class TotalsFinder {
  readonly #columns: readonly number[];
  readonly #sample: readonly Line[];

  /** `columns` are those in which a label is looked for. */
  constructor(columns: readonly number[], sample: readonly Line[]) {
    this.#columns = columns;
    this.#sample = sample;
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
    const cells = block.textsOf(record);
    // A label that other rows have too is a category.
    const isOther = (other: Line): boolean =>
      other.line !== block.lineOf(record) && other.cells[column] === cells[column];
    return isLabelledTotal(cells, column) && !this.#sample.some(isOther);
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
      return labelPrefixes[prefixHash(bytes, start)] === 1 && TOTALS_LABEL.test(block.textOf(cell)) ? columns[i] : -1;
    }
    return -1;
  }
}
