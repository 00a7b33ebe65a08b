export function hasSameCells(a: readonly string[], b: readonly string[]): boolean {
  const longer = a.length > b.length ? a : b;
  return longer.every((_, i) => (a[i] ?? '').trim() === (b[i] ?? '').trim());
}

/** Tells the lines that spell a header again. */
export class RepeatedHeader {
  /** The header's rows that have a name in them. */
  readonly rows: readonly (readonly string[])[];
  #nextRow = 0;

  constructor(rows: readonly (readonly string[])[]) {
    this.rows = rows.filter((cells) => cells.some(Boolean));
  }

  /** Whether the last line was a row of the header that has another below it. */
  get isUnderWay(): boolean {
    return this.#nextRow > 0;
  }

  /** Which of the header's rows the next line spells, or -1. A lower one counts only right under the one before. */
  rowOf(cells: readonly string[]): number {
    const { rows } = this;
    const index = rows.findLastIndex((row, i) => (i === 0 || i === this.#nextRow) && hasSameCells(row, cells));
    this.#nextRow = index + 1 < rows.length ? index + 1 : 0;
    return index;
  }

  /** For a next line that has no cells to compare. */
  interrupt(): void {
    this.#nextRow = 0;
  }
}
