import type { Report } from '../core/report';
import { missingColumns } from '../plan/columns/keys';
import type { Column } from './column';

/** A file as columns of equal length. */
export class Columns implements Iterable<[string, Column]> {
  /** The number of rows. */
  readonly length: number;
  /** In the file's order. */
  readonly keys: readonly string[];
  readonly report: Report;
  readonly #columns: ReadonlyMap<string, Column>;

  constructor(columns: ReadonlyMap<string, Column>, report: Report) {
    this.length = report.rows;
    this.keys = [...columns.keys()];
    this.report = report;
    this.#columns = columns;
  }

  /** Throws `missing-column` if there is none. */
  get(key: string): Column {
    const column = this.#columns.get(key);
    if (!column) throw missingColumns([key], this.keys);
    return column;
  }

  [Symbol.iterator](): IterableIterator<[string, Column]> {
    return this.#columns.entries();
  }
}
