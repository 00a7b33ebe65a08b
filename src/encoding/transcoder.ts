import { platform } from '#platform';
import type { ByteWindow } from '../core/byte-window';
import { concat, NO_BYTES, utf8 } from '../core/bytes';
import { encodingName } from '../options/encoding-name';
import type { ReadSettings } from '../options/read-settings';
import type { OpenDecoder, Recoder, StreamDecoder } from '../platform/platform';
import { createDecoder, strayByteIn, windows1252 } from './charsets';
import { HeldBytes, LineCounter } from './held-bytes';
import { Marks } from './marks';
import { falseMark, strayBytes, utf8Lines } from './notices';
import {
  BYTE_ORDER_MARKS,
  encodingByMark,
  encodingByZeros,
  hasFalseMark,
  refuseForeignFormat,
  UTF8_MARK_LENGTH,
} from './signatures';
import { characterLength, wholeLength } from './utf8';

/** Bytes in which a mark, a signature or the zeros of UTF-16 are looked for. */
const HEAD_SIZE = 1024;
/** Each byte-order mark of UTF-16 starts with this byte or the next. */
const UTF16_MARK_START = 0xfe;

const LONE_SURROGATE = /([\ud800-\udfff])/u;
const REPLACEMENT = Uint8Array.of(0xef, 0xbf, 0xbd);

/** Finds out the encoding of input that has none stated and no byte-order mark. It gets the bytes until it has settled one. */
export interface EncodingDetector {
  /** Throws `not-csv` if the input's first bytes are no text. */
  checkHead(head: Uint8Array): void;
  write(bytes: Uint8Array): void;
  /** Decides on the bytes that it holds. `isCut` says that the source has failed, perhaps within a character. */
  flush(isCut: boolean): void;
  /** For the bytes behind the decision. Undefined for an encoding whose lines cannot be told from UTF-8. */
  createLineSorter(encoding: string, take: TakeSorted): LineSorter | undefined;
}

/** What a detector works on. */
export interface DetectorOutlet {
  readonly window: ByteWindow;
  readonly marks: Marks;
  /** Decodes these bytes, and all later ones, as UTF-8 or as the encoding that was guessed. */
  settle(guess: string | undefined, bytes: Uint8Array): void;
}

/** Hands on the bytes of a guessed encoding in order, and says which stretches of them are UTF-8 after all. */
export interface LineSorter {
  write(bytes: Uint8Array): void;
  end(): void;
}
export type TakeSorted = (bytes: Uint8Array, isUtf8: boolean) => unknown;

export interface Decoding {
  openDecoder: OpenDecoder;
  /** Without one, input that has no stated encoding and no byte-order mark is UTF-8. */
  createDetector?: ((outlet: DetectorOutlet) => EncodingDetector) | undefined;
  /** Whether the stated encoding is the guess of an earlier read, so that no byte may be refused for it. */
  isGuessed?: boolean | undefined;
}

