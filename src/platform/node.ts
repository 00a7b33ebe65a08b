import buffer, { Buffer, isAscii, isUtf8 } from 'node:buffer';
import * as stringDecoder from 'node:string_decoder';
import * as libraries from './libraries.cjs';
import { KERNEL_BASE64 } from './node-kernel.generated';
import type { CreateCodec, DecodeUtf8, DetectCharsets, GlobalOf, Platform } from './platform';
import { createRecoder } from './recoding/recoder';

/** Below this length a call into Node, and its extra buffer, cost more than they save. */
const NATIVE_FROM = 256;

const [MAJOR, MINOR] = process.versions.node.split('.').map(Number);
/** Before these versions, going by way of UTF-16 is several times faster than Node's own decoder. */
const DECODES_SLOWLY = MAJOR < 24 || (MAJOR === 24 && MINOR < 16) || (MAJOR === 25 && MINOR < 9);

function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

let loadedIconv: typeof import('iconv-lite') | undefined;

/**
 * iconv-lite requires two of Node's modules. In an ESM bundle esbuild leaves that to a global `require`, and throws if
 * there is none, so one is lent for the moment of loading.
 */
function iconv(): typeof import('iconv-lite') {
  if (loadedIconv) return loadedIconv;
  const modules: Record<string, unknown> = { buffer, string_decoder: stringDecoder };
  const lends = !('require' in globalThis) && Reflect.set(globalThis, 'require', (name: string) => modules[name]);
  try {
    loadedIconv = libraries.iconv();
    // This loads the rest of its modules.
    loadedIconv.encodingExists('utf8');
    return loadedIconv;
  } finally {
    if (lends) Reflect.deleteProperty(globalThis, 'require');
  }
}

export const detectCharsets: DetectCharsets = (bytes) => libraries.chardet().analyse(bytes);

export const platform: Platform = {
  isAscii,
  isUtf8,

  // Buffer's methods take any Uint8Array. Making a Buffer for each search would cost more than most searches do.
  indexOf: (bytes, byte, from) =>
    bytes.length - from < 4 * NATIVE_FROM
      ? bytes.indexOf(byte, from)
      : Buffer.prototype.indexOf.call(bytes, byte, from),

  fromCodeUnits: (bytes, unitSize) => asBuffer(bytes).toString(unitSize === 1 ? 'latin1' : 'utf16le'),

  decodeBlock(bytes, isKnownAscii, kernel, outputAt) {
    if (isKnownAscii || isAscii(bytes)) return asBuffer(bytes).toString('latin1');
    const narrowed = kernel.narrowText(bytes.length);
    if (narrowed >= 0) return Buffer.from(bytes.buffer, outputAt, narrowed).toString('latin1');
    if (!DECODES_SLOWLY) return asBuffer(bytes).toString('utf8');
    // `transcode` takes fresh memory for each block, which can cost more than the decoding.
    return Buffer.from(bytes.buffer, outputAt, kernel.widenText(bytes.length)).toString('utf16le');
  },

  kernelBinary: () => Buffer.from(KERNEL_BASE64, 'base64'),

  utf8Length: (text) => Buffer.byteLength(text),

  createDecoder(encoding) {
    if (!iconv().encodingExists(encoding)) return undefined;
    const decoder = iconv().getDecoder(encoding);
    return { write: (bytes) => decoder.write(asBuffer(bytes)), end: () => decoder.end() ?? '' };
  },

  createRecoder,
};

export const decodeUtf8: DecodeUtf8 = (bytes) => {
  if (isAscii(bytes)) return asBuffer(bytes).toString('latin1');
  // A Node without ICU has no `transcode`.
  if (bytes.length < NATIVE_FROM || !DECODES_SLOWLY || !buffer.transcode) return asBuffer(bytes).toString('utf8');
  return buffer.transcode(bytes, 'utf8', 'utf16le').toString('utf16le');
};

export const createCodec: CreateCodec = (encoding) => {
  if (!iconv().encodingExists(encoding)) return undefined;
  // One encoder for the whole text, or an encoding that starts with a mark would start again in each piece.
  const encoder = iconv().getEncoder(encoding);
  return {
    encode: (text) => Buffer.concat([encoder.write(text), encoder.end() ?? Buffer.alloc(0)]),
    keeps: (char) => iconv().decode(iconv().encode(char, encoding), encoding) === char,
  };
};

export const globalOf: GlobalOf = (name) => globalThis[name] ?? libraries.webGlobals()[name];

export { createNodeInflater as createInflater } from './node-inflater';
