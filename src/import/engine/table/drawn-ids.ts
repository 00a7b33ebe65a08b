import { integerIn, isNull } from '../../dialects/common';
import { Refusal } from '../session/refusal';
import type { DbColumn, DbTable, Entry } from './db-table';

/**
 * The automatic ids that an import's rows have got so far. A later row that brings one of them is another row, and must
 * not be taken for an update.
 */
export class DrawnIds {
  readonly column: DbColumn;
  readonly #table: DbTable;
  /** Runs of consecutive ids, which rise. */
  readonly #runs: { first: bigint; last: bigint }[] = [];

  /** Undefined unless the table's primary key is an automatic number. */
  static of(table: DbTable): DrawnIds | undefined {
    const [column, second] = table.primaryKey;
    return column?.counts && !second ? new DrawnIds(table, column) : undefined;
  }

  private constructor(table: DbTable, column: DbColumn) {
    this.#table = table;
    this.column = column;
  }

  isBlank({ cells }: Entry): boolean {
    return isNull(cells[this.column.place]);
  }

  /** For rows that have been created in the attempt in hand, and know their ids. */
  note(entries: readonly Entry[]): void {
    const ids = entries.flatMap((entry) => (entry.id && this.isBlank(entry) ? BigInt(entry.id[0] as string) : []));
    this.#table.session.whenKept(() => {
      for (const id of ids) {
        const run = this.#runs.at(-1);
        if (run?.last === id - 1n) run.last = id;
        else this.#runs.push({ first: id, last: id });
      }
    });
  }

  /** Throws a Refusal for a row that brings such an id. */
  check(entry: Entry): void {
    const id = this.#runs.length > 0 ? integerIn(entry.cells[this.column.place]) : undefined;
    if (id === undefined) return;
    let [low, high] = [0, this.#runs.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#runs[middle].last < id) low = middle + 1;
      else high = middle;
    }
    if (id < this.#runs[low].first || id > this.#runs[low].last) return;
    const problem = 'an earlier row without an id has been given this one. Put the rows with ids first';
    const refusal = new Refusal('refused', problem, { key: this.column.name });
    refusal.suspect = entry;
    throw refusal;
  }
}
