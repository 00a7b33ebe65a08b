import type { Cells, Parcel } from '../../dialects/dialect';
import { Retry } from '../session/session';
import type { DbTable, Entry } from '../table/db-table';
import { columnsOf } from './grouping';
import { loadedCount } from './insert';

/** Stands for cells that a parcel has. */
const PACKED: Cells = [];

/**
 * Takes the cells from a batch of new rows as they come, and keeps them in the form in which they will be loaded. The
 * collector would otherwise copy them all while they wait. The rows get them back if anything else has to be done.
 */
export class PackedBatch {
  readonly #table: DbTable;
  readonly #entries: Entry[] = [];
  #parcel: Parcel | undefined;

  /** `first` shows the columns, and has to be added like any other. */
  constructor(table: DbTable, first: Entry) {
    this.#table = table;
    this.#parcel = table.facts.parcel?.(columnsOf(table, [first]));
  }

  /** The mean bytes of a row, unless the rows have their cells. */
  get rowSize(): number | undefined {
    return this.#parcel && this.#parcel.size() / this.#entries.length;
  }

  add(entry: Entry): void {
    // A trigger may give it an id, so `insert` has to put it behind the rows that bring one.
    const hasNullId = this.#table.primaryKey.some(({ place }) => entry.cells[place] === null);
    if (!hasNullId && this.#parcel?.add(entry.cells)) {
      entry.cells = PACKED;
      entry.action = 'created';
      this.#entries.push(entry);
    } else this.#unpack();
  }

  /** Inserts all rows. Unless it resolves to true, they have their cells, and are left to `insert`. */
  async load(): Promise<boolean> {
    const entries = this.#entries;
    try {
      const load = await this.#parcel?.load(this.#table.session.onBusy);
      if (load && loadedCount(this.#table, entries, load) < entries.length) throw new Retry();
      if (load) this.#parcel = undefined;
      return load !== undefined;
    } finally {
      this.#unpack();
    }
  }

  #unpack(): void {
    if (!this.#parcel) return;
    const rows = this.#parcel.unpack(this.#table.columns.length);
    for (let i = 0; i < rows.length; i++) this.#entries[i].cells = rows[i];
    this.#parcel = undefined;
  }
}
