import type { ReadSettings } from '../options/read-settings';
import type { TableShape } from './stored-plan';

/** The file's header rows, joined. */
export interface Header {
  /** Empty where the file has no header. */
  cells: string[];
  line: number | undefined;
  /** As they stand in the file. */
  rows: string[][];
}

/** Joins the rows of a header per column, by a space. */
export function joinHeaderRows(rows: readonly string[][]): string[] {
  if (rows.length === 1) return rows[0];
  const width = rows.reduce((most, row) => Math.max(most, row.length), 0);
  return Array.from({ length: width }, (_, column) =>
    rows
      .map((row) => row[column])
      .filter(Boolean)
      .join(' '),
  );
}

/** A program that encodes each cell by itself puts a byte-order mark in front of each. The first may be the file's. */
export function withoutMarks(cells: string[], hasFileMark: boolean): string[] {
  const isMarked = (cell: string, i: number): boolean => /^\ufeff./.test(cell) || (i === 0 && hasFileMark);
  return cells.length > 1 && cells.every(isMarked) ? cells.map((cell) => cell.replace(/^\ufeff/, '')) : cells;
}

/** What the columns' keys are made from. Rows that are arrays get `arrayWidth` names, which may be empty. */
export function columnNames(
  { cells }: Header,
  { columns, names, hasRowNames }: TableShape,
  { header, maxColumns }: ReadSettings,
  arrayWidth: number,
): readonly string[] {
  if (header === true && names) return names;
  if (header === true && columns !== undefined) return Array(Math.min(columns, maxColumns)).fill('');
  if (header === true) return hasRowNames ? ['', ...cells] : cells;
  if (header !== false) return header;
  const length = Math.min(Math.max(arrayWidth, cells.length), maxColumns);
  return Array.from({ length }, (_, index) => cells[index] ?? '');
}
