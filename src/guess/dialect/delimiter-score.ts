// Scores one reading of the sample: how even its rows are, and how much its cells look like cells.

import type { Line } from '../lines/line';
import { dominantWidth } from '../lines/line';
import { findTableStart } from '../lines/table-start';
import type { Vocabulary } from '../lines/vocabulary';

/** Less even than this, and the delimiter is more likely punctuation in a single column. */
export const MIN_EVENNESS = 0.5;

/** Cells are judged until there have been this many, and this many rows. */
const JUDGED = { cells: 600, rows: 3 };
/** What a row of another width counts for, if it has the delimiter at all. */
const RAGGED_ROW = 0.35;
/** A line above the table counts as this much of an uneven row, and all of them as at most this share of the rows. */
const LEADING_LINES = { each: 0.3, most: 0.25 };
/** What a reading's score is multiplied by. */
const PENALTY = {
  /** Lines without the delimiter that are no titles are the top of a single column. */
  underSingleColumn: 0.45,
  /** A delimiter that only ends lines, as in a,b;; is left over from a spreadsheet. */
  onlyAtLineEnds: 0.3,
};
/** How likely a cell is to be one cell if it holds these things, where plain text scores 1. */
const CELL_SCORE = {
  tabOrControlCode: 0.15,
  quoteOrEmptyCell: 0.2,
  twoQuotedCells: 0.5,
  unclosedBracket: 0.5,
  tightSemicolon: 0.55,
  tightComma: 0.6,
  bar: 0.6,
  spacedSemicolon: 0.7,
  listOfNumbers: 0.8,
  spacedComma: 0.9,
};
/** On a longer cell, the pattern for a list would overflow the stack. */
const MAX_LIST_LENGTH = 10_000;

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
  let evenness = even / (block.length + Math.min(lead * LEADING_LINES.each, block.length * LEADING_LINES.most));
  if (lead > 0 && records[lead - 1].cells.length === 1 && findTableStart(records, 1).index === 0)
    evenness *= PENALTY.underSingleColumn;
  const weight = block.some(({ filled }) => filled > 1) ? 1 : PENALTY.onlyAtLineEnds;
  return { block, width, lead, evenness, weight };
}

/** From 0 to 1. A row is held to its worst cell as much as to its mean, or a long list would drown it out. */
export function plausibility(records: readonly Line[]): number {
  let total = 0;
  let rows = 0;
  for (let judged = 0; rows < records.length && (judged < JUDGED.cells || rows < JUDGED.rows); rows++) {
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
  return /^[^"]*"[;\t| ]"[^"]*$/.test(cell) ? CELL_SCORE.twoQuotedCells : 1;
}

function unquotedScore(cell: string, vocabulary: Vocabulary): number {
  if (cell.includes('\x01') || cell.includes('\x1f')) return CELL_SCORE.tabOrControlCode;
  if (!/[,;|\t"()[\]{}]/.test(cell) || vocabulary.isValue(cell)) return 1;
  if (cell.includes('\t')) return CELL_SCORE.tabOrControlCode;
  if (/^"|[,;|#^~]"|"[,;|#^~]\S|,,|;;|\|\|/.test(cell)) return CELL_SCORE.quoteOrEmptyCell;
  let score = 1;
  if (cell.length < MAX_LIST_LENGTH && /^-?[\d.]+(?:,-?[\d.]+)+$/.test(cell)) return CELL_SCORE.listOfNumbers;
  if (cell.includes('|')) score = CELL_SCORE.bar;
  if (cell.includes(';')) score *= /;\S/.test(cell) ? CELL_SCORE.tightSemicolon : CELL_SCORE.spacedSemicolon;
  if (cell.includes(',')) score *= /,(?:\S|$)|^,/.test(cell) ? CELL_SCORE.tightComma : CELL_SCORE.spacedComma;
  const count = (pattern: RegExp): number => cell.match(pattern)?.length ?? 0;
  return count(/[([{]/g) === count(/[)\]}]/g) ? score : score * CELL_SCORE.unclosedBracket;
}
