import { tagOf } from '../../core/kinds';
import type { RowWriter } from '../../write/row-writer';

/** Adds what a writer's `write` was given, and warns if that looks like a list of rows. */
export function addRow(writer: RowWriter, row: object): void {
  writer.add(row);
  if (!Array.isArray(row) || row.length === 0 || writer.values.converts || !row.every(looksLikeRow)) return;
  const record = writer.rowCount;
  writer.warnings.add({
    code: 'suspect-row',
    finding: 'list-as-row',
    message:
      `Row ${record} is an array of nothing but objects or arrays, and was written as one line with JSON in each cell. ` +
      'write takes one row: for a list of rows, call writeAll. If it is one row, writeAll([row]) gives no warning.',
    reason: 'A list of rows was written as one row.',
  });
}

/** A value that turns itself into a cell, as a date or a decimal does, is no row. */
function looksLikeRow(cell: unknown): boolean {
  if (typeof cell !== 'object' || cell === null) return false;
  return Array.isArray(cell) || (tagOf(cell) === 'Object' && !('toJSON' in cell));
}
