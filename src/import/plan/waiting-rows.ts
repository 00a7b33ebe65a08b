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
