import { platform } from '#platform';
import type { ByteWindow } from '../core/byte-window';
import { concat, NO_BYTES, utf8 } from '../core/bytes';
import { guessLegacyEncoding } from '../guess/encoding/guess-legacy';
import { encodingName } from '../options/encoding-name';
import { DEFAULT_SAMPLE_ROWS, type ReadSettings } from '../options/read-settings';
import type { Recoder, StreamDecoder } from '../platform/platform';
import { createDecoder, strayByteIn, windows1252 } from './charsets';
import { HeldBytes, LineCounter } from './held-bytes';
import { Marks } from './marks';
import { encodingGuessed, falseMark, strayBytes } from './notices';
import {
  BYTE_ORDER_MARKS,
  encodingByMark,
  encodingByZeros,
  hasFalseMark,
  looksBinary,
  notCsv,
  refuseForeignFormat,
  UTF8_MARK_LENGTH,
} from './signatures';
import { characterLength, isMostlyUtf8, wholeLength } from './utf8';

/** Bytes in which a mark, a signature or the zeros of UTF-16 are looked for. */
const HEAD_SIZE = 1024;
/** Bytes, from the first that is not ASCII, on which UTF-8 or another encoding is settled. */
const EVIDENCE_SIZE = 64 * 1024;

const LONE_SURROGATE = /(\p{Surrogate})/u;
const REPLACEMENT = Uint8Array.of(0xef, 0xbf, 0xbd);

/** What a source says of its own encoding. It is asked about bytes that are not UTF-8, and told the guess for them. */
export type EncodingWitness = (bytes: Uint8Array, guess: string) => { encoding: string; isSure?: boolean };

/** 'head' and 'evidence' hold bytes back until there are enough to decide on. */
type Stage = 'head' | 'ascii' | 'evidence' | 'utf-8' | 'decoding';

/**
 * Turns chunks of text, or of bytes in any encoding, into valid UTF-8 in a window. Each decision is
 * made on a stretch that the input alone fixes, so that the chunking changes nothing. No chunk is
 * referred to after `write` returns.
 */
export class Transcoder {
  readonly marks = new Marks();
  /** What the start of the input says. A later guess arrives as a notice. */
  encoding: string;
  bom = false;
  /** The bytes at the start that were dropped as a mark. */
  markLength = 0;
  /** Whether the window has got the input's own bytes or text, but for a byte-order mark. */
  isVerbatim = true;
  declare witness?: EncodingWitness | undefined;

  readonly #window: ByteWindow;
  readonly #settings: ReadSettings;
  #stage: Stage = 'head';
  #held: HeldBytes | undefined;
  /** Counts down the lines of the sample, for as long as the encoding is open. */
  readonly #sampleLines: LineCounter;
  /** Where among the held bytes the sample ends, once that is known. */
  #sampleEnd: number | undefined;
  #decoder: Recoder | undefined;
  /** The start of a character whose rest is in the next chunk. */
  #cutBytes = NO_BYTES;
  #cutText = '';
  #sawStrayByte = false;
  /** Whether a legacy encoding has been guessed, which a later byte must not be refused for. */
  #isGuessed: boolean;
  /** The legacy encoding that this transcoder has guessed. */
  guessedEncoding: string | undefined;

  constructor(window: ByteWindow, settings: ReadSettings) {
    this.#window = window;
    this.#settings = settings;
    this.#isGuessed = settings.isEncodingGuessed;
    this.#sampleLines = new LineCounter(settings.sampleRows, settings.newline);
    this.encoding = encodingName(settings.encoding ?? 'utf-8');
    // Only so that an unknown label is refused at once.
    if (this.encoding !== 'utf-8') createDecoder(this.encoding);
  }

  /** Whether no later byte can change the encoding. */
  get settled(): boolean {
    return this.#stage === 'utf-8' || this.#stage === 'decoding';
  }

  /** For input that starts in mid-file, where no mark or signature can be. Without an encoding, ASCII is all that came before. */
  resume(encoding: string | undefined): void {
    this.encoding = encoding ?? 'utf-8';
    if (encoding) this.#settle(encoding);
    else this.#stage = 'ascii';
  }

  /** Returns the chunk's size in bytes, which for text only encoding it tells. */
  write(chunk: Uint8Array | string): number {
    if (typeof chunk !== 'string') {
      this.#writeBytes(chunk);
      return chunk.length;
    }
    const isFirst = this.#stage === 'head' && !this.#held?.all.length;
    if (!isFirst) this.#flushBytes();
    const start = this.#window.end;
    if (isFirst) this.#startText(chunk);
    else this.#writeText(chunk);
    return this.#window.end - start + (isFirst && this.bom ? UTF8_MARK_LENGTH : 0);
  }

