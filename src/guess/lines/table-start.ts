// Looks for the line at which the table starts. rules/title.ts judges each line that it tries.
import { type Answer, ask } from '../rule';
import { fitOf, headerEvidence } from './fit';
import { dominantWidth, type Line } from './line';
import { Profile } from './profile';
import {
  isHashComment,
  MAY_BE_NOTE,
  SINGLE_COLUMN_START,
  START_UNDER_PAIRS,
  type Start,
  TABLE_START,
} from './rules/title';
import { endsInColon, isHeaderWord } from './words';

/** A header may itself look like a note, by being short or having empty cells, so this many of those are tried too. */
const NOTES_TRIED = 2;

export interface TableStart {
  /** The place among the lines of the table's first. */
  index: number;
  /** Why the lines above it are skipped, if there are any. */
  answer?: Answer<boolean>;
}

const AT_THE_TOP: TableStart = { index: 0 };

/** `headerRows` is the number of lines that the header takes. */
export function findTableStart(lines: readonly Line[], headerRows: number, expectsLongRows = false): TableStart {
  const [top] = lines;
  // Most files start with a full row that is as wide as the rest.
  if (!top || (top.filled > 2 && !top.isComment && lines.every(({ width }) => width === top.filled))) return AT_THE_TOP;
  // Notes may outnumber the rows of a short table.
  const tableWidth = dominantWidth(lines.filter((line) => !line.isComment && !line.isLabelledValue));
  const mostFilled = lines.reduce(
    (most, { width, filled }) => (width === tableWidth ? Math.max(most, filled) : most),
    0,
  );
  if (mostFilled <= 1) return startOfSingleColumn(lines);

  const startAt = (index: number, width = tableWidth): Start => startFacts(lines, index, width, expectsLongRows);
  const firstFull = lines.findIndex(
    (line, i) => !ask(MAY_BE_NOTE, { line, next: lines[i + 1], tableWidth, mostFilled }).effect,
  );
  if (firstFull < 0) return AT_THE_TOP;
  const underPairs = mostFilled === 2 && startUnderPairs(lines, firstFull, startAt);
  if (underPairs) return underPairs;

  // Of stacked tables the first counts, though a later one is larger.
  const smaller = firstSmallerTable(lines.slice(0, firstFull));
  if (smaller === 0) return AT_THE_TOP;
  if (smaller > 0) return startIf(smaller, ask(TABLE_START, startAt(smaller, lines[smaller].width))) ?? AT_THE_TOP;
  for (let index = firstFull; index > 0 && index >= firstFull - NOTES_TRIED; index--) {
    const answer = ask(TABLE_START, startAt(index));
    if (answer.effect) return { index: firstHeaderRow(lines, index, headerRows), answer };
  }
  return AT_THE_TOP;
}

function startIf(index: number, answer: Answer<boolean>): TableStart | undefined {
  return answer.effect ? { index, answer } : undefined;
}

function startFacts(lines: readonly Line[], index: number, tableWidth: number, expectsLongRows: boolean): Start {
  const [line, above, body] = [lines[index], lines[index - 1], Profile.under(lines, index)];
  return {
    line,
    notes: lines.slice(0, index),
    above,
    tableWidth,
    fit: fitOf(line, body),
    evidence: headerEvidence(line, body),
    evidenceAbove: () => headerEvidence(above, Profile.under(lines, index - 1)),
    expectsLongRows,
  };
}

/** Tries the second line under the comments, and then the first. */
function startOfSingleColumn(lines: readonly Line[]): TableStart {
  const first = Math.max(
    0,
    lines.findIndex((line) => !isHashComment(line)),
  );
  const tried = (index: number): TableStart | undefined =>
    index > 0 && index < lines.length && lines.some((line) => !isHashComment(line))
      ? startIf(
          index,
          ask(SINGLE_COLUMN_START, { line: lines[index], notes: lines.slice(0, index), above: lines[index - 1] }),
        )
      : undefined;
  return tried(first + 1) ?? tried(first) ?? AT_THE_TOP;
}

function startUnderPairs(
  lines: readonly Line[],
  from: number,
  startAt: (index: number) => Start,
): TableStart | undefined {
  const index = lines.findIndex((line, i) => i > from && line.isValueAt(0)) - 1;
  const pairs = lines.slice(from, index);
  if (index <= from || firstSmallerTable(pairs) >= 0) return undefined;
  return startIf(index, ask(START_UNDER_PAIRS, { ...startAt(index), pairs }));
}

/** Of a header of several rows, the upper ones look like group names, and `start` is the lowest. */
function firstHeaderRow(lines: readonly Line[], start: number, headerRows: number): number {
  const isUpperRow = (index: number): boolean =>
    index >= 0 && lines[index].width === lines[start].width && !lines[index + 1].followsBlank;
  const isNoHeaderRow = (line: Line | undefined): boolean => !line?.cells.some(isHeaderWord) || line.hasValue;
  let first = start;
  while (start - first + 1 < headerRows && isUpperRow(first - 1) && isNoHeaderRow(lines[first + headerRows - 1]))
    first--;
  return first;
}

/** The first of the lines that is a header with data under it, or -1. */
function firstSmallerTable(lines: readonly Line[]): number {
  return lines.findIndex((line, index) => {
    const [above, next] = [lines[index - 1], lines[index + 1]];
    const hasRowUnder = next !== undefined && !next.followsBlank && next.filled > 1 && next.width === line.width;
    const isNames = line.filled > 1 && !line.isComment && !endsInColon(line.cells[0]) && !line.hasValue;
    const isFirstOfGroup = !above || line.followsBlank || above.filled <= 1;
    return hasRowUnder && isNames && isFirstOfGroup && headsSmallTable(line, Profile.under(lines, index));
  });
}

/** Settings have their labels in the first column, which is then all text. Two of them may pass for a table. */
function headsSmallTable(line: Line, body: Profile): boolean {
  if (body.column(0).holdsValues || line.cells.filter(isHeaderWord).length === line.filled) return true;
  const isMoreThanPairs = body.rows.length > 2 || line.filled > 2 || isHeaderWord(line.cells[1]);
  return isMoreThanPairs && fitOf(line, body).wordsForValues > 0;
}
