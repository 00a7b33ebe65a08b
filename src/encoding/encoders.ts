import { platform } from '#platform';
import { show } from '../core/show';
import { invalidOption } from '../options/option-rules';
import type { Codec } from '../platform/platform';
import { windows1252 } from './charsets';

/** The way from UTF-8 to another encoding. */
export interface Encoder {
  /** The first character of the text that the encoding lacks. */
  firstMissing(text: string): string | undefined;
  /** The bytes must be whole characters, none of them missing. */
  encode(utf8: Uint8Array): Uint8Array;
}

const hasAll = (): undefined => undefined;

export function createEncoder(encoding: string): Encoder {
  if (encoding === 'utf-8') return { firstMissing: hasAll, encode: (utf8) => utf8 };
  const [, bits, order] = /^utf-(16|32)(le|be)?$/.exec(encoding) ?? [];
  if (bits)
    return {
      firstMissing: hasAll,
      encode: (utf8) => encodeWide(platform.decodeUtf8(utf8), bits === '16', order !== 'be'),
    };

  const codec = encoding === 'windows-1252' ? windows1252Codec() : platform.createCodec(encoding);
  if (!codec) throw invalidOption(`The encoding ${show(encoding)} cannot be written here.`);
  // Libraries write a question mark or a look-alike for what they lack, so each character is tried once.
  const present = new Set<string>();
  return {
    firstMissing(text) {
      for (const char of text) {
        if (present.has(char)) continue;
        if (char === '\ufffd' || !codec.keeps(char)) return char;
        present.add(char);
      }
      return undefined;
    },
    encode: (utf8) => codec.encode(platform.decodeUtf8(utf8)),
  };
}

function windows1252Codec(): Codec {
  const byteOf = new Map(Array.from({ length: 256 }, (_, byte) => [windows1252(byte).charCodeAt(0), byte]));
  return {
    keeps: (char) => byteOf.has(char.charCodeAt(0)),
    encode(text) {
      const bytes = new Uint8Array(text.length);
      for (let i = 0; i < text.length; i++) {
        const code = text.charCodeAt(i);
        bytes[i] = code < 0x80 ? code : (byteOf.get(code) as number);
      }
      return bytes;
    },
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
