/** Rows that refer to a row of their own table that has not been saved yet. Old ids stand as text. */
export class WaitingRows<Item> {
  readonly #byAwaitedId = new Map<string, { item: Item; ownId: string | undefined }[]>();
  readonly #awaitedByOwnId = new Map<string | undefined, string>();

  get isEmpty(): boolean {
    return this.#byAwaitedId.size === 0;
  }

  add(item: Item, awaitedId: string, ownId?: string): void {
    if (!this.#byAwaitedId.get(awaitedId)?.push({ item, ownId })) this.#byAwaitedId.set(awaitedId, [{ item, ownId }]);
    this.#awaitedByOwnId.set(ownId, awaitedId);
  }

  /** What a row with this id is waiting for, if there is such a row. */
  awaitedBy(ownId: string): string | undefined {
    return this.#awaitedByOwnId.get(ownId);
  }

  /** Those that waited for this row. */
  release(oldId: string): Item[] {
    const waiting = this.#byAwaitedId.get(oldId) ?? [];
    this.#byAwaitedId.delete(oldId);
    for (const { ownId } of waiting) this.#awaitedByOwnId.delete(ownId);
    return waiting.map(({ item }) => item);
  }

  releaseAll(): Item[] {
    return [...this.#byAwaitedId.keys()].flatMap((oldId) => this.release(oldId));
  }
}
