import type { CreateCodec, DecodeUtf8, GlobalOf, Platform } from './platform';
import { KERNEL_HEX } from './web-kernel.generated';

export { detectCharsets } from '#web-detector';
export { createWebInflater as createInflater } from './web-inflater';

let utf8Decoder: TextDecoder | undefined;

export const decodeUtf8: DecodeUtf8 = (bytes) => {
  utf8Decoder ??= new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  return utf8Decoder.decode(bytes);
};

export const platform: Platform = {
  isAscii(bytes) {
    let seen = 0;
    for (let i = 0; i < bytes.length; i++) seen |= bytes[i];
    return seen < 0x80;
  },

  isUtf8(bytes) {
    try {
      decodeUtf8(bytes);
      return true;
    } catch {
      return false;
    }
  },

  indexOf: (bytes, byte, from) => bytes.indexOf(byte, from),

  kernelBinary: () => Uint8Array.from(KERNEL_HEX.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16)),

  utf8Length: (text) => new Blob([text]).size,

  createDecoder(encoding) {
    try {
      const decoder = new TextDecoder(encoding);
      return { write: (bytes) => decoder.decode(bytes, { stream: true }), end: () => decoder.decode() };
    } catch {
      return undefined;
    }
  },
};

export const createCodec: CreateCodec = () => undefined;

export const globalOf: GlobalOf = (name) => globalThis[name];