type Stage = 'head' | 'detecting' | 'utf-8' | 'decoding';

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
  /** The legacy encoding that the detector has guessed. */
  guessedEncoding: string | undefined;

  readonly #window: ByteWindow;
  readonly #settings: ReadSettings;
  readonly #openDecoder: OpenDecoder;
  readonly #createDetector: Decoding['createDetector'];
  /** True also where none is stated and nothing could detect one. */
  readonly #isStated: boolean;
  #stage: Stage = 'head';
  #head: HeldBytes | undefined;
  #detector: EncodingDetector | undefined;
  #decoder: Recoder | undefined;
  #sorter: LineSorter | undefined;
  /** The start of a character whose rest is in the next chunk. */
  #cutBytes = NO_BYTES;
  #cutText = '';
  #sawStrayByte = false;
  #sawUtf8Line = false;
  #isGuessed: boolean;

  constructor(
    window: ByteWindow,
    settings: ReadSettings,
    { openDecoder, createDetector, isGuessed = false }: Decoding,
  ) {
    this.#openDecoder = openDecoder;
    this.#window = window;
    this.#settings = settings;
    this.#createDetector = createDetector;
    this.#isStated = settings.encoding !== undefined || !createDetector;
    this.#isGuessed = isGuessed;
    this.encoding = encodingName(settings.encoding ?? 'utf-8');
    // Only so that an unknown label is refused at once.
    if (this.encoding !== 'utf-8') createDecoder(openDecoder, this.encoding);
  }

  /** Whether no later byte can change the encoding. */
  get settled(): boolean {
    return this.#stage === 'utf-8' || this.#stage === 'decoding';
  }

  /** For input that starts in mid-file, where no mark or signature can be. Without an encoding, ASCII is all that came before. */
  resume(encoding: string | undefined): void {
    this.encoding = encoding ?? 'utf-8';
    if (encoding) this.#settle(encoding);
    else this.#startDetecting();
  }

  /** Returns the chunk's size in bytes, which for text only encoding it tells. */
  write(chunk: Uint8Array | string): number {
    if (typeof chunk !== 'string') {
      this.#writeBytes(chunk);
      return chunk.length;
    }
    const isFirst = this.#stage === 'head' && !this.#head?.all.length;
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
    this.#decideNow(true);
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
    else if (this.#sorter) this.#sorter.write(bytes);
    else if (this.#decoder) this.#writeDecoded(this.#decoder.write(bytes));
    else if (this.#stage === 'head') this.#holdHead(bytes);
    else this.#detector?.write(bytes);
  }

  #decideNow(isCut: boolean): void {
    if (this.#stage === 'head') this.#leaveHead();
    if (this.#stage === 'detecting') this.#detector?.flush(isCut);
  }

  #flushBytes(): void {
    this.#decideNow(false);
    this.#sorter?.end();
    if (this.#decoder) this.#writeText(this.#decoder.end());
    const cut = this.#cutBytes;
    this.#cutBytes = NO_BYTES;
    if (cut.length > 0) this.#repairUtf8(cut);
  }

  /** Whether the zeros of the head may tell the encoding. 'utf-16' and 'utf-32' leave the byte order open. */
  get #isOpen(): boolean {
    return !this.#isStated || this.encoding === 'utf-16' || this.encoding === 'utf-32';
  }

  /** A live feed must not wait for more lines than its sample has, so lines end the wait too. */
  #holdHead(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    const { sampleRows, newline } = this.#settings;
    // Where nothing is open, only a mark or a signature can matter, and those end before the first line does.
    const lines = this.#isOpen || bytes[0] >= UTF16_MARK_START ? sampleRows + 1 : 1;
    this.#head ??= new HeldBytes(HEAD_SIZE, new LineCounter(lines, lines === 1 ? undefined : newline));
    this.#head.add(bytes);
    if (this.#head.isEnough) this.#leaveHead();
  }

  #leaveHead(): void {
    const { all, evidence } = this.#head ?? { all: NO_BYTES, evidence: NO_BYTES };
    this.#head = undefined;
    this.#decideOnHead(evidence);
    this.#writeBytes(all.subarray(this.markLength));
  }

  #decideOnHead(head: Uint8Array): void {
    refuseForeignFormat(head);
    const marked = encodingByMark(head);
    const isStated = this.#isStated;
    this.markLength = marked ? (BYTE_ORDER_MARKS.get(marked)?.length ?? 0) : 0;
    if (marked && hasFalseMark(head, marked)) {
      if (isStated && !this.encoding.startsWith('utf-16')) this.#settle(this.encoding);
      else {
        this.encoding = 'utf-8';
        this.marks.notices.push({ offset: 0, warning: falseMark() });
        this.#startDetecting();
      }
      return;
    }
    const found = marked ?? (this.#isOpen ? encodingByZeros(head) : undefined);
    if (found && (marked || !isStated || found.startsWith(this.encoding))) this.encoding = found;
    this.bom = marked !== undefined;
    if (found || isStated) this.#settle(this.encoding);
    else this.#startDetecting()?.checkHead(head);
  }

  #startDetecting(): EncodingDetector | undefined {
    this.#detector = this.#newDetector();
    this.#stage = this.#detector ? 'detecting' : 'utf-8';
    return this.#detector;
  }

  #newDetector(): EncodingDetector | undefined {
    const settle = (guess: string | undefined, bytes: Uint8Array): void => {
      this.guessedEncoding = guess;
      this.#isGuessed ||= guess !== undefined;
      this.#settle(guess ?? 'utf-8');
      this.#writeBytes(bytes);
    };
    return this.#createDetector?.({ window: this.#window, marks: this.marks, settle });
  }

  #settle(encoding: string): void {
    this.#stage = encoding === 'utf-8' ? 'utf-8' : 'decoding';
    if (encoding === 'utf-8') return;
    const create = (): StreamDecoder =>
      createDecoder(this.#openDecoder, encoding, this.#isGuessed && this.#settings.invalidBytes === undefined);
    this.#decoder = (this.#settings.engine !== 'js' && platform.createRecoder?.(encoding, create)) || create();
    this.isVerbatim = false;
    // A sorter waits for a line break, which may never come where records end otherwise.
    if (this.#isGuessed && /[\r\n]$/.test(this.#settings.newline ?? '\n'))
      this.#sorter = (this.#detector ?? this.#newDetector())?.createLineSorter(encoding, (bytes, isUtf8) =>
        this.#writeSorted(bytes, isUtf8, encoding),
      );
  }

  #writeSorted(bytes: Uint8Array, isUtf8: boolean, encoding: string): void {
    if (isUtf8 && !this.#sawUtf8Line)
      this.marks.notices.push({ offset: this.#window.end, warning: utf8Lines(encoding) });
    this.#sawUtf8Line ||= isUtf8;
    this.#writeDecoded(isUtf8 ? bytes : (this.#decoder as Recoder).write(bytes));
  }

  #writeUtf8(chunk: Uint8Array): void {
    const window = this.#window;
    if (window.asciiUntil === window.end && this.#cutBytes.length === 0 && platform.isAscii(chunk)) {
      window.appendAscii(chunk);
      return;
    }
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
    if ((this.#isStated && !this.#isGuessed) || this.#settings.invalidBytes !== undefined) {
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
