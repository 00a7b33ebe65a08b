import type { ByteWindow } from '../core/byte-window';
import type { Review } from '../guess/lines/review';
import type { Block } from '../tokenizer/block';
import { ParkedBlock } from '../tokenizer/parked-block';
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

  /**
   * Takes the lines that are left out from the block, which must be the tokenizer's last. Go on with the block that this
   * returns: the given one is released if more input has to be waited for.
   */
  *settle(given: Block): Generator<Step, Block, void> {
    const { review } = this;
    const supply = this.#supply;
    const lastLine = given.lineOf(given.recordCount - 1);
    let parked: ParkedBlock | undefined;
    review.look(given);
    while (review.isUndecided(lastLine)) {
      if (!this.#scout || this.#scout.position < this.#tokenizer.position) this.#scout = this.#tokenizer.fork();
      const next = this.#scout.nextRecord();
      if (next) {
        review.look(next);
        next.release();
        continue;
      }
      parked ??= supply.window.closed ? undefined : new ParkedBlock(given);
      if (supply.hasFailed() || !(yield* supply.fill())) review.finish(!supply.hasFailed());
    }
    const block = parked?.resume(supply.window) ?? given;
    review.apply(block);
    return block;
  }
}
