import { platform } from '#platform';
import { concat, NO_BYTES } from '../core/bytes';
import { show } from '../core/show';
import { invalidOption } from '../options/option-rules';
import type { OpenDecoder, StreamDecoder } from '../platform/platform';

/** What the decoders here give for invalid bytes. Unlike U+FFFD, a lone surrogate cannot be real text. */
const INVALID = '\udc00';

// The only stretch in which windows-1252 differs from Latin-1. Its five gaps stay control codes, as in browsers.
const WINDOWS_1252_FROM_0X80 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

const MAX_HELD = 4096;

export function windows1252(byte: number): string {
  return byte >= 0x80 && byte < 0xa0 ? WINDOWS_1252_FROM_0X80[byte - 0x80] : String.fromCharCode(byte);
}

/**
 * A decoder that gives a lone surrogate for invalid bytes. Not for UTF-8, which is never decoded to text.
 * With `keepsBytes` there is one for each invalid byte, from which `strayByteIn` gets it back.
 */
export function createDecoder(open: OpenDecoder, encoding: string, keepsBytes = false): StreamDecoder {
  if (encoding === 'windows-1252') return { write: decodeWindows1252, end: () => '' };
  const [, bits, order] = /^utf-(16|32)(le|be)?$/.exec(encoding) ?? [];
  if (bits) return new WideDecoder(Number(bits) / 8, order !== 'be');
  const decoder = open(encoding);
  if (!decoder) throw invalidOption(`The encoding ${show(encoding)} is not known here.`);
  const flag = (text: string, bytes: Uint8Array): string => {
    if (!text.includes('\ufffd')) return text;
    return keepsBytes ? withStrayBytes(bytes, open(encoding) as StreamDecoder) : text.replaceAll('\ufffd', INVALID);
  };
  let rest = NO_BYTES;
  return {
    write(chunk) {
      const bytes = concat([rest, chunk]);
      let end = lengthBetweenCharacters(bytes);
      // The search for stray bytes has to start between characters, also within a very long word.
      if (keepsBytes && end === bytes.length && bytes[end - 1] >= 0x30) {
        const trial = open(encoding) as StreamDecoder;
        for (let tries = 0; tries < 4; tries++, end--) {
          trial.write(bytes.subarray(0, end));
          if (!trial.end()) break;
        }
      }
      rest = bytes.subarray(end);
      const whole = bytes.subarray(0, end);
      return flag(decoder.write(whole), whole);
    },
    end: () => flag(decoder.write(rest) + decoder.end(), rest),
  };
}

/** The byte that a lone surrogate stands for, if any. */
export function strayByteIn(surrogate: string): number | undefined {
  const byte = surrogate.charCodeAt(0) - INVALID.charCodeAt(0);
  return byte >= 0x80 && byte <= 0xff ? byte : undefined;
}

/** Decodes word by word, and a word that fails character by character, to find the very bytes that are invalid. */
function withStrayBytes(bytes: Uint8Array, decoder: StreamDecoder): string {
  const decode = (start: number, end: number): string | undefined => {
    const text = decoder.write(bytes.subarray(start, end)) + decoder.end();
    return text.includes('\ufffd') ? undefined : text;
  };
  let text = '';
  for (let at = 0; at < bytes.length; ) {
    let end = at + 1;
    while (end < bytes.length && bytes[end - 1] >= 0x30) end++;
    const word = decode(at, end);
    while (word === undefined && at < end) {
      const length = [1, 2, 3, 4].find((each) => at + each <= end && decode(at, at + each) !== undefined);
      text += length ? decode(at, at + length) : String.fromCharCode(INVALID.charCodeAt(0) + bytes[at]);
      at += length ?? 1;
    }
    text += word ?? '';
    at = end;
  }
  return text;
}

/**
 * iconv-lite drops the byte after an invalid sequence if a chunk ends between them, and that byte may
 * be a delimiter. So chunks are cut where no encoding is inside a character: after a byte that is never
 * a trail byte, or after three below 0x80.
 */
function lengthBetweenCharacters(bytes: Uint8Array): number {
  for (let end = bytes.length; end > bytes.length - MAX_HELD; end--) {
    if (end === 0 || bytes[end - 1] < 0x30 || (bytes[end - 1] | bytes[end - 2] | bytes[end - 3]) < 0x80) return end;
  }
  return bytes.length;
}

function decodeWindows1252(bytes: Uint8Array): string {
  return (platform.fromCodeUnits?.(bytes, 1) ?? fromCodeUnits(bytes)).replace(/[\x80-\x9f]/g, (char) =>
    windows1252(char.charCodeAt(0)),
  );
}

function fromCodeUnits(units: Uint8Array | Uint16Array): string {
  let text = '';
  // In parts, because a call takes only so many arguments.
  for (let at = 0; at < units.length; at += 8192) {
    text += Reflect.apply(String.fromCharCode, undefined, units.subarray(at, at + 8192));
  }
  return text;
}

/** UTF-16 and UTF-32. Browsers lack the second, and no library tells a real U+FFFD from an invalid unit. */
class WideDecoder implements StreamDecoder {
  readonly #unitSize: number;
  readonly #littleEndian: boolean;
  #rest = NO_BYTES;

  constructor(unitSize: number, littleEndian: boolean) {
    this.#unitSize = unitSize;
    this.#littleEndian = littleEndian;
  }

  write(chunk: Uint8Array): string {
    const bytes = this.#rest.length > 0 ? concat([this.#rest, chunk]) : chunk;
    const length = bytes.length - (bytes.length % this.#unitSize);
    this.#rest = new Uint8Array(bytes.subarray(length));
    if (this.#unitSize === 2 && this.#littleEndian && platform.fromCodeUnits)
      return platform.fromCodeUnits(bytes.subarray(0, length), 2);
    const view = new DataView(bytes.buffer, bytes.byteOffset);
    const units = new Uint16Array(length / 2);
    let count = 0;
    for (let at = 0; at < length; at += this.#unitSize) {
      if (this.#unitSize === 2) {
        units[count++] = view.getUint16(at, this.#littleEndian);
        continue;
      }
      const point = view.getUint32(at, this.#littleEndian);
      if (point > 0x10ffff || (point >= 0xd800 && point < 0xe000)) units[count++] = INVALID.charCodeAt(0);
      else if (point < 0x10000) units[count++] = point;
      else {
        units[count++] = 0xd7c0 + (point >> 10);
        units[count++] = 0xdc00 + (point & 0x3ff);
      }
    }
    return fromCodeUnits(units.subarray(0, count));
  }

  // A high surrogate, so that it cannot complete a character that was cut off with it.
  end(): string {
    return this.#rest.length > 0 ? '\ud800' : '';
  }
}
