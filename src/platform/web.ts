import { analyse } from 'chardet';
import type { Platform } from './platform';

const utf8Decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

export const platform: Platform = {
  isAscii(bytes) {
    let seen = 0;
    for (let i = 0; i < bytes.length; i++) seen |= bytes[i];
    return seen < 0x80;
  },

  isUtf8(bytes) {
    try {
      utf8Decoder.decode(bytes);
      return true;
    } catch {
      return false;
    }
  },

  indexOf: (bytes, byte, from) => bytes.indexOf(byte, from),

  decodeUtf8: (bytes) => utf8Decoder.decode(bytes),

  utf8Length: (text) => new Blob([text]).size,

  createDecoder(encoding) {
    try {
      const decoder = new TextDecoder(encoding);
      return { write: (bytes) => decoder.decode(bytes, { stream: true }), end: () => decoder.decode() };
    } catch {
      return undefined;
    }
  },

  createCodec: () => undefined,

  detectCharsets: analyse,

  createGunzip: () => new DecompressionStream('gzip') as ReadableWritablePair<Uint8Array, Uint8Array>,
};
