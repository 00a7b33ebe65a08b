// Tells titles, export notes and group names from the header under them. Skipping a real row is
// worse than keeping a title, so lines are skipped only on evidence.

import { marksNote } from '../signs';
import { isHeaderWord, isValue, kindOf } from './cell-kinds';
import { isYear } from './column-profile';
import type { Line } from './line';
import { dominantWidth } from './preview';
import { isValueCell, Profile } from './profile';
import { headerEvidence } from './roles';

/**
 * The index of the table's first record. `headerRows` is the number of records that the header takes. Where the user
 * `expectsLongRows`, a short line right above rows is their header.
 */
export function findTableStart(records: readonly Line[], headerRows: number, expectsLongRows = false): number {
  // Most files start with a full row that is as wide as the rest.
  const [top] = records;
  if (!top || (top.filled > 2 && !isMarkedNote(top) && records.every(({ cells }) => cells.length === top.filled)))
    return 0;
  // Notes may outnumber the rows of a short table.
  const width = dominantWidth(records.filter((record) => !isMarkedNote(record) && !isLabelledNote(record)));
  const mostFilled = records.reduce(
    (most, { cells, filled }) => (cells.length === width && filled > most ? filled : most),
    0,
  );
  if (mostFilled <= 1) return startOfSingleColumn(records);

  const mayBeNote = (record: Line, index: number): boolean =>
    isMarkedNote(record) ||
    record.cells.length !== width ||
    record.filled * 2 <= mostFilled ||
    isLabelledNote(record) ||
    (record.filled === 2 && mostFilled > 2 && (records[index + 1]?.followsBlank ?? false));
  const firstFull = records.findIndex((record, index) => !mayBeNote(record, index));
  const underPairs = mostFilled === 2 ? startUnderPairs(records, firstFull) : undefined;
  if (underPairs !== undefined) return underPairs;

  // Of stacked tables the first counts, though a later one is larger.
  const smaller = firstSmallerTable(records.slice(0, Math.max(firstFull, 0)));
  if (smaller >= 0) return smaller > 0 && startsTable(records, smaller, records[smaller].cells.length) ? smaller : 0;

  // The header may itself look like a note, by being short or having empty cells.
  for (let start = firstFull; start > 0 && start >= firstFull - 2; start--) {
    if (expectsLongRows && isShortHeaderAbove(records, start)) continue;
    if (startsTable(records, start, width)) return firstHeaderRow(records, start, headerRows);
  }
  return 0;
}

function isShortHeaderAbove(records: readonly Line[], start: number): boolean {
  const [above, first] = [records[start - 1], records[start]];
  if (first.followsBlank || isMarkedNote(above) || above.cells.length >= first.cells.length) return false;
  if (above.cells.length === 1 && isPhrase(above.cells[0])) return false;
  const { words } = Profile.under(records, start).fit(first.cells);
  return evidenceAt(records, start) < 0 || isFigure(first.cells[0]) || (words === 0 && first.cells.some(isFigure));
}

/** A value that no column is named after, as one may be after a year. */
function isFigure(cell: string): boolean {
  return isValueCell(cell) && !isYear(cell);
}

