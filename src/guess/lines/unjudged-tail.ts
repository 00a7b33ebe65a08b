import { ByteWindow } from '../../core/byte-window';
import { objectList } from '../../core/lists';
import type { Block } from '../../tokenizer/block';
import type { Syntax } from '../../tokenizer/syntax';
import { Tokenizer } from '../../tokenizer/tokenizer';

interface Piece {
  source: Uint8Array;
  offset: number;
  line: number;
  records: number;
  usesKernel: boolean;
}

/**
 * A copy of the last records that went by unread. Judging the end of every block would cost a tenth of a read, and the
 * verdict is hardly ever needed, so the records are kept as bytes and read again when it is.
 */
export class UnjudgedTail {
  readonly #syntax: Syntax;
  readonly #size: number;
  readonly #pieces = objectList<Piece>();
  #records = 0;
  /** The memory of a piece that was dropped. Fresh memory for each block would cost more than the copy. */
  #spare: ArrayBufferLike | undefined;

  /** It keeps at least the last `size` records. */
  constructor(syntax: Syntax, size: number) {
    this.#syntax = syntax;
    this.#size = size;
  }

  /** Adds the block's records from `from` on, which must follow those that it has. */
  keep(block: Block, from: number): void {
    const first = Math.max(from, block.recordCount - this.#size);
    const [offset, records] = [block.startOf(first), block.recordCount - first];
    const written = block.source.subarray(offset - block.offset);
    const room =
      this.#spare && this.#spare.byteLength >= written.length ? this.#spare : new ArrayBuffer(2 * written.length);
    const source = new Uint8Array(room, 0, written.length);
    source.set(written);
    this.#spare = undefined;
    this.#pieces.push({ source, offset, line: block.lineOf(first), records, usesKernel: block.kernel !== undefined });
    this.#records += records;
    while (this.#records - this.#pieces[0].records >= this.#size) {
      const dropped = this.#pieces.shift() as Piece;
      this.#records -= dropped.records;
      this.#spare = dropped.source.buffer;
    }
  }

  /** Hands the records over, in order, and forgets them. */
  drain(take: (block: Block) => void): void {
    for (const { source, offset, line, usesKernel } of this.#pieces.splice(0)) {
      const window = ByteWindow.over(source);
      window.base = window.keepFrom = offset;
      window.end += offset;
      const tokenizer = new Tokenizer(window, this.#syntax, usesKernel);
      tokenizer.position = offset;
      tokenizer.line = line;
      for (let block = tokenizer.nextBlock(); block; block = tokenizer.nextBlock()) {
        take(block);
        block.release();
      }
    }
    this.#records = 0;
  }

  clear(): void {
    this.#pieces.length = 0;
    this.#records = 0;
  }
}
