// Looks for the line at which the table starts. rules/title.ts judges each line that it tries.
import { hasSameCells } from '../../plan/repeated-header';
import { type Answer, ask } from '../rule';
import { fitOf, headerEvidence } from './fit';
import { dominantWidth, type Line } from './line';
import { namesFields } from './named-fields';
import { Profile } from './profile';
import { RECORD_ABOVE, SMALL_TABLE } from './rules/metadata';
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
  /** Why the table starts at a lower line, or why it does not start at the one that seemed likeliest. */
  verdict?: { answer: Answer<boolean>; line: Line };
}

const AT_THE_TOP: TableStart = { index: 0 };

/** `headerRows` is the number of lines that the header takes. */
export function findTableStart(lines: readonly Line[], headerRows: number, expectsLongRows = false): TableStart {
  const [top] = lines;
  if (!top) return AT_THE_TOP;
  const underRecord = startUnderRecord(lines);
  if (underRecord) return underRecord;
  // Most files start with a full row that is as wide as the rest.
  if (top.filled > 2 && !top.isComment && lines.every(({ width }) => width === top.filled)) return AT_THE_TOP;
  const isLog = lines.some(({ cells }) => namesFields(cells[0]));
  const isNote = (line: Line): boolean => line.isComment || line.isLabelledValue || (isLog && line.cells[0][0] === '#');
  // Notes may outnumber the rows of a short table, and so may rows that have only their first cell.
  const candidates = lines.filter((line) => !isNote(line));
  let tableWidth = dominantWidth(candidates);
  if (mostFilledAt(lines, tableWidth) <= 1) tableWidth = dominantWidth(candidates.filter(({ filled }) => filled > 1));
  const mostFilled = mostFilledAt(lines, tableWidth);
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
  if (smaller > 0)
    return startIf(lines, smaller, ask(TABLE_START, startAt(smaller, lines[smaller].width))) ?? AT_THE_TOP;
  let refused: TableStart['verdict'];
  for (let index = firstFull; index > 0 && index >= firstFull - NOTES_TRIED; index--) {
    const verdict = { answer: ask(TABLE_START, startAt(index)), line: lines[index] };
    if (verdict.answer.effect) return { index: firstHeaderRow(lines, index, headerRows), verdict };
    refused ??= verdict;
  }
  return refused ? { index: 0, verdict: refused } : AT_THE_TOP;
}

function mostFilledAt(lines: readonly Line[], tableWidth: number): number {
  return lines.reduce((most, { width, filled }) => (width === tableWidth ? Math.max(most, filled) : most), 0);
}

function startIf(lines: readonly Line[], index: number, answer: Answer<boolean>): TableStart | undefined {
  return answer.effect ? { index, verdict: { answer, line: lines[index] } } : undefined;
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
          lines,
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
  return startIf(lines, index, ask(START_UNDER_PAIRS, { ...startAt(index), pairs }));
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
    const above = lines[index - 1];
    const isNames = line.filled > 1 && !line.isComment && !endsInColon(line.cells[0]) && !line.hasValue;
    const isFirstOfGroup = !above || line.followsBlank || above.filled <= 1;
    if (!isNames || !isFirstOfGroup) return false;
    const end = lines.findIndex(
      (row, i) => i > index && (row.followsBlank || row.filled < 2 || row.width !== line.width),
    );
    const rows = lines.slice(index + 1, end < 0 ? undefined : end);
    return rows.length > 0 && ask(SMALL_TABLE, { line, rows, body: Profile.under(lines, index) }).effect;
  });
}

/** The record may have names of its own above it. */
function startUnderRecord(lines: readonly Line[]): TableStart | undefined {
  const index = lines[0].hasValue ? 1 : 2;
  const [record, names] = [lines[index - 1], lines[index]];
  if (!names || names.hasValue || names.followsBlank || hasSameCells(names.cells, lines[0].cells)) return undefined;
  const body = Profile.under(lines, index);
  return startIf(lines, index, ask(RECORD_ABOVE, { record, names, body, fit: fitOf(names, body) }));
}
