import type { Warning } from '../core/warnings';

/** A finding of the decoder that takes effect when reading gets to it. */
export interface Notice {
  /** In the decoded stream. */
  offset: number;
  warning: Warning | undefined;
  /** The encoding from here on. */
  encoding?: string;
}

/**
 * Places in the decoded stream that the rows have to know about. The decoder runs ahead by an amount
 * that depends on the chunking, and knows no lines, so it leaves marks instead of reporting.
 */
export class Marks {
  readonly notices: Notice[] = [];
  /** Offsets of the U+FFFD characters that stand for invalid bytes, in order. */
  #invalid: number[] = [];
  #passed = 0;

  addInvalid(offset: number): void {
    this.#invalid.push(offset);
  }

  /** The offset of the first mark of either kind. */
  get next(): number {
    return Math.min(this.notices[0]?.offset ?? Infinity, this.#invalid[this.#passed] ?? Infinity);
  }

  /** Forgets the invalid bytes before `end`, and returns whether any of them came at or after `start`. */
  takeInvalid(start: number, end: number): boolean {
    let found = false;
    while (this.#passed < this.#invalid.length && this.#invalid[this.#passed] < end) {
      found = this.#invalid[this.#passed++] >= start;
    }
    if (2 * this.#passed > this.#invalid.length) {
      this.#invalid = this.#invalid.slice(this.#passed);
      this.#passed = 0;
    }
    return found;
  }
}
