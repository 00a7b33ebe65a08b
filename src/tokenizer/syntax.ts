import { decodeUtf8 } from '#platform';
import { BACKSLASH, CR, LF, NO_BYTES, SPACE, TAB, utf8 } from '../core/bytes';
import type { Grammar } from './grammar';

/** The length of a token that is not there. */
export const ABSENT = 0;
/** The length of a token that may or may not be there: the input so far ends too early to tell. */
export const UNDECIDED = -1;

// Byte classes, as bits: where a run of ordinary bytes has to stop and look.
export const STOPS_UNQUOTED = 1;
export const STOPS_QUOTED = 2;
const STOPS_LINE = 4;
export const PADDING = 8;

/** What PostgreSQL and MySQL mean by a letter behind a backslash. Any other character stands for itself. */
const CONTROL_ESCAPES = new Map(
  Object.entries({ 0: 0, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, Z: 26 }).map(([letter, byte]) => [
    letter.charCodeAt(0),
    byte,
  ]),
);

const MAX_TABLES = 64;
const classTables = new Map<number, Uint8Array>();

/** The bytes being scanned. `final` says that nothing will follow `end`. */
export interface Input {
  bytes: Uint8Array;
  end: number;
  final: boolean;
}

/** The length of `token` if it stands at `at`, else ABSENT or UNDECIDED. */
export function tokenAt(input: Input, at: number, token: Uint8Array): number {
  for (let i = 0; i < token.length; i++) {
    if (at + i >= input.end) return input.final ? ABSENT : UNDECIDED;
    if (input.bytes[at + i] !== token[i]) return ABSENT;
  }
  return token.length;
}

export function isPadding(byte: number): boolean {
  return byte === SPACE || byte === TAB;
}

/** A grammar's tokens as UTF-8, and the ways to recognise them. */
export class Syntax {
  readonly grammar: Grammar;
  readonly delimiter: Uint8Array;
  /** Empty where there is no quote. */
  readonly quote: Uint8Array;
  /** Empty where CRLF, LF and CR are all taken. */
  readonly newline: Uint8Array;
  /** The first byte of a comment prefix or a closing fence, or -1. */
  readonly commentStart: number;
  readonly fenceStart: number;
  readonly classes: Uint8Array;

  constructor(grammar: Grammar) {
    const { comment, fence } = grammar;
    this.grammar = grammar;
    this.delimiter = utf8(grammar.delimiter);
    this.quote = grammar.quote === null ? NO_BYTES : utf8(grammar.quote);
    this.newline = grammar.newline === undefined ? NO_BYTES : utf8(grammar.newline);
    this.commentStart = typeof comment === 'string' ? utf8(comment)[0] : -1;
    this.fenceStart = fence === undefined ? -1 : utf8(fence)[0];

    this.classes = this.#classes();
  }

  /** A table is slow to allocate, a short read needs several, and nearly all are the same few. */
  #classes(): Uint8Array {
    const { quoteMode, escape: style, trim } = this.grammar;
    const [delimiter, newline, quote] = [this.delimiter[0], this.newline[0] ?? LF, this.quote[0] ?? -1];
    const flags =
      (style === 'backslash-all' ? 8 : 0) +
      (quoteMode === 'strict' ? 4 : 0) +
      (style === 'backslash' ? 2 : 0) +
      (trim ? 1 : 0);
    const key = (((delimiter * 256 + newline) * 256 + (quote & 0xff)) << 4) | flags;
    let classes = classTables.get(key);
    if (classes) return classes;

