import { Unwritable } from './cell-value';

const ZERO = 0x30;
const MINUS = 0x2d;

/** A growing buffer of UTF-8, and the loops that fill it. */
export class ByteWriter {
  bytes = new Uint8Array(1024);
  length = 0;

  /** Makes room for this many more bytes. The methods below count on it having been called. */
  reserve(count: number): void {
    if (this.length + count > this.bytes.length) this.#grow(count);
  }

  #grow(count: number): void {
    const bytes = new Uint8Array(2 * this.length + count);
    bytes.set(this.bytes.subarray(0, this.length));
    this.bytes = bytes;
  }

  /** The bytes so far, valid until the next write. The writer starts over. */
  drain(): Uint8Array {
    const written = this.bytes.subarray(0, this.length);
    this.length = 0;
    return written;
  }

  /** Gives up the room that it has grown. Call it only when it is empty. */
  shrink(): void {
    this.bytes = new Uint8Array(0);
  }

  /** Reserves its own room. */
  token(token: Uint8Array): void {
    this.reserve(token.length);
    for (let i = 0; i < token.length; i++) this.bytes[this.length++] = token[i];
  }

  /**
   * Needs three bytes for each character. An ASCII character with an entry in `special` gets that entry
   * as a prefix if `escapes`; otherwise nothing is written and the result is false.
   */
  text(text: string, special: Uint8Array, escapes: boolean): boolean {
    const { bytes } = this;
    let at = this.length;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code < 0x80) {
        if (special[code] !== 0) {
          if (!escapes) return false;
          bytes[at++] = special[code];
        }
        bytes[at++] = code;
      } else if (code < 0x800) {
        bytes[at++] = 0xc0 | (code >> 6);
        bytes[at++] = 0x80 | (code & 0x3f);
      } else if (code < 0xd800 || code >= 0xe000) {
        bytes[at++] = 0xe0 | (code >> 12);
        bytes[at++] = 0x80 | ((code >> 6) & 0x3f);
        bytes[at++] = 0x80 | (code & 0x3f);
      } else {
        const point = text.codePointAt(i++) as number;
        if (point <= 0xffff)
          throw new Unwritable('unencodable', 'the text has half of a surrogate pair, which no encoding can hold.');
        bytes[at++] = 0xf0 | (point >> 18);
        bytes[at++] = 0x80 | ((point >> 12) & 0x3f);
        bytes[at++] = 0x80 | ((point >> 6) & 0x3f);
        bytes[at++] = 0x80 | (point & 0x3f);
      }
    }
    this.length = at;
    return true;
  }

  /**
   * Needs 20 bytes. Writes what `String` gives for a number of up to nine whole digits and six decimals, or a
   * 31-bit integer, and returns false for any other. Such a decimal has at most 15 digits, so no shorter
   * one reads as the same double.
   */
  shortNumber(value: number, decimalMark: number): boolean {
    const size = Math.abs(value);
    const whole = size | 0;
    let millionths = 0;
    if (whole !== size) {
      const scaled = Math.floor(size * 1e6 + 0.5);
      if (!(size < 1e9) || scaled / 1e6 !== size) return false;
      millionths = (scaled - whole * 1e6) | 0;
    }
    const { bytes } = this;
    let at = this.length;
    if (value < 0) bytes[at++] = MINUS;
    at += digitCount(whole);
    writeDigits(bytes, at, whole);
    if (millionths !== 0) {
      // The leading 1 keeps the zeros, and then makes way for the mark.
      writeDigits(bytes, at + 7, 1_000_000 + millionths);
      bytes[at] = decimalMark;
      at += 7;
      while (bytes[at - 1] === ZERO) at--;
    }
    this.length = at;
    return true;
  }
}

function digitCount(n: number): number {
  if (n < 1e4) return n < 100 ? (n < 10 ? 1 : 2) : n < 1e3 ? 3 : 4;
  return n < 1e7 ? (n < 1e5 ? 5 : n < 1e6 ? 6 : 7) : n < 1e8 ? 8 : n < 1e9 ? 9 : 10;
}

function writeDigits(bytes: Uint8Array, end: number, n: number): void {
  do {
    const rest = (n / 10) | 0;
    bytes[--end] = ZERO + n - rest * 10;
    n = rest;
  } while (n !== 0);
}
