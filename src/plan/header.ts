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
