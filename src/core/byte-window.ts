import { encoder, NO_BYTES } from './bytes';

const MAX_SPARE_SIZE = 2 ** 22;
/** For a short input, fresh memory costs as much as reading it. */
let spare = NO_BYTES;

/**
 * The part of a byte stream that is still needed. Offsets count from the start of the stream:
 * the byte at `offset` is `bytes[offset - base]`. Appending may move the bytes and change `base`.
 */
export class ByteWindow {
  bytes: Uint8Array = NO_BYTES;
  base = 0;
  /** The offset after the last byte. */
  end = 0;
  /** Bytes before this offset may be dropped. */
  keepFrom = 0;
  /** All bytes before this offset are known to be ASCII. */
  asciiUntil = 0;
  /** No more bytes will come. */
  closed = false;
  /** No more bytes will come, though the input has not ended: its source has failed. */
  isBrokenOff = false;

  /** A closed window on these bytes, which are not copied. */
  static over(bytes: Uint8Array): ByteWindow {
    const window = new ByteWindow();
    window.bytes = bytes;
    window.end = bytes.length;
    window.closed = true;
    return window;
  }

  append(more: Uint8Array): void {
    this.#makeRoom(more.length);
    this.bytes.set(more, this.end - this.base);
    this.end += more.length;
  }

  /** For bytes that are known to be ASCII. */
  appendAscii(more: Uint8Array): void {
    if (this.asciiUntil === this.end) this.asciiUntil += more.length;
    this.append(more);
  }

  /** The text must be well-formed. */
  appendText(text: string): void {
    this.#makeRoom(3 * text.length);
    this.end += encoder().encodeInto(text, this.bytes.subarray(this.end - this.base)).written;
  }

  view(start: number, end: number): Uint8Array {
    return this.bytes.subarray(start - this.base, end - this.base);
  }

  /** Drops all bytes, and leaves their memory to the next window. No view of them may be used after this. */
  recycle(): void {
    if (this.bytes.length > spare.length && this.bytes.length <= MAX_SPARE_SIZE) spare = this.bytes;
    this.bytes = NO_BYTES;
    this.base = this.keepFrom = this.end;
  }

  // Leaves as much room free as it had to move, so that appending stays linear.
  #makeRoom(length: number): void {
    if (this.end - this.base + length <= this.bytes.length) return;
    const kept = this.view(this.keepFrom, this.end);
    const wanted = 2 * kept.length + length;
    if (wanted > spare.length && wanted > this.bytes.length) this.bytes = new Uint8Array(wanted);
    else if (wanted > this.bytes.length) [this.bytes, spare] = [spare, NO_BYTES];
    this.bytes.set(kept);
    this.base = this.keepFrom;
  }
}
