// Updates the rows that exist and creates the others. Rows with the same key apply in their order.
import { showList } from '../core/show';
import type { Cells, DbTable, Entry, Key } from './db-table';
import type { ResultRow } from './dialects/dialect';
import { readId, selectId } from './ids';
import { insert } from './insert';
import { lookUp } from './look-up';
import { Refusal } from './refusal';
import { groupBy, keyText } from './statement';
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

interface Update extends Entry {
  owner: Entry;
  key: Key;
  change: Change;
}

/** From this round on, plain updates of one row are folded into one, so that a much repeated key costs no query a row. */
const FOLDING_ROUND = 4;

/** Rows that repeat a key have to wait for the next round, which looks them up again. */
export async function merge<Item extends Entry>(
  table: DbTable,
  entries: readonly Item[],
  rules: MergeRules<Item>,
): Promise<void> {
  for (let round = 1, pending = entries; pending.length > 0; round++) {
    const matches = await findMatches(table, pending, rules);
    const keysInUse = [...new Set(pending.flatMap((entry) => rules.keysOf(entry)))];
    const claims = new Map<string, Update | undefined>();
    const [creations, updates, waiting]: [Item[], Update[], Item[]] = [[], [], []];

    for (const entry of pending) {
      const match = matches.get(entry);
      const change = match && rules.changeOf(entry, match);
      entry.id = match && table.primaryKey.length > 0 ? readId(table, match.stored) : undefined;
      const marksOf = (keys: readonly Key[]): string[] => {
        const marks = keys.map((key) => keyText(key, entry.cells));
        return entry.id ? [...marks, JSON.stringify(entry.id.map(String))] : marks;
      };
      const rivals = marksOf(rules.keysOf(entry))
        .filter((mark) => claims.has(mark))
        .map((mark) => claims.get(mark));
      const cells = change ? (rules.updateCellsOf?.(entry) ?? entry.cells) : entry.cells;
      let claimant: Update | undefined;

      if (rivals.length > 0) {
        const [earlier] = rivals;
        const folds = round >= FOLDING_ROUND && earlier && earlier.change === change && earlier.key === match?.key;
        if (folds && change?.fold && rivals.every((rival) => rival === earlier)) {
          earlier.cells = change.fold(earlier.cells, cells);
          earlier.size = table.sizeOf(earlier.cells);
          entry.action = 'updated';
          continue;
        }
        waiting.push(entry);
      } else if (!match) creations.push(entry);
      else if (!change) {
        entry.action = 'skipped';
        continue;
      } else {
        claimant = { cells, size: entry.size, owner: entry, key: match.key, change };
        updates.push(claimant);
      }
      for (const mark of marksOf(keysInUse)) claims.set(mark, claimant);
    }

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
