import type { AnyRow } from '../engine/outcomes';
import type { FileEntry, FileTable } from './file-table';
import { fetchStored, lookFor, markOf, type Probe } from './stored-rows';

/** Tells `beforeSave` whether its row exists. The rows of one block of the file are looked up together. */
export class Existence {
  #probes = new Map<AnyRow, Probe | undefined>();
  /** The keys of the rows that wait in a batch, and of all that the last look-up could not see. */
  #unsaved = new Set<string>();
  #unseen = new Set<string>();

  /** A table that is still to be made is undefined. */
  async lookAhead(target: FileTable | undefined, rows: readonly AnyRow[]): Promise<void> {
    this.#probes = new Map(target && rows.map((row) => [row, target.probeOf(row)]));
    this.#unseen = new Set(this.#unsaved);
    if (target)
      await lookFor(
        target.table,
        [...this.#probes.values()].filter((probe) => probe !== undefined),
      );
  }

  /** For one of the rows of the last `lookAhead`, before a callback changes it. */
  of(target: FileTable | undefined, row: AnyRow): { exists: boolean; stored(): Promise<AnyRow | undefined> } {
    if (!target) return NEW_ROW;
    const probe = this.#probes.has(row) ? this.#probes.get(row) : target.probeOf(row);
    const isRepeat = probe?.key !== undefined && this.#unseen.has(markOf(probe.key, probe.cells));
    return { exists: isRepeat || probe?.wasFound === true, stored: () => fetchStored(target.table, probe) };
  }

  noteAdded({ keys: [key], cells }: FileEntry): void {
    if (key) for (const marks of [this.#unsaved, this.#unseen]) marks.add(markOf(key, cells));
  }

  noteSaved(): void {
    this.#unsaved.clear();
  }
}

export const NEW_ROW = { exists: false, stored: async (): Promise<undefined> => undefined };
