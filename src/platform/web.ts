import type { Platform, WriteKernel } from './platform';

export { detectCharsets } from '#web-detector';
export { createWebInflater as createInflater } from './web-inflater';

let utf8Decoder: TextDecoder | undefined;

function decodeUtf8(bytes: Uint8Array): string {
  utf8Decoder ??= new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  return utf8Decoder.decode(bytes);
}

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

  decodeUtf8,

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

  global: (name) => globalThis[name],
};

/** The web has no fast way to copy a string into a kernel. */
export const openWriteKernel = (): WriteKernel | undefined => undefined;
