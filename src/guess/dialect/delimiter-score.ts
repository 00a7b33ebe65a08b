// Scores one reading of the sample: how even its rows are, and how much its cells look like cells.

import type { Line } from '../lines/line';
import { dominantWidth } from '../lines/line';
import { findTableStart } from '../lines/table-start';
import type { Vocabulary } from '../lines/vocabulary';

const JUDGED_CELLS = 600;
/** What a row of another width counts for, if it has the delimiter at all. */
const RAGGED_ROW = 0.35;

export interface Shape {
  /** The records from the first of the dominant width. */
  block: Line[];
  width: number;
  /** Records above the block. */
  lead: number;
  /** From 0 to 1. */
  evenness: number;
  /** Below 1 where no row has two cells with anything in them. */
  weight: number;
}

export function shapeOf(all: readonly Line[]): Shape {
  const data = all.filter(({ cells }) => cells[0][0] !== '#' || !/^#(?:\s|#|.*[:=])/.test(cells[0]));
  const records = data.length > 0 ? data : all;
  const width = dominantWidth(records);
  const lead = records.findIndex(({ cells }) => cells.length > 1 && Math.abs(cells.length - width) <= 1);
  const block = records.slice(Math.max(lead, 0));
  if (width === 1 || (lead > 0 && block.length < 2)) return { block, width, lead, evenness: 0, weight: 1 };

  let even = 0;
  for (const { cells } of block) even += cells.length === width ? 1 : cells.length > 1 ? RAGGED_ROW : 0;
  let evenness = even / (block.length + Math.min(lead * 0.3, block.length / 4));
  // Lines without the delimiter that are no titles are the top of a single column.
  if (lead > 0 && records[lead - 1].cells.length === 1 && findTableStart(records, 1).index === 0) evenness *= 0.45;
  // A delimiter that only ends lines, as in a,b;; is left over from a spreadsheet.
  const weight = block.some(({ filled }) => filled > 1) ? 1 : 0.3;
  return { block, width, lead, evenness, weight };
}

/** From 0 to 1. A row is held to its worst cell as much as to its mean, or a long list would drown it out. */
export function plausibility(records: readonly Line[]): number {
  let total = 0;
  let rows = 0;
  for (let judged = 0; rows < records.length && (judged < JUDGED_CELLS || rows < 3); rows++) {
    const { cells, quoted, vocabulary } = records[rows];
    let sum = 0;
    let worst = 1;
    cells.forEach((cell, column) => {
      const score = quoted[column] ? quotedScore(cell) : unquotedScore(cell, vocabulary);
      sum += score;
      worst = Math.min(worst, score);
    });
    total += (sum / cells.length + worst) / 2;
    judged += cells.length;
  }
  return total / Math.max(rows, 1);
}

/** Two quoted cells read as one leave their quotes around the true delimiter. */
function quotedScore(cell: string): number {
  return /^[^"]*"[;\t| ]"[^"]*$/.test(cell) ? 0.5 : 1;
}

function unquotedScore(cell: string, vocabulary: Vocabulary): number {
  if (cell.includes('\x01') || cell.includes('\x1f')) return 0.15;
  if (!/[,;|\t"()[\]{}]/.test(cell) || vocabulary.isValue(cell)) return 1;
  if (cell.includes('\t')) return 0.15;
  if (/^"|[,;|#^~]"|"[,;|#^~]\S|,,|;;|\|\|/.test(cell)) return 0.2;
  let score = 1;
  // On a very long cell this pattern would overflow the stack.
  if (cell.length < 10_000 && /^-?[\d.]+(?:,-?[\d.]+)+$/.test(cell)) return 0.8;
  if (cell.includes('|')) score = 0.6;
  if (cell.includes(';')) score *= /;\S/.test(cell) ? 0.55 : 0.7;
  if (cell.includes(',')) score *= /,(?:\S|$)|^,/.test(cell) ? 0.6 : 0.9;
  const count = (pattern: RegExp): number => cell.match(pattern)?.length ?? 0;
  return count(/[([{]/g) === count(/[)\]}]/g) ? score : score / 2;
}
