import { utf8 } from '../core/bytes';
import type { Block } from '../tokenizer/block';
import { kindOf } from './cell-kinds';
import type { Line } from './preview';

const LABELS = `total|totals|grand total|subtotal|sub-total|sub total|sum|summe|gesamt|gesamtsumme|gesamtergebnis|\
totaal|eindtotaal|totale|totale complessivo|total général|total general|total geral|suma|razem|celkem|summa|\
итого|всего|общий итог|合计|合計|总计|總計|総計|합계`;
const LABEL = new RegExp(`^(?:${LABELS})(?: ?\\(.{0,30}\\))? ?(?::|: .{1,30})?$`, 'iu');
const NINE = 0x39;

/** Of the first two bytes, in either case. */
const prefixHash = (bytes: Uint8Array, at: number): number => ((bytes[at] & 31) << 5) | (bytes[at + 1] & 31);
let labelPrefixes: Uint8Array | undefined;

/** The column, among `columns`, of the first cell that is neither empty nor a number, if that is a label of totals; else -1. */
export function totalsLabelAt(block: Block, record: number, columns: readonly number[]): number {
  if (!labelPrefixes) {
    labelPrefixes = new Uint8Array(1024);
    for (const label of LABELS.split('|')) labelPrefixes[prefixHash(utf8(label), 0)] = 1;
  }
  const { cells, bytes } = block;
  const first = block.firstCell(record);
  const width = block.width(record);
  for (let i = 0; i < columns.length && columns[i] < width; i++) {
    const cell = first + columns[i];
    const start = cells[2 * cell];
    if (start === cells[2 * cell + 1] || bytes[start] <= NINE) continue;
    return labelPrefixes[prefixHash(bytes, start)] === 1 && LABEL.test(block.textOf(cell)) ? columns[i] : -1;
  }
  return -1;
}

/** A label of totals, and nothing else but numbers. A label that other rows have too is a category. */
export function isTotalsRow(
  block: Block,
  record: number,
  columns: readonly number[],
  preview: readonly Line[],
): boolean {
  const column = totalsLabelAt(block, record, columns);
  if (column < 0) return false;
  const cells = block.textsOf(record);
  const [label] = cells.splice(column, 1);
  const kinds = cells.map(kindOf);
  const isCategory = preview.some((other) => other.line !== block.lineOf(record) && other.cells[column] === label);
  return !isCategory && kinds.includes('number') && kinds.every((kind) => kind === 'number' || kind === 'blank');
}
