// Updates the rows that exist and creates the others. Rows with the same key apply in their order.
import { showList } from '../../../core/show';
import type { Cells, ResultRow } from '../../dialects/connection';
import { Refusal } from '../session/refusal';
import { Retry } from '../session/session';
import type { DbTable, Entry, Key } from '../table/db-table';
import type { DrawnIds } from '../table/drawn-ids';
import { readId, selectId } from '../table/ids';
import { groupBy } from './grouping';
import { insert } from './insert';
import { lookUp, roundKeys } from './look-up';
import { Round } from './round';
import { type Change, update } from './update';

export interface Match {
  key: Key;
  stored: ResultRow;
}

export interface MergeRules<Item> {
  /** The keys to find its row by, in order of preference. Equal keys should be the same array. */
  keysOf(entry: Item): readonly Key[];
  /** What to do to the row that was found; undefined to leave it. */
  changeOf(entry: Item, match: Match): Change | undefined;
  /** Its cells for an update, where they differ from those for a new row. */
  updateCellsOf?(entry: Item): Cells;
  /** More SQL to fetch of the stored rows. */
  select?: readonly string[];
  needsIds: boolean;
  /** Needed where rows may be found by an automatic id. */
  drawnIds?: DrawnIds | undefined;
}

/** From this round on, plain updates of one row are folded into one, so that a much repeated key costs no query a row. */
const FOLDING_ROUND = 4;

/** Rows that repeat a key have to wait for the next round, which looks them up again. */
export async function merge<Item extends Entry>(
  table: DbTable,
  entries: readonly Item[],
  rules: MergeRules<Item>,
): Promise<void> {
  const { drawnIds } = rules;
  const keysInUse = [...new Set(entries.flatMap((entry) => rules.keysOf(entry)))];
  await roundKeys(table, entries, keysInUse);
  for (let number = 1, pending = entries; pending.length > 0; number++) {
    const matches = await findMatches(table, pending, rules);
    // A trigger has to see each of the updates that it may stop.
    const round = new Round<Item>(table, keysInUse, number >= FOLDING_ROUND && !table.facts.mayDivert);
    for (const entry of pending) {
      const match = matches.get(entry);
      entry.wasFound = match !== undefined;
      if (drawnIds && match?.key.includes(drawnIds.column)) drawnIds.check(entry);
      entry.id = match && table.primaryKey.length > 0 ? readId(table, match.stored) : undefined;
      const intent = match && {
        key: match.key,
        change: rules.changeOf(entry, match),
        cells: rules.updateCellsOf?.(entry) ?? entry.cells,
      };
      round.add(entry, rules.keysOf(entry), intent);
    }

    const { updates, creations, waiting } = round;
    for (const sameKey of groupBy(updates, ({ key }) => key)) {
      for (const group of groupBy(sameKey, ({ change }) => change))
        await update(table, group, group[0].key, group[0].change);
    }
    for (const { owner, action } of updates) owner.action = action;
    const draws = drawnIds !== undefined && creations.some((entry) => drawnIds.isBlank(entry));
    await insert(table, creations, rules.needsIds || draws).catch((error) => rethrow(table, error, entries.length));
    if (draws) drawnIds.note(creations);
    pending = waiting;
  }
}

/** Another transaction may have stored the key since the look-up. So a duplicate is believed only after a second one. */
function rethrow({ session }: DbTable, error: unknown, rowCount: number): never {
  const cause = error instanceof Refusal ? error.cause : error;
  throw rowCount === 1 && !session.isCareful && session.dialect.isDuplicate?.(Object(cause)) ? new Retry() : error;
}

async function findMatches<Item extends Entry>(
  table: DbTable,
  entries: readonly Item[],
  rules: MergeRules<Item>,
): Promise<Map<Item, Match>> {
  const matches = new Map<Item, Match>();
  const select = [...selectId(table), ...(rules.select ?? [])];
  for (let choice = 0, open = entries; open.length > 0; choice++) {
    open = open.filter((entry) => !matches.has(entry) && choice < rules.keysOf(entry).length);
    for (const group of groupBy(open, (entry) => rules.keysOf(entry)[choice])) {
      const key = rules.keysOf(group[0])[choice];
      for (const [entry, [stored, other]] of await lookUp(table, group, key, { select })) {
        if (other)
          throw new Refusal(
            'refused',
            `more than one row of the table has its ${showList(key.map(({ name }) => name))}`,
          );
        matches.set(entry, { key, stored });
      }
    }
  }
  return matches;
}
