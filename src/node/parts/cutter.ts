import type { BlockSink, Body } from '../../rows/block-sink';
import type { Block } from '../../tokenizer/block';

/** Where a part starts. The offset is in the decoded text until it has been mapped to the file. */
export interface Cut {
  offset: number;
  line: number;
  record: number;
}

/** Takes blocks only for the boundaries of their records, and chooses those at which parts start. */
export class Cutter implements BlockSink {
  readonly cuts: Cut[] = [];
  readonly isFinished = false;

  readonly #maxParts: number;
  readonly #partSize: number | undefined;
  #tokenizer!: Body['tokenizer'];
  #fileSize = 0;
  /** The offset from which the next part may start. */
  #due = 0;
  #records = 0;
  #followsRow = true;

  constructor(maxParts: number, partSize: number | undefined) {
    this.#maxParts = maxParts;
    this.#partSize = partSize;
  }

  /** Call in front of the first record. */
  start(tokenizer: Body['tokenizer'], fileSize: number): this {
    this.#tokenizer = tokenizer;
    this.#fileSize = fileSize;
    this.#cutAt(tokenizer.position, tokenizer.line);
    return this;
  }

  take(block: Block): [] {
    const mayCut = block.offset + block.source.length > this.#due;
    const { uncuttableUntil } = this.#tokenizer;
    for (let record = 0, count = block.recordCount; record < count; record++) {
      // A line is judged by a gap or a repeated header right above it, so the two stay together.
      if (mayCut && this.#followsRow && block.startOf(record) >= Math.max(this.#due, uncuttableUntil))
        this.#cutAt(block.startOf(record), block.lineOf(record));
      this.#followsRow = block.isData(record);
      if (this.#followsRow) this.#records++;
    }
    return [];
  }

  end(): void {}

  takeOutcomes(): [] {
    return [];
  }

  #cutAt(offset: number, line: number): void {
    const partsLeft = this.#maxParts - this.cuts.push({ offset, line, record: this.#records + 1 });
    const size = this.#partSize ?? Math.max(1, (this.#fileSize - offset) / (partsLeft + 1));
    this.#due = partsLeft > 0 ? offset + size : Infinity;
  }
}
