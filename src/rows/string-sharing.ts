import type { Block } from '../tokenizer/block';
import { CELL_COUNT } from '../tokenizer/layout';
import type { Column } from './column';

/** A column with fewer repeats than this is not worth the search. */
const MIN_REPEATS = 0.3;
/** Blocks until such a column is tried again. */
const REST = 32;

/** Lets the equal cells of a block share one string, in the columns where that pays. */
export class StringSharing {
  /** By the column's position: 1 if the block has the twins of its cells. */
  readonly isShared: Uint8Array;
  /** By twin: its string, once one has been made. */
  strings: (string | undefined)[] = [];

  readonly #columns: readonly Column[];
  readonly #resting: Uint8Array;

  constructor(columns: readonly Column[]) {
    this.#columns = columns;
    this.isShared = new Uint8Array(columns.length);
    this.#resting = new Uint8Array(columns.length);
  }

  prepare({ kernel, recordCount, progress }: Block): void {
    this.#columns.forEach(({ shortcut, index }, position) => {
      this.isShared[position] = 0;
      if (!kernel || (shortcut !== 'text' && shortcut !== 'filled-text')) return;
      if (this.#resting[position] > 0) this.#resting[position]--;
      else if (kernel.findTwins(recordCount, index) >= recordCount * MIN_REPEATS) this.isShared[position] = 1;
      else this.#resting[position] = REST;
    });
    // A new array is young, so storing young strings in it needs no write barrier.
    if (this.isShared.includes(1)) this.strings = new Array(progress[CELL_COUNT]);
  }
}
