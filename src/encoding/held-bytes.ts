import { platform } from '#platform';
import { CR, concat, LF, NO_BYTES, utf8 } from '../core/bytes';
import { characterLength } from './utf8';

/** Finds line ends in bytes that are not yet decoded. It only has to be the same for any chunking, not exact. */
export class LineCounter {
  readonly #otherEnd: number;
  #left: number;

  constructor(lines: number, newline: string | undefined) {
    this.#left = lines;
    this.#otherEnd = newline ? (utf8(newline).at(-1) as number) : CR;
  }

  isLineEnd(byte: number): boolean {
    return byte === LF || byte === this.#otherEnd;
  }

  /** Counts on through these bytes. The place in them behind the last of its lines, 0 if that is past, else -1. */
  count(bytes: Uint8Array): number {
    let at = 0;
    let [lineFeed, other] = [-1, -1];
    const next = (byte: number): number => platform.indexOf(bytes, byte, at) >>> 0;
    for (; this.#left > 0; this.#left--) {
      if (lineFeed < at) lineFeed = next(LF);
      if (other < at) other = next(this.#otherEnd);
      if (Math.min(lineFeed, other) >= bytes.length) return -1;
      at = Math.min(lineFeed, other) + 1;
    }
    return at;
  }
}

/** Bytes that wait until there are enough to tell an encoding by: `size` of them, or some lines. */
export class HeldBytes {
  /** Those at the start that have been let through already. */
  released = 0;

  readonly #lines: LineCounter;
  #wanted: number;
  #bytes = NO_BYTES;
  #length = 0;
  /** The end of the stretch that is known to be valid UTF-8. */
  #validEnd = 0;

  constructor(size: number, lines: LineCounter) {
    this.#wanted = size;
    this.#lines = lines;
  }

  get all(): Uint8Array {
    return this.#bytes.subarray(0, this.#length);
  }

  /** What the decision is made on, however much more has come in the same chunk. */
  get evidence(): Uint8Array {
    return this.all.subarray(0, this.#wanted);
  }

  get isEnough(): boolean {
    return this.#length >= this.#wanted;
  }

  add(more: Uint8Array): void {
    const before = this.#length;
    this.#length += more.length;
    // Doubling keeps this linear when the bytes come one at a time.
    if (this.#length > this.#bytes.length) this.#bytes = concat([this.#bytes.subarray(0, before), more, this.#bytes]);
    else this.#bytes.set(more, before);
    const end = this.#lines.count(more.subarray(0, this.#wanted - before));
    if (end >= 0) this.#wanted = before + end;
  }

  /** Gives the whole lines of valid UTF-8 at the start that have not been given yet, if they reach to `leastEnd`. */
  releaseValidLines(leastEnd: number): Uint8Array {
    const { evidence, released } = this;
    let lineEnd = released;
    let at = this.#validEnd;
    for (let length = 1; at < evidence.length && length > 0; at += length) {
      if (this.#lines.isLineEnd(evidence[at]) && evidence[at] < 0x80 && at >= leastEnd - 1) lineEnd = at + 1;
      length = characterLength(evidence, at);
    }
    this.#validEnd = at;
    this.released = lineEnd;
    return evidence.subarray(released, lineEnd);
  }
}
