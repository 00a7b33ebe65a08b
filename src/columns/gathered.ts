import type { Kernel } from '../tokenizer/kernel/kernel';
import { BLOCK_CAPACITY, GATHERED_BYTES_AT, GATHERED_VALUES_AT } from '../tokenizer/layout';

/** For fewer items, making a view and calling `set` cost more than a loop. A block of a wide file has few rows. */
const SET_FROM = 100;

let last: Gathered | undefined;

/** What a kernel has gathered of one column, and the ways to copy it out. */
export class Gathered {
  readonly ends: Int32Array;
  readonly #kernel: Kernel;
  readonly #numbers: Float64Array;
  readonly #bytes: Uint8Array;

  static in(kernel: Kernel): Gathered {
    if (!last || last.#kernel !== kernel) last = new Gathered(kernel);
    return last;
  }

  private constructor(kernel: Kernel) {
    const { buffer } = kernel.memory;
    this.#kernel = kernel;
    this.ends = new Int32Array(buffer, GATHERED_VALUES_AT, BLOCK_CAPACITY);
    this.#numbers = new Float64Array(buffer, GATHERED_VALUES_AT, BLOCK_CAPACITY);
    this.#bytes = new Uint8Array(buffer, GATHERED_BYTES_AT, BLOCK_CAPACITY);
  }

  // Three loops, since one for all kinds of array would be several times slower.

  copyEnds(count: number, target: Int32Array, at: number): void {
    const { ends } = this;
    if (count >= SET_FROM) target.set(ends.subarray(0, count), at);
    else for (let i = 0; i < count; i++) target[at + i] = ends[i];
  }

  copyNumbers(count: number, target: Float64Array, at: number): void {
    const numbers = this.#numbers;
    if (count >= SET_FROM) target.set(numbers.subarray(0, count), at);
    else for (let i = 0; i < count; i++) target[at + i] = numbers[i];
  }

  copyBytes(count: number, target: Uint8Array, at: number): void {
    const bytes = this.#bytes;
    if (count >= SET_FROM) target.set(bytes.subarray(0, count), at);
    else for (let i = 0; i < count; i++) target[at + i] = bytes[i];
  }
}
