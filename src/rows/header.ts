import { isRule } from '../lines/line';

/** The file's header rows, joined. */
export interface Header {
  /** Empty where the file has no header. */
  cells: string[];
  line: number | undefined;
  /** As they stand in the file. */
  rows: string[][];
}

/** Joins the rows of a header per column, by a space. A rule under the names adds nothing to them. */
export function joinHeaderRows(rows: readonly string[][]): string[] {
  if (rows.length === 1) return rows[0];
  const width = rows.reduce((most, row) => Math.max(most, row.length), 0);
  const named = rows.filter((row) => !isRule(row));
  return Array.from({ length: width }, (_, column) =>
    named
      .map((row) => row[column])
      .filter(Boolean)
      .join(' '),
  );
}
