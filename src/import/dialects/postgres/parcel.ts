import type { Column, TableName } from '../column';
import { integerIn } from '../common';
import type { Cells } from '../connection';
import type { Parcel } from '../dialect';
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
  /** The highest id that a row has brought for each given counter, whose sequence has to learn of it. */
  readonly #highest: Cells = [];

  constructor(helpers: Helpers, table: TableName, columns: readonly Column[], counters: readonly Counter[]) {
    this.#helpers = helpers;
    this.#table = table;
    this.#lines = helpers.copier.newLines(columns);
    this.#given = counters.filter((counter) => columns.some(({ place }) => place === counter.place));
    this.#drawn = counters.filter((counter) => !this.#given.includes(counter));
  }

  get count(): number {
    return this.#lines.count;
  }

  get size(): number {
    return this.#lines.data.length;
  }

  add(cells: Cells): boolean {
    if (!this.#lines.add(cells)) return false;
    for (const { place } of this.#given) {
      const id = integerIn(cells[place]);
      if (id !== undefined && id > ((this.#highest[place] as bigint | undefined) ?? id - 1n)) this.#highest[place] = id;
    }
    return true;
  }

  unpack(width: number): Cells[] {
    return this.#lines.rows(width);
  }

  async load(onSent: () => void): Promise<boolean> {
    const { copier, sequences } = this.#helpers;
    // The rows may need ids filled in.
    if (this.#drawn.some((counter) => sequences.mayBeBehind(counter))) return false;
    if (!(await copier.send(this.#table, this.#lines, onSent))) return false;
    for (const counter of this.#given) sequences.note(counter, [this.#highest]);
    return true;
  }
}
