import { Retry } from '../session/session';
import type { DbTable, Entry } from '../table/db-table';

/**
 * Has `send` write the rows and tell how many it wrote, and resolves to those that were not written. A count does not
 * tell which rows are missing, so if it falls short the attempt is made again row by row.
 */
export async function unwritten<Item extends Entry>(
  { session, facts }: DbTable,
  entries: Item[],
  send: (entries: Item[]) => Promise<number>,
): Promise<Item[]> {
  if (!session.isCareful) {
    if ((await send(entries)) < entries.length) throw new Retry();
    return [];
  }
  // A row that a trigger or a view has stored elsewhere shows only in the count of all writes.
  const countWrites = facts.mayDivert ? session.dialect.countWrites : undefined;
  const left: Item[] = [];
  for (const entry of entries) {
    const before = await countWrites?.();
    if ((await send([entry])) === 0 && (await countWrites?.()) === before) left.push(entry);
  }
  return left;
}