  end(): void {
    this.#flushBytes();
    if (this.#cutText) this.#writeInvalid();
    this.#window.closed = true;
  }

  /** In place of `end`, where the source has failed. A character that it has cut is left out. */
  breakOff(): void {
    while (this.#stage === 'head' || this.#stage === 'evidence') this.#decide(true);
    this.#window.isBrokenOff = true;
  }

  #startText(text: string): void {
    if (text === '') return;
    this.#stage = 'utf-8';
    this.encoding = 'utf-8';
    this.bom = text.startsWith('\ufeff');
    this.#writeText(this.bom ? text.slice(1) : text);
  }

  #writeBytes(bytes: Uint8Array): void {
    if (this.#stage === 'utf-8') this.#writeUtf8(bytes);
    else if (this.#stage === 'ascii') this.#writeAscii(bytes);
    else if (this.#decoder) this.#writeDecoded(this.#decoder.write(bytes));
    else this.#hold(bytes);
  }

  #flushBytes(): void {
    while (this.#stage === 'head' || this.#stage === 'evidence') this.#decide(false);
    if (this.#decoder) this.#writeText(this.#decoder.end());
    const cut = this.#cutBytes;
    this.#cutBytes = NO_BYTES;
    if (cut.length > 0) this.#repairUtf8(cut);
  }

  /** A live feed sets a small sample, and must not wait for more lines than that, so lines end the wait too. */
  #hold(bytes: Uint8Array): void {
    const { sampleRows, newline } = this.#settings;
    const isHead = this.#stage === 'head';
    const lines = isHead || sampleRows < DEFAULT_SAMPLE_ROWS ? sampleRows + 1 : Infinity;
    this.#held ??= new HeldBytes(isHead ? HEAD_SIZE : EVIDENCE_SIZE, new LineCounter(lines, newline));
    const held = this.#held;
    const end = isHead ? -1 : this.#sampleLines.count(bytes);
    if (end >= 0) this.#sampleEnd ??= held.all.length + end;
    held.add(bytes);
    if (held.isEnough) this.#decide(false);
    else this.#releaseValidLines(held);
  }

  /** Below the sample rows are delivered as they come, so a line of valid UTF-8 does not wait for the decision. */
  #releaseValidLines(held: HeldBytes): void {
    if (this.#sampleEnd !== undefined) this.#window.append(held.releaseValidLines(this.#sampleEnd));
  }

  #decide(isCut: boolean): void {
    const held = this.#held;
    const { all, evidence } = held ?? { all: NO_BYTES, evidence: NO_BYTES };
    this.#held = undefined;
    if (!held || this.#stage === 'head') {
      this.#writeBytes(all.subarray(this.#decideOnHead(evidence)));
      return;
    }
    if (this.#takesAsUtf8(evidence, isCut)) this.#settle('utf-8');
    else {
      // Smaller chunks would have let these lines through by now.
      this.#releaseValidLines(held);
      this.#guessLegacy(evidence);
    }
    this.#writeBytes(all.subarray(held.released));
  }

  /** Returns the length of the byte-order mark. */
  #decideOnHead(head: Uint8Array): number {
    refuseForeignFormat(head);
    const marked = encodingByMark(head);
    if (marked && hasFalseMark(head, marked)) {
      this.markLength = BYTE_ORDER_MARKS.get(marked)?.length ?? 0;
      const isStated = this.#settings.encoding !== undefined && !this.encoding.startsWith('utf-16');
      if (isStated) this.#settle(this.encoding);
      else [this.#stage, this.encoding] = ['ascii', 'utf-8'];
      if (!isStated) this.marks.notices.push({ offset: 0, warning: falseMark() });
      return this.markLength;
    }
    const isStated = this.#settings.encoding !== undefined;
    // 'utf-16' and 'utf-32' leave the byte order open.
    const isOpen = !isStated || /^utf-(16|32)$/.test(this.encoding);
    const found = marked ?? (isOpen ? encodingByZeros(head) : undefined);
    if (found && (marked || !isStated || found.startsWith(this.encoding))) this.encoding = found;
    this.bom = marked !== undefined;

    if (found || isStated) this.#settle(this.encoding);
    else if (looksBinary(head)) throw notCsv('binary data', 'If it is text after all, set encoding.');
    else this.#stage = 'ascii';
    this.markLength = marked ? (BYTE_ORDER_MARKS.get(marked)?.length ?? 0) : 0;
    return this.markLength;
  }

  #takesAsUtf8(evidence: Uint8Array, isCut: boolean): boolean {
    const whole = isCut || evidence.length === EVIDENCE_SIZE ? evidence.subarray(0, wholeLength(evidence)) : evidence;
    return platform.isUtf8(whole) || isMostlyUtf8(whole);
  }

  #guessLegacy(evidence: Uint8Array): void {
    const guess = guessLegacyEncoding(evidence);
    const { encoding = guess, isSure } = this.witness?.(evidence, guess) ?? {};
    this.marks.notices.push({
      offset: this.#window.end,
      encoding,
      warning: isSure ? undefined : encodingGuessed(encoding),
    });
    this.#isGuessed = true;
    this.guessedEncoding = encoding;
    this.#settle(encoding);
  }

  #settle(encoding: string): void {
    this.#stage = encoding === 'utf-8' ? 'utf-8' : 'decoding';
    if (encoding === 'utf-8') return;
    const create = (): StreamDecoder =>
      createDecoder(encoding, this.#isGuessed && this.#settings.invalidBytes === undefined);
    this.#decoder = (this.#settings.engine !== 'js' && platform.createRecoder?.(encoding, create)) || create();
    this.isVerbatim = false;
  }

  #writeAscii(bytes: Uint8Array): void {
    let length = platform.isAscii(bytes) ? bytes.length : 0;
    while (bytes[length] < 0x80) length++;
    if (this.#window.asciiUntil === this.#window.end) this.#window.asciiUntil += length;
    this.#window.append(bytes.subarray(0, length));
    this.#sampleLines.count(bytes.subarray(0, length));
    if (length === bytes.length) return;
    this.#stage = 'evidence';
    this.#hold(bytes.subarray(length));
  }

  #writeUtf8(chunk: Uint8Array): void {
    const bytes = this.#cutBytes.length > 0 ? concat([this.#cutBytes, chunk]) : chunk;
    const whole = bytes.subarray(0, wholeLength(bytes));
    this.#cutBytes = whole.length < bytes.length ? new Uint8Array(bytes.subarray(whole.length)) : NO_BYTES;
    if (platform.isUtf8(whole)) this.#window.append(whole);
    else this.#repairUtf8(whole);
  }

