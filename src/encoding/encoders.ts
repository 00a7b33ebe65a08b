import { createCodec } from '#codecs';
import { decodeUtf8 } from '#platform';
import { show } from '../core/show';
import { invalidOption } from '../options/option-rules';
import type { Codec } from '../platform/platform';
import { windows1252 } from './charsets';

/** Takes UTF-8 of whole characters, none of which the encoding lacks. */
export type Encoder = (utf8: Uint8Array) => Uint8Array;

/** The encoding must be one that `missingFinder` accepts. */
export function createEncoder(encoding: string): Encoder {
  if (encoding === 'utf-8') return (utf8) => utf8;
  if (encoding === 'windows-1252') return windows1252Encoder();
  const [, bits, order] = /^utf-(16|32)(le|be)?$/.exec(encoding) ?? [];
  if (bits) return (utf8) => encodeWide(decodeUtf8(utf8), bits === '16', order !== 'be');
  const codec = createCodec(encoding) as Codec;
  return (utf8) => codec.encode(decodeUtf8(utf8));
}

/** Finds the first character of a text that the encoding lacks. Throws for an encoding that cannot be written. */
export function missingFinder(encoding: string): (text: string) => string | undefined {
  if (/^utf-(?:8|(?:16|32)(?:le|be)?)$/.test(encoding)) return () => undefined;
  const isOwn = encoding === 'windows-1252';
  const codec = isOwn ? undefined : createCodec(encoding);
  if (!codec && !isOwn) throw invalidOption(`The encoding ${show(encoding)} cannot be written here.`);
  // Libraries write a question mark or a look-alike for what they lack, so each character is tried once.
  const present = new Set(Array.from({ length: isOwn ? 256 : 0 }, (_, byte) => windows1252(byte)));
  return (text) => {
    for (const char of text) {
      if (present.has(char)) continue;
      if (char === '\ufffd' || !codec?.keeps(char)) return char;
      present.add(char);
    }
    return undefined;
  };
}

function windows1252Encoder(): Encoder {
  const byteOf = new Map(Array.from({ length: 256 }, (_, byte) => [windows1252(byte).charCodeAt(0), byte]));
  return (utf8) => {
    const text = decodeUtf8(utf8);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      bytes[i] = code < 0x80 ? code : (byteOf.get(code) as number);
    }
    return bytes;
  };
}

function encodeWide(text: string, isUtf16: boolean, littleEndian: boolean): Uint8Array {
  const view = new DataView(new ArrayBuffer(text.length * (isUtf16 ? 2 : 4)));
  let length = 0;
  for (let i = 0; i < text.length; i++) {
    if (isUtf16) view.setUint16(length, text.charCodeAt(i), littleEndian);
    else {
      const point = text.codePointAt(i) as number;
      view.setUint32(length, point, littleEndian);
      if (point > 0xffff) i++;
    }
    length += isUtf16 ? 2 : 4;
  }
  return new Uint8Array(view.buffer, 0, length);
}
