import type { Column, TableName } from '../column';
import type { Cells } from '../connection';
import type { Load, Parcel } from '../dialect';
import type { Copier } from './copy';
import type { CopyLines } from './copy-lines';
import type { Counter, Sequences } from './sequences';

export interface Helpers {
  copier: Copier;
  sequences: Sequences;
}

export class CopyParcel implements Parcel {
  readonly #helpers: Helpers;
  readonly #table: TableName;
  readonly #lines: CopyLines;
  readonly #given: Counter[];
  readonly #drawn: Counter[];
  /** Each row's cells for the given counters, whose sequences have to learn of them. */
  readonly #ids: Cells[] = [];

  constructor(helpers: Helpers, table: TableName, columns: readonly Column[], counters: readonly Counter[]) {
    this.#helpers = helpers;
    this.#table = table;
    this.#lines = helpers.copier.newLines(columns);
    this.#given = counters.filter((counter) => columns.some(({ place }) => place === counter.place));
    this.#drawn = counters.filter((counter) => !this.#given.includes(counter));
  }

  size(): number {
    return this.#lines.data.length;
  }

  add(cells: Cells): boolean {
    if (!this.#lines.add(cells)) return false;
    const last = this.#given.at(-1);
    if (last) this.#ids.push(cells.slice(0, last.place + 1));
    return true;
  }

  unpack(width: number): Cells[] {
    return this.#lines.rows(width);
  }

  async load(onSent: () => void): Promise<Load | undefined> {
    const { copier, sequences } = this.#helpers;
    // The rows may need ids filled in.
    if (this.#drawn.some((counter) => sequences.mayBeBehind(counter))) return undefined;
    const load = await copier.send(this.#table, this.#lines, onSent);
    if ('count' in load) for (const counter of this.#given) sequences.note(counter, this.#ids);
    return load;
  }
}
