// Updates the rows that exist and creates the others. Rows with the same key apply in their order.
import { showList } from '../../../core/show';
import type { ResultRow } from '../../dialects/dialect';
import { Refusal } from '../session/refusal';
import type { Cells, DbTable, Entry, Key } from '../table/db-table';
import { readId, selectId } from '../table/ids';
import { insert } from './insert';
import { lookUp } from './look-up';
import { Round } from './round';
import { groupBy } from './statement';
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
}

/** From this round on, plain updates of one row are folded into one, so that a much repeated key costs no query a row. */
const FOLDING_ROUND = 4;

/** Rows that repeat a key have to wait for the next round, which looks them up again. */
export async function merge<Item extends Entry>(
  table: DbTable,
  entries: readonly Item[],
  rules: MergeRules<Item>,
): Promise<void> {
  for (let number = 1, pending = entries; pending.length > 0; number++) {
    const matches = await findMatches(table, pending, rules);
    const keysInUse = [...new Set(pending.flatMap((entry) => rules.keysOf(entry)))];
    const round = new Round<Item>(table, keysInUse, number >= FOLDING_ROUND);
    for (const entry of pending) {
      const match = matches.get(entry);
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
    await insert(table, creations, rules.needsIds);
    pending = waiting;
  }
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