    classes = new Uint8Array(256);
    for (const byte of [CR, LF, newline]) classes[byte] |= STOPS_UNQUOTED | STOPS_QUOTED | STOPS_LINE;
    classes[delimiter] |= STOPS_UNQUOTED;
    if (quote >= 0) classes[quote] |= STOPS_QUOTED | (quoteMode === 'strict' ? STOPS_UNQUOTED : 0);
    if (style === 'backslash') classes[BACKSLASH] |= STOPS_QUOTED;
    if (style === 'backslash-all') classes[BACKSLASH] |= STOPS_QUOTED | STOPS_UNQUOTED;
    if (trim) for (const byte of [SPACE, TAB]) classes[byte] |= PADDING;
    if (classTables.size === MAX_TABLES) classTables.clear();
    classTables.set(key, classes);
    return classes;
  }

  /** The length of the line end at `at`, else ABSENT or UNDECIDED. */
  newlineAt(input: Input, at: number): number {
    if (this.newline.length) return tokenAt(input, at, this.newline);
    const byte = input.bytes[at];
    if (byte !== CR) return byte === LF ? 1 : ABSENT;
    if (at + 1 < input.end) return input.bytes[at + 1] === LF ? 2 : 1;
    return input.final ? 1 : UNDECIDED;
  }

  /** The first place from `at` and before `stop` where `newlineAt` is not ABSENT, else `stop`. */
  findNewline(input: Input, at: number, stop: number): number {
    const { classes } = this;
    const { bytes } = input;
    for (; at < stop; at++) if (classes[bytes[at]] & STOPS_LINE && this.newlineAt(input, at) !== ABSENT) break;
    return at;
  }

  /** Like `newlineAt`, for counting physical lines: under a stated CRLF a lone LF ends one too, as in an editor. */
  lineBreakAt(input: Input, at: number): number {
    return this.grammar.newline === '\r\n' ? Number(input.bytes[at] === LF) : this.newlineAt(input, at);
  }

  countLineBreaks(bytes: Uint8Array, start: number, end: number): number {
    const input = { bytes, end, final: true };
    let count = 0;
    for (let at = start; at < end; ) {
      const length = this.lineBreakAt(input, at);
      if (length > 0) count++;
      at += length || 1;
    }
    return count;
  }

  mayStartComment(byte: number): boolean {
    return byte === this.commentStart || byte === this.fenceStart || typeof this.grammar.comment === 'object';
  }

  isComment(lineBytes: Uint8Array): boolean {
    const { comment, fence } = this.grammar;
    const line = decodeUtf8(lineBytes);
    if (line.trimEnd() === fence) return true;
    return typeof comment === 'string' ? line.startsWith(comment) : comment?.exec(line)?.index === 0;
  }

  /**
   * Resolves a cell's escapes in place, and returns its end. The bytes that fall free become spaces; under 'backslash-all'
   * backslashes, by which a block tells how long the cell was.
   */
  unescape(bytes: Uint8Array, start: number, end: number): number {
    const input = { bytes, end, final: true };
    const { quote } = this;
    const backslashes = this.grammar.escape === 'backslash';
    const escapesAll = this.grammar.escape === 'backslash-all';
    const isQuoted = !escapesAll || (start >= quote.length && tokenAt(input, start - quote.length, quote) > 0);
    let kept = start;
    for (let at = start; at < end; ) {
      let length = 1;
      if (escapesAll && bytes[at] === BACKSLASH && at + 1 < end) {
        at++;
        bytes[at] = CONTROL_ESCAPES.get(bytes[at]) ?? bytes[at];
      } else if (backslashes && bytes[at] === BACKSLASH && at + 1 < end) {
        const escaped = bytes[at + 1] === BACKSLASH ? 1 : tokenAt(input, at + 1, quote);
        if (escaped > 0) [at, length] = [at + 1, escaped];
      } else if (
        isQuoted &&
        bytes[at] === quote[0] &&
        tokenAt(input, at, quote) &&
        tokenAt(input, at + quote.length, quote)
      ) {
        at += quote.length;
        length = quote.length;
      }
      while (length-- > 0) bytes[kept++] = bytes[at++];
    }
    bytes.fill(escapesAll ? BACKSLASH : SPACE, kept, end);
    return kept;
  }
}
