import type { Parcel } from '../dialects/dialect';
import { columnsOf } from '../engine/saving/grouping';
import type { DbTable } from '../engine/table/db-table';
import { type FileEntry, fileEntry } from './file-table';
import { RowTrace } from './row-trace';

/**
 * The first rows of a batch, which are all new, in the form in which they will be loaded. No object is kept for a row,
 * since the collector would copy them all while they wait.
 */
export class PackedRows {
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

  get count(): number {
    return this.#parcel.count;
  }

  /** The mean, in bytes. */
  get rowSize(): number {
    return this.#parcel.size / this.count;
  }

  /** Returns whether it has taken the row. */
  add({ cells, trace }: FileEntry): boolean {
    // A trigger may give a row its id, so `insert` has to put it behind those that bring one.
    for (const { place } of this.#table.primaryKey) if (cells[place] === null) this.isOpen = false;
    // A changed value is counted by its row, once that is saved.
    this.isOpen &&= !this.#table.session.changes.areForeseenFor(cells) && this.#parcel.add(cells);
    if (!this.isOpen) return false;
    this.#traces.one(trace);
    return true;
  }

  /** Inserts all rows, or none and resolves to false. */
  load(): Promise<boolean> {
    const { session } = this.#table;
    session.writeCount++;
    return session.attemptOnce(() => this.#parcel.load(session.onBusy));
  }

  /** For rows that have not been loaded. */
  unpack(): FileEntry[] {
    const table = this.#table;
    return this.#parcel
      .unpack(table.columns.length)
      .map((cells) => fileEntry(cells, table.sizeOf(cells), this.#traces.take()));
  }
}
