import { type BadRowCode, CsvError } from '../../../core/errors';

/** A row of an iterable that was not saved. */
export interface FailedRow<Row = unknown> {
  code: BadRowCode;
  message: string;
  /** Its place among the rows, from 1. */
  record: number;
  /** Absent from a list that is not kept by `onBadRow: 'collect'`, as is `cause`. */
  row?: Row;
  key?: string;
  /** The database's error, or what a callback threw. */
  cause?: unknown;
}

export function failedRowError({ code, message, row: _row, ...details }: FailedRow): CsvError {
  return new CsvError(code, message, details);
}
