// How the rows of one step become rows of its table.

import { show, showValue } from '../../core/show';
import { isPlainObject } from '../../options/option-rules';
import { isNull } from '../dialects/common';
import type { Bound, Cells } from '../dialects/connection';
import type { AnyRow } from '../engine/outcomes';
import { changeFor, drawnIdsFor, keyChooser } from '../engine/saving/identifier';
import { type Match, merge } from '../engine/saving/merge';
import { type Change, UPDATE, update } from '../engine/saving/update';
import { Refusal } from '../engine/session/refusal';
import type { Session } from '../engine/session/session';
import { encodeValues, type FixedValues, setValues } from '../engine/table/added-values';
import { type DbColumn, DbTable, type Entry, type Key } from '../engine/table/db-table';
import type { DrawnIds } from '../engine/table/drawn-ids';
import { selectExactly } from '../engine/table/ids';
import { encodeOldId, isBlank, legacyColumnOf } from './old-ids';
import { newIds, type Reference, References, type RowReferences } from './references';
import type { Step } from './step';

export interface StepEntry extends Entry {
  /** As the source gave it, and as mapped. */
  source: AnyRow;
  mapped: AnyRow;
  record: number;
  /** The text of its old id. */
  oldId: string;
  /** The references that still hold an old id. Their cells are null until it is known. */
  open: Map<Reference, Bound>;
  keys: readonly Key[];
}

export class StepTable {
  readonly table: DbTable;
  readonly references: References;
  readonly #step: Step;
  readonly #values: FixedValues;
  readonly #legacyKeys: readonly string[];
  /** The column of old ids, followed by those of `values`. Empty without a legacyKey. */
  readonly #legacy: Key;
  readonly #drawnIds: DrawnIds | undefined;
  readonly #findKeys: (row: AnyRow, cells: Cells) => readonly Key[];
  readonly #change: Change | undefined;
  /** Gives a row that `find` matched its old id, so that references reach it. */
  readonly #adoption: Change;

  static async open(session: Session, step: Step, steps: readonly Step[]): Promise<StepTable> {
    const table = await DbTable.open(session, step.table);
    return new StepTable(table, step, await References.open(table, step, steps));
  }

  private constructor(table: DbTable, step: Step, references: References) {
    this.table = table;
    this.#step = step;
    this.references = references;
    this.#values = encodeValues(table, step.values);
    const scope = [...this.#values.keys()];
    this.#legacyKeys = [step.legacyKey ?? []].flat();
    this.#legacy = step.legacyKey ? [...new Set([legacyColumnOf(table, step), ...scope])] : [];
    this.#findKeys = keyChooser(table, step.find, 'find', scope);
    this.#drawnIds = drawnIdsFor(table, step.find);
    this.#change = changeFor(table, step.existing ?? 'skip');
    this.#adoption = { assignments: () => this.#legacy.slice(0, 1).map((column) => [column, column]) };
  }

  oldIdOf(source: AnyRow): unknown[] {
    return this.#legacyKeys.map((key) => source?.[key]);
  }

  /** Throws a Refusal for a row that cannot be stored. */
  entryOf(
    origin: Pick<StepEntry, 'source' | 'record'>,
    mapped: unknown,
    oldId: unknown[],
    references: RowReferences,
  ): StepEntry {
    const { table } = this;
    const legacyKeys = this.#legacyKeys;
    const [legacy] = this.#legacy;
    if (!isPlainObject(mapped)) throw new Refusal('invalid-value', `a row must be an object, not ${showValue(mapped)}`);
    if (legacy && isBlank(oldId)) throw new Refusal('invalid-value', 'the row has no old id', { key: legacyKeys[0] });
    const row = { ...mapped };
    const open = new Map<Reference, Bound>();
    for (const [key, value] of Object.entries(mapped)) {
      const column = table.find(key);
      const reference = column && references.get(column);
      if (reference && !isBlank(value)) open.set(reference, encodeOldId(reference.legacy, value));
      if (column && references.has(column) && value !== undefined) row[key] = null;
      else if (legacyKeys.includes(key) && isOnlyOldId(column)) row[key] = undefined;
    }
    const cells = table.encode(row);
    setValues(cells, this.#values);
    if (legacy) cells[legacy.place] = encodeOldId(legacy, oldId);
    return {
      ...origin,
      cells,
      size: table.sizeOf(cells),
      mapped,
      oldId: String(legacy && cells[legacy.place]),
      open,
      keys: [],
    };
  }

  /** Fills in each new id that is known by now. */
  async resolve(entries: readonly StepEntry[]): Promise<void> {
    for (const reference of this.references.all) {
      const referring = entries.filter(({ open }) => open.has(reference));
      const ids = await newIds(
        reference,
        referring.map(({ open }) => open.get(reference) as Bound),
      );
      for (const { cells, open } of referring) {
        const id = ids.get(String(open.get(reference)));
        if (id === undefined) continue;
        cells[reference.column.place] = id;
        open.delete(reference);
      }
    }
  }

  async save(entries: readonly StepEntry[]): Promise<void> {
    const { table } = this;
    const [legacy] = this.#legacy;
    const adopted = new Set<StepEntry>();
    for (const entry of entries) {
      entry.keys = [...(legacy ? [this.#legacy] : []), ...this.#findKeys(entry.mapped, entry.cells)];
      if (entry.keys.length === 0)
        throw new Refusal('invalid-value', 'the row has no value that find could match it by');
    }
    const changeOf = (entry: StepEntry, { key, stored }: Match): Change | undefined => {
      if (!legacy || key === this.#legacy) return this.#change;
      if (!isNull(stored.legacy)) {
        const problem = `find matches a row that has the old id ${show(String(stored.legacy))} already, and a row can keep only one`;
        throw new Refusal('refused', problem);
      }
      if (!this.#change) adopted.add(entry);
      return this.#change ?? this.#adoption;
    };
    const select = legacy ? [`${selectExactly(table, legacy)} as legacy`] : [];
    await merge(table, entries, {
      keysOf: ({ keys }) => keys,
      changeOf,
      select,
      needsIds: this.#step.afterSave !== undefined,
      drawnIds: this.#drawnIds,
    });
    for (const entry of adopted) entry.action = 'skipped';
  }

  /** For rows that refer to each other, which were saved without those references. */
  async saveReferences(entries: readonly StepEntry[]): Promise<void> {
    // Copies, since the new ids are void if the attempt is taken back.
    const copies = entries.map((entry) => ({ ...entry, cells: [...entry.cells], open: new Map(entry.open) }));
    await this.resolve(copies);
    const columns = [
      ...this.#legacy,
      ...this.references.all.filter(({ isToItself }) => isToItself).map(({ column }) => column),
    ];
    const patches = copies
      .filter(({ action }) => action !== 'skipped')
      .map(({ cells, size }) => ({
        size,
        cells: this.table.columns.map((column) => (columns.includes(column) ? cells[column.place] : undefined)),
      }));
    await update(this.table, patches, this.#legacy, UPDATE);
  }
}

/** Whether the key that holds the old id must not be written to its namesake: there is none, or it is for the new id. */
function isOnlyOldId(column: DbColumn | undefined): boolean {
  return !column || (column.isPrimary && column.hasDefault);
}
