// Rows of a table that refer to each other, or to themselves, are saved without those references, which are set afterwards.

import type { Refusal } from '../engine/session/refusal';
import { unknownReference } from './references';
import type { StepEntry, StepTable } from './step-table';
import { WaitingRows } from './waiting-rows';

/** Resolves to the rows saved. Each of the others goes to `fail`: it is refused, or refers to a row that is not there. */
export async function saveCycles(
  target: StepTable,
  entries: readonly StepEntry[],
  fail: (entry: StepEntry, refusal: Refusal) => Promise<void>,
): Promise<StepEntry[]> {
  let left = entries.toSorted((a, b) => a.record - b.record);
  while (left.length > 0) {
    const orphans = findOrphans(left);
    const refusals = orphans.size > 0 ? orphans : await saveAllOrNone(target, left);
    if (refusals.size === 0) break;
    for (const [entry, refusal] of refusals) await fail(entry, refusal);
    left = left.filter((entry) => !refusals.has(entry));
  }
  return left;
}

async function saveAllOrNone(target: StepTable, entries: StepEntry[]): Promise<Map<StepEntry, Refusal>> {
  const { session } = target.table;
  const refusals = new Map<StepEntry, Refusal>();
  const refuse = (entry: StepEntry, refusal: Refusal): unknown => refusals.set(entry, refusal);
  await session.tentatively(async () => {
    await session.saveEach(entries, (some) => target.save(some), refuse);
    if (refusals.size === 0) await session.saveEach(entries, (some) => target.saveReferences(some), refuse);
    return refusals.size === 0;
  });
  return refusals;
}

/** The rows that wait, directly or not, for one that is not among them. */
function findOrphans(entries: readonly StepEntry[]): Map<StepEntry, Refusal> {
  const waiting = new WaitingRows<{ entry: StepEntry; refusal: Refusal }>();
  const present = new Set(entries.map(({ oldId }) => oldId));
  const lacking = new Set<string>();
  for (const entry of entries) {
    for (const [reference, id] of entry.open) {
      waiting.add({ entry, refusal: unknownReference(reference, id) }, String(id));
      if (!present.has(String(id))) lacking.add(String(id));
    }
  }
  const orphans = new Map<StepEntry, Refusal>();
  for (const id of lacking) {
    for (const { entry, refusal } of waiting.release(id)) {
      if (!orphans.has(entry)) orphans.set(entry, refusal);
      lacking.add(entry.oldId);
    }
  }
  return orphans;
}
