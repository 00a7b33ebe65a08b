// Old ids to new ones, by way of the column in which each table keeps its old ids.
import { CsvError, isCsvError } from '../../core/errors';
import { show, showValue } from '../../core/show';
import { isPlainObject, TEXT } from '../../options/option-rules';
import type { Bound, Cells } from '../dialects/connection';
import type { AnyRow } from '../engine/outcomes';
import { lookUp } from '../engine/saving/look-up';
import { Refusal } from '../engine/session/refusal';
import { encodeValues, type FixedValues, setValues } from '../engine/table/added-values';
import { type DbColumn, DbTable, type Entry } from '../engine/table/db-table';
import { readId, selectId } from '../engine/table/ids';
import { isBlank, legacyColumnOf } from './old-ids';
import type { Step } from './step';

export interface Reference {
  column: DbColumn;
  target: DbTable;
  /** The target's column of old ids. */
  legacy: DbColumn;
  /** What the target's rows must have to be found. */
  scope: FixedValues;
  isToItself: boolean;
}

/** By their columns. Undefined where a function would name the table, but the row has no old id for it. */
export type RowReferences = ReadonlyMap<DbColumn, Reference | undefined>;

/** The references of one step. */
export class References {
  readonly #table: DbTable;
  readonly #step: Step;
  readonly #steps: readonly Step[];
  readonly #named = new Map<DbColumn, Reference | undefined>();
  readonly #choosers = new Map<DbColumn, (row: AnyRow) => string>();
  /** Under the column's place and the table's name. */
  readonly #opened = new Map<string, Reference>();

  static async open(table: DbTable, step: Step, steps: readonly Step[]): Promise<References> {
    const references = new References(table, step, steps);
    for (const [key, target] of Object.entries(step.references ?? {})) {
      const [column] = table.optionKey(key, 'references');
      if (typeof target === 'function') references.#choosers.set(column, target);
      references.#named.set(column, typeof target === 'string' ? await references.#open(column, target) : undefined);
    }
    return references;
  }

  private constructor(table: DbTable, step: Step, steps: readonly Step[]) {
    this.#table = table;
    this.#step = step;
    this.#steps = steps;
  }

  get dependOnRows(): boolean {
    return this.#choosers.size > 0;
  }

  /** Those that any row has used so far. */
  get all(): Reference[] {
    return [...this.#opened.values()];
  }

  /** A function gets the row as its source gave it, with the mapped columns over that. */
  async of(source: AnyRow | undefined, mapped: unknown): Promise<RowReferences | Refusal> {
    if (!this.dependOnRows || !isPlainObject(mapped)) return this.#named;
    const references = new Map(this.#named);
    for (const [key, oldId] of Object.entries(mapped)) {
      const column = this.#table.find(key) as DbColumn;
      const choose = this.#choosers.get(column);
      if (!choose || isBlank(oldId)) continue;
      const reference = await this.#choose(column, () => choose({ ...source, ...mapped }));
      if (reference instanceof Refusal) return reference;
      references.set(column, reference);
    }
    return references;
  }

  async #choose(column: DbColumn, choose: () => string): Promise<Reference | Refusal> {
    const key = column.name;
    const name: unknown = await this.#table.session.callOnRow('the function in references failed', choose);
    if (name instanceof Refusal) return name;
    if (!TEXT.accepts(name))
      return new Refusal('unknown-reference', `the function in references gave ${showValue(name)}, and no table`, {
        key,
      });
    try {
      return await this.#open(column, name as string);
    } catch (cause) {
      if (!isCsvError(cause)) throw cause;
      return new Refusal('unknown-reference', 'it refers to a table that keeps no old ids', { key, cause });
    }
  }

  async #open(column: DbColumn, name: string): Promise<Reference> {
    const label = `${column.place} ${name}`;
    const known = this.#opened.get(label);
    if (known) return known;
    const isToItself = name === this.#step.table;
    const target = isToItself ? this.#table : await DbTable.open(this.#table.session, name);
    if (target.primaryKey.length !== 1)
      throw new CsvError('not-supported', `A reference to ${show(name)} needs a primary key of one column there.`);

    // Where several steps fill the table, each for its own tenant, it is the one with the same values.
    const own = Object.entries(this.#step.values ?? {});
    const fillers = [this.#step, ...this.#steps].filter((each) => each.table === name && each.legacyKey);
    const agrees = ({ values = {} }: Step): boolean =>
      own.every(([key, value]) => !Object.hasOwn(values, key) || String(values[key]) === String(value));
    const filler = fillers.find(agrees) ?? fillers[0];
    const scope = encodeValues(target, filler?.values ?? Object.fromEntries(own.filter(([key]) => target.find(key))));
    const reference = { column, target, legacy: legacyColumnOf(target, filler), scope, isToItself };
    this.#opened.set(label, reference);
    return reference;
  }
}

/** The new id for each old one that is known, under the old one's text, from one query. */
export async function newIds(
  { column, target, legacy, scope }: Reference,
  oldIds: readonly Bound[],
): Promise<Map<string, Bound>> {
  const entries = [...new Map(oldIds.map((old) => [String(old), old])).values()].map((old): Entry => {
    const cells: Cells = [];
    setValues(cells, scope);
    cells[legacy.place] = old;
    return { cells, size: target.sizeOf([old, ...scope.values()]) };
  });
  const key = [...new Set([legacy, ...scope.keys()])];
  const ids = new Map<string, Bound>();
  for (const [{ cells }, [stored, other]] of await lookUp(target, entries, key, { select: selectId(target) })) {
    if (other)
      throw new Refusal('refused', `more than one row of ${show(target.name)} has the old id that it refers to`, {
        key: column.name,
      });
    ids.set(String(cells[legacy.place]), column.encode(readId(target, stored)[0]));
  }
  return ids;
}

export function unknownReference({ column, target, scope }: Reference, oldId: Bound): Refusal {
  const among = scope.size > 0 ? ' with the same values' : '';
  return new Refusal(
    'unknown-reference',
    `no row of ${show(target.name)}${among} has the old id ${show(String(oldId))}`,
    {
      key: column.name,
    },
  );
}
