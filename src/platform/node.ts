import buffer, { Buffer, isAscii, isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import type { Platform } from './platform';

// iconv-lite and chardet take some 30 ms each to load, and most files need neither.
const load = createRequire(import.meta.url);
const iconv = (): typeof import('iconv-lite') => load('iconv-lite');
const chardet = (): typeof import('chardet') => load('chardet');

/** Below this length a call into Node, and its extra buffer, cost more than they save. */
const NATIVE_FROM = 256;

const [MAJOR, MINOR] = process.versions.node.split('.').map(Number);
/** Before these versions, going by way of UTF-16 is several times faster than Node's own decoder. It needs ICU. */
const TRANSCODES =
  (MAJOR < 24 || (MAJOR === 24 && MINOR < 16) || (MAJOR === 25 && MINOR < 9)) && Boolean(buffer.transcode);

function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

export const platform: Platform = {
  isAscii,
  isUtf8,

  indexOf: (bytes, byte, from) => (bytes.length - from < 4 * NATIVE_FROM ? bytes : asBuffer(bytes)).indexOf(byte, from),

  decodeUtf8(bytes) {
    if (isAscii(bytes)) return asBuffer(bytes).toString('latin1');
    if (bytes.length < NATIVE_FROM || !TRANSCODES) return asBuffer(bytes).toString('utf8');
    return buffer.transcode(bytes, 'utf8', 'utf16le').toString('utf16le');
  },

  utf8Length: (text) => Buffer.byteLength(text),

  createDecoder(encoding) {
    if (!iconv().encodingExists(encoding)) return undefined;
    const decoder = iconv().getDecoder(encoding);
    return { write: (bytes) => decoder.write(asBuffer(bytes)), end: () => decoder.end() ?? '' };
  },

  createCodec(encoding) {
    if (!iconv().encodingExists(encoding)) return undefined;
    const encode = (text: string): Buffer => iconv().encode(text, encoding);
    return { encode, keeps: (char) => iconv().decode(encode(char), encoding) === char };
  },

  detectCharsets: (bytes) => chardet().analyse(bytes),

  createGunzip: () => new DecompressionStream('gzip') as ReadableWritablePair<Uint8Array, Uint8Array>,
};
