import type { Block } from '../tokenizer/block';
import type { TableEnd } from './stored-plan';

/** Remembers the lines of the last records, for a `skipFooter` that is a number. */
export class LastRecords {
  readonly #count: number;
  readonly #kept: number;
  #lines: number[] = [];

  /** `slack` is how many records before the last the table may turn out to have ended. */
  constructor(count: number, slack = 0) {
    this.#count = count;
    this.#kept = count + slack;
  }

  /** The block may start with records that it has seen. */
  look(block: Block): void {
    if (this.#lines.length > 2 * this.#kept) this.#lines = this.#lines.slice(-this.#kept);
    const seen = this.#lines.at(-1) ?? 0;
    for (let record = 0; record < block.recordCount; record++)
      if (block.lineOf(record) > seen && block.isData(record)) this.#lines.push(block.lineOf(record));
  }

  /** Whether a line up to the `last` may yet be in the footer, if the table is sure to go on as far as the line `until`. */
  mayInclude(last: number, until = Infinity): boolean {
    const known = this.#lines.findLastIndex((line) => line < until);
    return !(this.#lines[known - this.#count + 1] > last);
  }

  /** The footer of a table that ends in front of this line. */
  footerBefore(end: number): TableEnd {
    const lines = this.#lines.filter((line) => line < end).slice(-this.#count);
    return lines.length > 0 ? { footerFrom: lines[0], footerCount: lines.length, skipsFooter: true } : {};
  }
}
