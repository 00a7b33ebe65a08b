// How the rows of one file become rows of its table.
import type { BadRow } from '../../core/errors';
import type { RowFeed } from '../../read/row-feed';
import type { Cells } from '../dialects/connection';
import type { AnyRow } from '../engine/outcomes';
import { changeFor, drawnIdsFor, keyChooser } from '../engine/saving/identifier';
import { insert } from '../engine/saving/insert';
import { type MergeRules, merge } from '../engine/saving/merge';
import { sparing } from '../engine/saving/update';
import { orRefusal, Refusal } from '../engine/session/refusal';
import { encodeValues, type FixedValues, Stamps, setValues } from '../engine/table/added-values';
import type { DbColumn, DbTable, Entry, Key } from '../engine/table/db-table';
import type { ImportOptions } from './import-options';
import { RowEncoder } from './row-encoder';
import type { Trace } from './row-trace';
import type { Probe } from './stored-rows';

export interface FileEntry extends Entry {
  /** Kept only for `afterSave`, since the collector copies all that waits in a batch. */
  row: AnyRow | undefined;
  trace: Trace;
  keys: readonly Key[];
  updateCells: Cells;
  badRow?: BadRow;
}

/** Saving sets the last three members, which is slow if the object has no room for them. */
export function fileEntry(
  cells: Cells,
  size: number,
  trace: Trace,
  keys: readonly Key[] = [],
  updateCells = cells,
  row?: AnyRow,
): FileEntry {
  return { cells, updateCells, size, row, trace, keys, action: undefined, id: undefined, wasFound: undefined };
}

export class FileTable {
  readonly table: DbTable;
  readonly #settings: ImportOptions;
  readonly #values: FixedValues;
  readonly #stamps: Stamps;
  readonly #keysOf: (row: AnyRow, cells: Cells) => readonly Key[];
  readonly #rules: MergeRules<FileEntry>;
  #encoder: RowEncoder | undefined;
  /** The automatic id, if the file has a column for it. */
  #idColumn: DbColumn | undefined;

  /** Throws for an option that does not fit the table. */
  constructor(table: DbTable, settings: ImportOptions, now: Date) {
    const { identifier, existing = 'update' } = settings;
    this.table = table;
    this.#settings = settings;
    this.#values = encodeValues(table, settings.values);
    this.#stamps = new Stamps(table, settings.timestamps, now);
    this.#keysOf = keyChooser(table, identifier, 'identifier', [...this.#values.keys()]);
    const whole = changeFor(table, existing);
    const change = whole && sparing(whole, this.#stamps.created);
    this.#rules = {
      keysOf: ({ keys }) => keys,
      changeOf: () => change,
      updateCellsOf: ({ cells, updateCells, keys: [key] }) =>
        existing === 'update' && key.every(({ place }) => updateCells[place] === cells[place]) ? updateCells : cells,
      needsIds: settings.afterSave !== undefined && !settings.dryRun,
      drawnIds: drawnIdsFor(table, identifier),
    };
  }

  /** Throws if the header does not fit the table. */
  takeHeader(feed: RowFeed): void {
    if (this.#encoder) return;
    this.#encoder = new RowEncoder(this.table, feed, this.#values, this.#stamps, this.#settings);
    const [id] = this.table.primaryKey.filter(({ counts }) => counts);
    this.#idColumn = id && feed.report.keys.some((key) => this.table.find(key) === id) ? id : undefined;
  }

  /** Throws a Refusal for a row that cannot be stored. */
  entryOf(row: AnyRow, trace: Trace, defaults: ReadonlyMap<string, unknown> | undefined): FileEntry {
    const { cells, updateCells } = (this.#encoder as RowEncoder).encode(row, defaults);
    const size = this.table.sizeOf(cells);
    const keys = this.#keysOf(row, cells);
    const kept = this.#settings.afterSave ? row : undefined;
    return fileEntry(cells, size, trace, keys, updateCells, kept);
  }

  /** Undefined if the row's key cannot be told. It reads no other cell, and so also serves for a row that is bad. */
  probeOf(given: AnyRow): Probe | undefined {
    const { table } = this;
    const row = (this.#encoder as RowEncoder).respelt(given);
    const cells: Cells = [];
    const unreadable = new Set<DbColumn>();
    try {
      for (const [name, value] of Object.entries(row)) {
        const column = table.find(name);
        const cell = column && orRefusal(() => column.encode(value));
        if (cell instanceof Refusal) unreadable.add(column as DbColumn);
        if (column) cells[column.place] = cell instanceof Refusal ? '?' : cell;
      }
      setValues(cells, this.#values);
      const [key] = this.#keysOf(given, cells);
      return key?.some((column) => unreadable.has(column)) ? undefined : { cells, size: table.sizeOf(cells), key };
    } catch {
      // An identifier function may count on what `beforeSave` does. Any other fault comes up again when the row is saved.
      return undefined;
    }
  }

  /** Whether the row is new for sure, and would draw an id that a later row may bring. */
  hadBetterWait({ cells, keys }: FileEntry): boolean {
    return this.#idColumn !== undefined && keys.length === 0 && cells[this.#idColumn.place] === undefined;
  }

  save(entries: readonly FileEntry[]): Promise<void> {
    if (this.#settings.identifier) return merge(this.table, entries, this.#rules);
    return insert(this.table, entries, this.#rules.needsIds);
  }
}
