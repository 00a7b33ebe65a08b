import { Orphans } from '../engine/saving/orphans';
import type { Refusal } from '../engine/session/refusal';
import type { FileEntry, FileTable } from './file-table';
import { markOf } from './stored-rows';

/** A file's rows that a foreign key has refused. They are tried again at the end, but may not overwrite a later line. */
export class FileOrphans {
  readonly #target: FileTable;
  readonly #orphans: Orphans<FileEntry>;
  /** For the key of each orphan: the line of the last row that was saved with it. */
  readonly #savedLines = new Map<string, number>();

  constructor(target: FileTable) {
    this.#target = target;
    this.#orphans = new Orphans(target.table);
  }

  get isEmpty(): boolean {
    return this.#orphans.isEmpty;
  }

  has(entry: FileEntry): boolean {
    return this.#orphans.has(entry);
  }

  /** Returns whether the row is worth another try. */
  hold(entry: FileEntry, refusal: Refusal): boolean {
    if (!this.#orphans.hold(entry, refusal)) return false;
    if (entry.keys[0]) this.#savedLines.set(markOf(entry.keys[0], entry.cells), 0);
    return true;
  }

  noteSaved(entries: readonly FileEntry[]): void {
    if (this.isEmpty) return;
    for (const { keys, cells, trace } of entries) {
      const mark = keys[0] && markOf(keys[0], cells);
      if (mark !== undefined && this.#savedLines.has(mark)) this.#savedLines.set(mark, trace.line);
    }
  }

  /** Gives each row, with its refusal if it has failed again. */
  retry(): ReturnType<Orphans<FileEntry>['retry']> {
    const isLatest = ({ keys: [key], cells, trace }: FileEntry): boolean =>
      !key || (this.#savedLines.get(markOf(key, cells)) ?? 0) < trace.line;
    return this.#orphans.retry((some) => this.#target.save(some), isLatest);
  }
}
