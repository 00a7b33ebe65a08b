import type { Parcel } from '../dialects/dialect';
import { columnsOf } from '../engine/saving/grouping';
import { loadedCount } from '../engine/saving/insert';
import { Refusal } from '../engine/session/refusal';
import type { DbTable } from '../engine/table/db-table';
import type { FileEntry } from './file-table';
import { RowTrace } from './row-trace';

/**
 * The first rows of a batch, which are all new, in the form in which they will be loaded. No object is kept for a row,
 * since the collector would copy them all while they wait.
 */
export class PackedRows {
  count = 0;
  /** False once a row has not fitted. No later one may get in front of that. */
  isOpen = true;
  readonly #table: DbTable;
  readonly #parcel: Parcel;
  readonly #traces = new RowTrace();

  /** Undefined unless rows like this one can be loaded. It has to be added like any other. */
  static like(table: DbTable, first: FileEntry): PackedRows | undefined {
    const parcel = table.facts.parcel?.(columnsOf(table, [first]));
    return parcel && new PackedRows(table, parcel);
  }

  private constructor(table: DbTable, parcel: Parcel) {
    this.#table = table;
    this.#parcel = parcel;
  }

  /** The mean, in bytes. */
  get rowSize(): number {
    return this.#parcel.size() / this.count;
  }

  /** Returns whether it has taken the row. */
  add({ cells, trace }: FileEntry): boolean {
    // A trigger may give a row its id, so `insert` has to put it behind those that bring one.
    for (const { place } of this.#table.primaryKey) if (cells[place] === null) this.isOpen = false;
    this.isOpen &&= this.#parcel.add(cells);
    if (!this.isOpen) return false;
    this.#traces.one(trace);
    this.count++;
    return true;
  }

  /** Inserts all rows, or none and resolves to false. */
  load(): Promise<boolean> {
    const { session } = this.#table;
    const attempt = async (): Promise<void> => {
      const load = await this.#parcel.load(session.onBusy);
      if (!load || loadedCount(this.#table, [], load) < this.count) throw new Refusal('refused', 'a row is missing');
    };
    return session.saveEach([this], attempt, () => {});
  }

  /** For rows that have not been loaded. */
  unpack(): FileEntry[] {
    const table = this.#table;
    return this.#parcel.unpack(table.columns.length).map((cells) => ({
      cells,
      updateCells: undefined,
      size: table.sizeOf(cells),
      row: undefined,
      trace: this.#traces.take(),
      keys: [],
      action: undefined,
      id: undefined,
    }));
  }
}
