// Old ids to new ones, by way of the column in which each table keeps its old ids.
import { CsvError } from '../../core/errors';
import { show } from '../../core/show';
import { lookUp } from '../engine/saving/look-up';
import { Refusal } from '../engine/session/refusal';
import { type DbColumn, DbTable, type Entry } from '../engine/table/db-table';
import type { Bound } from '../engine/table/encode';
import { readId, selectId } from '../engine/table/ids';
import { LEGACY_COLUMN, type Step } from './step';

export interface Reference {
  column: DbColumn;
  target: DbTable;
  /** The target's column of old ids. */
  legacy: DbColumn;
  isToItself: boolean;
}

export async function openReferences(table: DbTable, step: Step, steps: readonly Step[]): Promise<Reference[]> {
  const references: Reference[] = [];
  for (const [key, name] of Object.entries(step.references ?? {})) {
    const isToItself = name === step.table;
    const target = isToItself ? table : await DbTable.open(table.session, name);
    const { legacyColumn = LEGACY_COLUMN } =
      [step, ...steps].find((each) => each.table === name && each.legacyKey) ?? {};
    if (target.primaryKey.length !== 1)
      throw new CsvError('not-supported', `A reference to ${show(name)} needs a primary key of one column there.`);
    const [column] = table.optionKey(key, 'references');
    references.push({ column, target, legacy: target.optionKey(legacyColumn, 'legacyColumn')[0], isToItself });
  }
  return references;
}

/** The new id for each old one that is known, under the old one's text, from one query. */
export async function newIds(
  { column, target, legacy }: Reference,
  oldIds: readonly Bound[],
): Promise<Map<string, Bound>> {
  const entries = [...new Map(oldIds.map((old) => [String(old), old])).values()].map((old): Entry => {
    const cells: Bound[] = [];
    cells[legacy.place] = old;
    return { cells, size: target.sizeOf([old]) };
  });
  const ids = new Map<string, Bound>();
  for (const [{ cells }, [stored, other]] of await lookUp(target, entries, [legacy], { select: selectId(target) })) {
    if (other)
      throw new Refusal('refused', `more than one row of ${show(target.name)} has the old id that it refers to`, {
        key: column.name,
      });
    ids.set(String(cells[legacy.place]), column.encode(readId(target, stored)[0]));
  }
  return ids;
}

export function unknownReference({ column, target }: Reference, oldId: Bound): Refusal {
  return new Refusal('unknown-reference', `no row of ${show(target.name)} has the old id ${show(String(oldId))}`, {
    key: column.name,
  });
}
