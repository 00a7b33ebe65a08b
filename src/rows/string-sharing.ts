import type { Column } from '../plan/columns/column';
import type { Block } from '../tokenizer/block';
import { CELL_COUNT } from '../tokenizer/layout';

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

  /** The columns of text. Each has the blocks for which it is still to rest. */
  readonly #candidates: { position: number; index: number; resting: number }[] = [];

  constructor(columns: readonly Column[]) {
    this.isShared = new Uint8Array(columns.length);
    columns.forEach(({ shortcut, index }, position) => {
      if (shortcut === 'text' || shortcut === 'filled-text') this.#candidates.push({ position, index, resting: 0 });
    });
  }

  prepare({ kernel, recordCount, progress }: Block): void {
    this.isShared.fill(0);
    if (!kernel) return;
    for (const column of this.#candidates) {
      if (column.resting > 0) column.resting--;
      else if (kernel.findTwins(recordCount, column.index) >= recordCount * MIN_REPEATS)
        this.isShared[column.position] = 1;
      else column.resting = REST;
    }
    // A new array is young, so storing young strings in it needs no write barrier.
    if (this.isShared.includes(1)) this.strings = new Array(progress[CELL_COUNT]);
  }
}
