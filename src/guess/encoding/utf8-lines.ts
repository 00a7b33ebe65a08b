// A file that several programs have added to may have lines of UTF-8 among those of a legacy encoding.
import { decodeUtf8, platform } from '#platform';
import { CR, concat, LF, NO_BYTES } from '../../core/bytes';
import type { LineSorter, TakeSorted } from '../../encoding/transcoder';
import { characterLength } from '../../encoding/utf8';

/** In other encodings, ordinary words are valid UTF-8 too often. */
const SORTED_ENCODINGS = /^(?:windows-125\d|macintosh)$/;
/** A line that goes on for longer than this behind its first byte outside ASCII is not held back, and is legacy text. */
const MAX_LINE = 16 * 1024;
const MAX_CHARACTER = 4;
/**
 * What legacy text does not turn into by chance, as the Polish "PÓŁ" turns into valid UTF-8: a Western letter, a Latin
 * one before a small letter, the sign of a unit, punctuation, or two characters in a row.
 */
const SIGN_OF_UTF8 = /[\xdf-\xff]|[\xc0-\xde][A-Z]|[\xa0-\u017f][a-z]|[£¥©®°\u2010-\u2122]|[\x80-\uffff]{2}/;

export function createLineSorter(encoding: string, take: TakeSorted): LineSorter | undefined {
  return SORTED_ENCODINGS.test(encoding) ? new Utf8LineSorter(take) : undefined;
}

export function withoutUtf8Lines(bytes: Uint8Array): Uint8Array {
  const kept: Uint8Array[] = [];
  const sorter = new Utf8LineSorter((stretch, isUtf8) => isUtf8 || kept.push(stretch));
  sorter.write(bytes);
  sorter.end();
  return concat(kept);
}

class Utf8LineSorter implements LineSorter {
  readonly #take: TakeSorted;
  /** The rest of a line that may be UTF-8, from its first byte outside ASCII. */
  #held = NO_BYTES;
  /** Whether the last line that was handed on is unfinished, and known to be legacy text. */
  #isInLegacyLine = false;

  constructor(take: TakeSorted) {
    this.#take = take;
  }

  write(chunk: Uint8Array): void {
    this.#sort(this.#held.length > 0 ? concat([this.#held, chunk]) : chunk, false);
  }

  end(): void {
    this.#sort(this.#held, true);
  }

  #sort(bytes: Uint8Array, isLast: boolean): void {
    this.#held = NO_BYTES;
    let handedOn = 0;
    let at = 0;
    while (at < bytes.length) {
      if (!this.#isInLegacyLine) at = nextCandidate(bytes, at);
      if (at === bytes.length) break;
      let end = at;
      while (end < bytes.length && !isLineEnd(bytes[end])) end++;
      const isOpen = end === bytes.length && !isLast;
      const isCut = isOpen && end - at < MAX_CHARACTER;
      const mayBeUtf8 = !this.#isInLegacyLine && end - at <= MAX_LINE && (isCut || characterLength(bytes, at) > 0);
      if (mayBeUtf8 && isOpen) {
        this.#held = new Uint8Array(bytes.subarray(at));
        break;
      }
      if (mayBeUtf8 && isUtf8Text(bytes.subarray(at, end))) {
        this.#take(bytes.subarray(handedOn, at), false);
        this.#take(bytes.subarray(at, end), true);
        handedOn = end;
      }
      this.#isInLegacyLine = isOpen;
      at = end;
    }
    this.#take(bytes.subarray(handedOn, at), false);
  }
}

const isLineEnd = (byte: number): boolean => byte === LF || byte === CR;

/** The first byte outside ASCII of the next line that may be UTF-8, or of the last line; else the length. */
function nextCandidate(bytes: Uint8Array, from: number): number {
  let at = nextPair(bytes, from);
  while (at > from && !isLineEnd(bytes[at - 1])) at--;
  while (at < bytes.length && bytes[at] < 0x80) at++;
  return at;
}

/** Passes over the bytes, four at a time, until a lead byte of UTF-8 has a continuation byte behind it, or few are left. */
function nextPair(bytes: Uint8Array, from: number): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = from;
  for (let leadBefore = 0; at + 4 <= bytes.length; at += 4) {
    const word = view.getInt32(at, true);
    const high = word & 0x80808080;
    const leads = high & (word << 1);
    if (((leads << 8) | leadBefore) & (high ^ leads)) break;
    leadBefore = leads >>> 24;
  }
  return at;
}

function isUtf8Text(bytes: Uint8Array): boolean {
  return platform.isUtf8(bytes) && SIGN_OF_UTF8.test(decodeUtf8(bytes));
}
