import type { ByteWindow } from '../core/byte-window';
import { Block } from './block';
import { CELL_COUNT, RECORD_FIELDS } from './layout';

/** A copy of a block's records, for a reader that has to wait for input. A block itself takes 5 MB. */
export class ParkedBlock {
  readonly #arrays: Pick<Block, 'bytes' | 'progress' | 'records' | 'cells'>;
  readonly #fields: Pick<Block, 'offset' | 'line' | 'quote' | 'escapesAll' | 'isAscii'>;
  readonly #faults: Block['faults'];
  readonly #acquire: () => Block;

  /** Releases the block. */
  constructor(block: Block) {
    const { offset, line, quote, escapesAll, isAscii, isOversize } = block;
    const [length, cellCount, usesKernel] = [block.source.length, block.progress[CELL_COUNT], Boolean(block.kernel)];
    this.#arrays = {
      bytes: block.bytes.slice(0, length),
      progress: block.progress.slice(),
      records: block.records.slice(0, block.recordCount * RECORD_FIELDS),
      cells: block.cells.slice(0, 2 * cellCount),
    };
    this.#fields = { offset, line, quote, escapesAll, isAscii };
    this.#faults = new Map(block.faults);
    this.#acquire = () => (isOversize ? Block.oversize(length, cellCount) : Block.acquire(usesKernel));
    block.release();
  }

  /** The window must still hold the block's input. */
  resume(window: ByteWindow): Block {
    const block = Object.assign(this.#acquire(), this.#fields);
    for (const name of ['bytes', 'progress', 'records', 'cells'] as const) block[name].set(this.#arrays[name]);
    for (const [record, fault] of this.#faults) block.faults.set(record, fault);
    block.source = window.view(block.offset, block.offset + this.#arrays.bytes.length);
    return block;
  }
}
