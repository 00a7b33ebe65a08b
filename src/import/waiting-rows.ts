/** Rows that refer to a row of their own table that has not been saved yet. Old ids stand as text. */
export class WaitingRows<Item> {
  readonly #byAwaitedId = new Map<string, Item[]>();

  get isEmpty(): boolean {
    return this.#byAwaitedId.size === 0;
  }

  add(item: Item, awaitedId: string): void {
    if (!this.#byAwaitedId.get(awaitedId)?.push(item)) this.#byAwaitedId.set(awaitedId, [item]);
  }

  /** Those that waited for this row. */
  release(oldId: string): Item[] {
    const items = this.#byAwaitedId.get(oldId) ?? [];
    this.#byAwaitedId.delete(oldId);
    return items;
  }

  releaseAll(): Item[] {
    const items = [...this.#byAwaitedId.values()].flat();
    this.#byAwaitedId.clear();
    return items;
  }
}

/**
 * Of rows that are left waiting at the end, finds those that wait for a row that does not exist, directly or not, and
 * gives the id that each lacks. The others wait only for each other.
 */
export function findOrphans<Item>(
  items: readonly Item[],
  idOf: (item: Item) => string,
  awaitedBy: (item: Item) => string[],
): Map<Item, string> {
  const waiting = new WaitingRows<Item>();
  for (const item of items) for (const id of awaitedBy(item)) waiting.add(item, id);
  const present = new Set(items.map(idOf));
  const lacking = new Set(items.flatMap(awaitedBy).filter((id) => !present.has(id)));
  const orphans = new Map<Item, string>();
  for (const id of lacking) {
    for (const item of waiting.release(id)) {
      if (!orphans.has(item)) orphans.set(item, id);
      lacking.add(idOf(item));
    }
  }
  return orphans;
}
