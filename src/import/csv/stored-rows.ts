// Tells whether the table has a row already, ahead of its save or in place of it.
import type { BadRow } from '../../core/errors';
import type { Cells } from '../dialects/connection';
import type { AnyRow } from '../engine/outcomes';
import { groupBy } from '../engine/saving/grouping';
import { lookUp } from '../engine/saving/look-up';
import { keyMark } from '../engine/saving/marks';
import type { DbTable, Entry, Key } from '../engine/table/db-table';

/** The cells by which a row is looked for. Without a key, it is new. */
export interface Probe extends Entry {
  key: Key | undefined;
}

export const markOf = (key: Key, cells: Cells): string => keyMark(key, cells, true);

/** Sets `wasFound` on each probe, but for one whose key the database cannot even read. */
export async function lookFor(table: DbTable, probes: readonly Probe[]): Promise<void> {
  for (const group of groupBy(probes, ({ key }) => key)) {
    const [{ key }] = group;
    const look = async (some: Probe[]): Promise<void> => {
      const found = key && (await lookUp(table, some, key, { select: [] }));
      for (const probe of some) probe.wasFound = found?.has(probe) ?? false;
    };
    await (key ? table.session.saveEach(group, look, () => {}) : look(group));
  }
}

/** Says of a bad row whether it was to create a row or to update one, if its key has been looked for. */
export function setAction(badRow: BadRow, { wasFound }: Entry): void {
  if (wasFound !== undefined) badRow.action = wasFound ? 'update' : 'create';
}

/** The same for bad rows that never got to the database. */
export async function setActions(table: DbTable, probes: ReadonlyMap<BadRow, Probe>): Promise<void> {
  await lookFor(table, [...probes.values()]);
  for (const [badRow, probe] of probes) setAction(badRow, probe);
}

/** With the values as the driver gives them. */
export async function fetchStored(table: DbTable, probe: Probe | undefined): Promise<AnyRow | undefined> {
  if (!probe?.key || probe.wasFound === undefined) return undefined;
  const select = table.columns.map(({ sql, place }) => `${table.alias}.${sql} as value${place}`);
  const [stored] = (await lookUp(table, [probe], probe.key, { select })).get(probe) ?? [];
  return stored && Object.fromEntries(table.columns.map(({ name, place }) => [name, stored[`value${place}`]]));
}