  #repairUtf8(bytes: Uint8Array): void {
    let validFrom = 0;
    for (let at = 0; at < bytes.length; ) {
      const length = characterLength(bytes, at);
      if (length === 0) {
        this.#window.append(bytes.subarray(validFrom, at));
        this.#writeStrayByte(bytes[at]);
        validFrom = at + 1;
      }
      at += length || 1;
    }
    this.#window.append(bytes.subarray(validFrom));
  }

  #writeStrayByte(byte: number): void {
    this.isVerbatim = false;
    if ((this.#settings.encoding !== undefined && !this.#isGuessed) || this.#settings.invalidBytes !== undefined) {
      this.#writeInvalid();
      return;
    }
    if (!this.#sawStrayByte)
      this.marks.notices.push({ offset: this.#window.end, warning: strayBytes(this.guessedEncoding ?? this.encoding) });
    this.#sawStrayByte = true;
    this.#window.append(utf8(windows1252(byte)));
  }

  #writeDecoded(decoded: string | Uint8Array): void {
    if (typeof decoded === 'string') this.#writeText(decoded);
    else {
      if (this.#cutText) this.#writeInvalid();
      this.#cutText = '';
      this.#window.append(decoded);
    }
  }

  #writeText(chunk: string): void {
    let text = this.#cutText + chunk;
    const last = text.charCodeAt(text.length - 1);
    this.#cutText = last >= 0xd800 && last < 0xdc00 ? text.slice(-1) : '';
    if (this.#cutText) text = text.slice(0, -1);
    if (text.isWellFormed()) {
      this.#window.appendText(text);
      return;
    }
    text.split(LONE_SURROGATE).forEach((part, index) => {
      const byte = index % 2 === 1 && this.#isGuessed ? strayByteIn(part) : undefined;
      if (index % 2 === 0) this.#window.appendText(part);
      else if (byte === undefined) this.#writeInvalid();
      else this.#writeStrayByte(byte);
    });
  }

  #writeInvalid(): void {
    const { invalidBytes } = this.#settings;
    this.isVerbatim = false;
    if (invalidBytes === undefined) this.marks.addInvalid(this.#window.end);
    this.#window.append(invalidBytes === undefined ? REPLACEMENT : utf8(invalidBytes));
  }
}