/** One column has no widths to go by: only comments, or a title set apart above a common name, are skipped. */
function startOfSingleColumn(records: readonly Line[]): number {
  const start = Math.max(
    0,
    records.findIndex(({ cells, quoted }) => quoted[0] || !/^#+\s/.test(cells[0])),
  );
  const [title, next] = [records[start].cells[0], records[start + 1]];
  return next?.followsBlank && isPhrase(title) && /^\S+$/.test(next.cells[0]) && isHeaderWord(next.cells[0])
    ? start + 1
    : start;
}

/** Notes of a label and a value are as full as the rows of a table of two columns, so the evidence has to be strong. */
function startUnderPairs(records: readonly Line[], from: number): number | undefined {
  const start = records.findIndex(({ cells }, index) => index > from && isValue(kindOf(cells[0]))) - 1;
  if (from < 0 || start <= from || records[start].filled < 2) return undefined;
  const notes = records.slice(from, start);
  const hasValues = notes.some(({ cells }) => isValue(kindOf(cells[1] ?? '')));
  const isNamed = records[start].cells.some(isHeaderWord) && !records[from].cells.every(isHeaderWord);
  return isNamed &&
    (records[start].followsBlank || hasValues) &&
    evidenceAt(records, start) >= 2 &&
    firstSmallerTable(notes) < 0
    ? start
    : undefined;
}

/** Of a header of several rows, the upper ones look like group names, and `start` is the lowest. */
function firstHeaderRow(records: readonly Line[], start: number, headerRows: number): number {
  const isUpperRow = (index: number): boolean =>
    index >= 0 && records[index].cells.length === records[start].cells.length && !records[index + 1].followsBlank;
  let first = start;
  while (start - first + 1 < headerRows && isUpperRow(first - 1) && isValueRow(records[first + headerRows - 1]))
    first--;
  return first;
}

function isMarkedNote({ cells, quoted }: Line): boolean {
  return !quoted[0] && marksNote(cells[0], cells.length);
}

function isLabelledNote({ cells, filled }: Line): boolean {
  return filled <= 2 && /[:：]$/.test(cells[0]) && !/[:：]$/.test(cells[1] ?? '');
}

/** Several words that are not the name of a column, as "Full name" is. */
export function isPhrase(cell: string): boolean {
  return /\S[\s:]/.test(cell) && !isHeaderWord(cell);
}

/** False for a row that could still be part of the header. */
function isValueRow(record: Line | undefined): boolean {
  return !record?.cells.some(isHeaderWord) || record.cells.some((cell) => isValue(kindOf(cell)));
}

function startsTable(records: readonly Line[], start: number, width: number): boolean {
  const notes = records.slice(0, start);
  const last = records[start - 1];
  if (records[start].filled < 2) return false;
  const isSetApart = records[start].followsBlank;
  const evidence = evidenceAt(records, start);
  const { cells } = records[start];
  const goesOnWithRows =
    !isSetApart &&
    notes.length > 1 &&
    notes
      .slice(-2)
      .every((above) => cells.some((cell, i) => isFigure(cell) && kindOf(above.cells[i] ?? '') === kindOf(cell)));
  if (goesOnWithRows) return false;

  // Data with no header of its own: the line above may be its header.
  if (evidence < 0) {
    if (isMarkedNote(last)) return last.cells.length !== width;
    return isSetApart
      ? last.filled === 1 || isLabelledNote(last)
      : last.cells.length === 1 && isPhrase(last.cells[0]) && kindOf(records[start].cells.join(',')) !== 'number';
  }
  if (evidence > 0) {
    const mayBeHeader = !isSetApart && !isMarkedNote(last) && last.cells.length > 1;
    // A line that leaves the first column to the one above goes on with that one's header.
    if (
      mayBeHeader &&
      last.filled > 2 &&
      last.cells[0] !== '' &&
      records[start].cells[0] === '' &&
      evidenceAt(records, start - 1) > 1
    )
      return false;
    return !mayBeHeader || evidenceAt(records, start - 1) < evidence;
  }
  if (isSetApart && (last.filled === 1 || last.cells.length < width - 1)) return true;
  // A header that is written as a comment.
  if (last.cells.length === width && last.filled > 1 && evidenceAt(records, start - 1) > 1) return false;
  // A header with one empty cell of two is no padded title.
  return notes.every(
    (note) => isMarkedNote(note) || (note.filled === 1 && note.cells.length !== 2 && isPhrase(note.cells[0])),
  );
}

/** The first of the records that is a header with data under it, or -1. */
function firstSmallerTable(records: readonly Line[]): number {
  return records.findIndex((record, index) => {
    const next = records[index + 1];
    if (!next || next.followsBlank || isMarkedNote(record) || /[:：]$/.test(record.cells[0])) return false;
    if (record.filled < 2 || next.filled < 2 || next.cells.length !== record.cells.length) return false;
    if (index > 0 && !record.followsBlank && records[index - 1].filled > 1) return false;
    if (record.cells.some(isValueCell)) return false;
    const body = Profile.under(records, index);
    // Notes in pairs have their labels in the first column, which is then all text.
    const isTyped =
      isValue(body.column(0).kind) ||
      (body.fit(record.cells).words > 0 &&
        (body.rows.length > 2 || record.filled > 2 || isHeaderWord(record.cells[1])));
    return isTyped || record.cells.filter(isHeaderWord).length === record.filled;
  });
}

function evidenceAt(records: readonly Line[], index: number): number {
  return headerEvidence(records[index], Profile.under(records, index));
}
