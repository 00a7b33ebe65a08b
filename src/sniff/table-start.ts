// Tells titles, export notes and group names from the header under them. Skipping a real row is
// worse than keeping a title, so lines are skipped only on evidence.
import { columnKind, isHeaderWord, isValue, kindOf } from './cell-kinds';
import { dominantWidth, type PreviewRecord } from './preview';

/** Rows under a possible header that it is compared with. */
const COMPARED_ROWS = 20;
const COMPARED_COLUMNS = 50;

/** The index of the table's first record. `headerRows` is the number of records that the header takes. */
export function findTableStart(records: readonly PreviewRecord[], headerRows: number): number {
  // Most files start with a full row that is as wide as the rest.
  const [top] = records;
  if (!top || (top.filled > 2 && !isMarkedNote(top) && records.every(({ cells }) => cells.length === top.filled)))
    return 0;
  const width = dominantWidth(records.filter((record) => !isMarkedNote(record)));
  const mostFilled = records.reduce(
    (most, { cells, filled }) => (cells.length === width && filled > most ? filled : most),
    0,
  );
  if (mostFilled <= 1)
    return Math.max(
      0,
      records.findIndex((record) => !/^#+\s/.test(record.cells[0])),
    );

  const mayBeNote = (record: PreviewRecord, index: number): boolean =>
    isMarkedNote(record) ||
    record.cells.length !== width ||
    record.filled * 2 <= mostFilled ||
    (record.filled <= 2 && record.cells[0].endsWith(':') && !record.cells[1].endsWith(':')) ||
    (record.filled === 2 && mostFilled > 2 && (records[index + 1]?.followsBlank ?? false));
  const firstFull = records.findIndex((record, index) => !mayBeNote(record, index));

  // The header may itself look like a note, by being short or having empty cells.
  for (let start = firstFull; start > 0 && start >= firstFull - 2; start--) {
    if (!startsTable(records, start, width)) continue;
    let first = start;
    const isUpperRow = (index: number): boolean =>
      records[index].cells.length === width && !records[index + 1].followsBlank;
    // Of a header of several rows, the upper ones look like group names.
    while (
      first > 0 &&
      start - first + 1 < headerRows &&
      isUpperRow(first - 1) &&
      isValueRow(records[first + headerRows - 1])
    )
      first--;
    return first;
  }
  return 0;
}

function isMarkedNote({ cells, quoted }: PreviewRecord): boolean {
  return (
    !quoted[0] &&
    /^(?:#+(?:\s|$)|#[^:=]{2,40}[:=]|##|\/\/\s|%\s)/.test(cells[0]) &&
    !/^#$|^# of /.test(cells.length > 1 ? cells[0] : '')
  );
}

/** False for a row that could still be part of the header. */
function isValueRow(record: PreviewRecord | undefined): boolean {
  return !record?.cells.some(isHeaderWord) || record.cells.some((cell) => isValue(kindOf(cell)));
}

function startsTable(records: readonly PreviewRecord[], start: number, width: number): boolean {
  const notes = records.slice(0, start);
  const last = records[start - 1];
  if (records[start].filled < 2 || holdsTable(notes)) return false;
  const isSetApart = records[start].followsBlank;
  const evidence = headerEvidence(records, start);

  // Data with no header of its own: the line above may be its header.
  if (evidence < 0) return isMarkedNote(last) ? last.cells.length !== width : isSetApart && last.filled === 1;
  if (evidence > 0) {
    const mayBeHeader = !isSetApart && !isMarkedNote(last) && last.cells.length > 1;
    return !mayBeHeader || headerEvidence(records, start - 1) < evidence;
  }
  if (isSetApart && (last.filled === 1 || last.cells.length < width - 1)) return true;
  return notes.every((note) => isMarkedNote(note) || (note.filled === 1 && width > 2 && /\S[\s:]/.test(note.cells[0])));
}

/** Whether the records have a header with data under it, as a first, smaller table would. */
function holdsTable(records: readonly PreviewRecord[]): boolean {
  return records.some((record, index) => {
    const next = records[index + 1];
    if (!next || next.followsBlank || isMarkedNote(record) || record.cells[0].endsWith(':')) return false;
    if (record.filled < 2 || next.filled < 2 || next.cells.length !== record.cells.length) return false;
    if (index > 0 && !record.followsBlank && records[index - 1].filled > 1) return false;
    const names = record.cells.filter(isHeaderWord).length;
    const isAllText = record.cells.every((cell) => !isValue(kindOf(cell)));
    // Notes in pairs have their labels in the first column, which is then all text.
    const rest = records.slice(index + 1).filter(({ cells }) => cells.length === record.cells.length);
    const typedColumns = record.cells.map((_, column) => isValue(columnKind(rest.slice(0, COMPARED_ROWS), column)));
    const isTyped =
      typedColumns[0] ||
      (typedColumns.includes(true) && (rest.length > 2 || record.filled > 2 || isHeaderWord(record.cells[1])));
    return isAllText && (names === record.filled || isTyped);
  });
}

/** Above 0 where the record reads as a header of those below, under 0 where it reads as one of them. */
export function headerEvidence(records: readonly PreviewRecord[], index: number): number {
  const below = records.slice(index + 1, index + 1 + COMPARED_ROWS);
  const isYear = (cell: string): boolean => /^(?:19|20)\d\d$/.test(cell);
  let evidence = 0;
  records[index].cells.slice(0, COMPARED_COLUMNS).forEach((cell, column) => {
    const kind = kindOf(cell);
    if (kind === 'blank') return;
    const kindBelow = columnKind(below, column);
    const cellsBelow = below.map(({ cells }) => cells[column]).filter(Boolean);
    if (isValue(kind)) {
      const isPeriod = kindBelow === 'number' && (kind === 'moment' || (isYear(cell) && !cellsBelow.some(isYear)));
      evidence += isPeriod ? 0.5 : -2;
      return;
    }
    if (isValue(kindBelow)) evidence++;
    if (cellsBelow.includes(cell)) evidence--;
    else if (isHeaderWord(cell)) evidence++;
    else if (/^\p{Ll}/u.test(cell) && cellsBelow.length > 0 && cellsBelow.every((text) => /^\p{Lu}/u.test(text)))
      evidence += 0.5;
  });
  return evidence;
}
