import type { ByteWindow } from '../core/byte-window';
import type { Review } from '../lines/review';
import type { Block } from '../tokenizer/block';
import type { Tokenizer } from '../tokenizer/tokenizer';

/** How a reader of blocks gets more input, in a generator that yields while it waits. */
export interface Supply<Step> {
  readonly window: ByteWindow;
  /** Whether the source has failed, and all that came before is in the window. */
  hasFailed(): boolean;
  /** False once there is no more. */
  fill(): Generator<Step, boolean, void>;
  /** Lets go of the input in front of this offset. */
  dropBefore(position: number): void;
}

/** Has a review go through a tokenizer's blocks, and reads ahead for it where a line's fate depends on what follows. */
export class TableReader<Step> {
  readonly review: Review;
  readonly #tokenizer: Tokenizer;
  readonly #supply: Supply<Step>;
  #scout: Tokenizer | undefined;

  constructor(review: Review, tokenizer: Tokenizer, supply: Supply<Step>) {
    this.review = review;
    this.#tokenizer = tokenizer;
    this.#supply = supply;
  }

  /** Takes the lines that are left out from the block, which must be the tokenizer's last. Most need no steps. */
  settle(block: Block): Iterable<Step> {
    this.review.look(block);
    if (this.review.isUndecided(block)) return this.#readAhead(block);
    this.review.apply(block);
    return [];
  }

  *#readAhead(block: Block): Generator<Step, void, void> {
    const { review } = this;
    const supply = this.#supply;
    const { length } = block.source;
    while (review.isUndecided(block)) {
      if (!this.#scout || this.#scout.position < this.#tokenizer.position) this.#scout = this.#tokenizer.fork();
      const next = this.#scout.nextRecord();
      if (next) {
        review.look(next);
        next.release();
      } else if (supply.hasFailed() || !(yield* supply.fill())) review.finish(!supply.hasFailed());
    }
    // More input may have moved the window's bytes.
    block.source = supply.window.view(block.offset, block.offset + length);
    review.apply(block);
  }
}
