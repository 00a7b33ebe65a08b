import buffer, { Buffer, isAscii, isUtf8 } from 'node:buffer';
import { setImmediate } from 'node:timers';
import { KERNEL_BASE64 } from './node-kernel.generated';
import type { CopyUnits, DecodeUtf8, FromBase64, GlobalOf, NextTask, Platform } from './platform';
import { createRecoder } from './recoding/recoder';
import { openTextDecoder } from './text-decoder';

/** Below this length a call into Node, and its extra buffer, cost more than they save. */
const NATIVE_FROM = 256;

const [MAJOR, MINOR] = process.versions.node.split('.').map(Number);
/** Before these versions, going by way of UTF-16 is several times faster than Node's own decoder. */
const DECODES_SLOWLY = MAJOR < 24 || (MAJOR === 24 && MINOR < 16) || (MAJOR === 25 && MINOR < 9);

function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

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

  openDecoder(encoding) {
    // TextDecoder takes these labels for windows-1252, and iconv-lite does not.
    const isLatin1 = /^(?:latin-?1|iso[-_]?8859-?1)$/.test(encoding);
    return isLatin1
      ? { write: (bytes) => asBuffer(bytes).toString('latin1'), end: () => '' }
      : openTextDecoder(encoding);
  },

  createRecoder,
};

export const decodeUtf8: DecodeUtf8 = (bytes) => {
  if (isAscii(bytes)) return asBuffer(bytes).toString('latin1');
  // A Node without ICU has no `transcode`.
  if (bytes.length < NATIVE_FROM || !DECODES_SLOWLY || !buffer.transcode) return asBuffer(bytes).toString('utf8');
  return buffer.transcode(bytes, 'utf8', 'utf16le').toString('utf16le');
};

export const fromBase64: FromBase64 = (text) => Buffer.from(text, 'base64');

export const copyUnits: CopyUnits = (text, units) => {
  Buffer.from(units.buffer, units.byteOffset, units.byteLength).write(text, 'utf16le');
};

/** Kept from the start, so that a test's fake timers cannot stall a read. */
const afterIo = setImmediate;
export const nextTask: NextTask = () => new Promise((resolve) => afterIo(resolve));

export const globalOf: GlobalOf = (name) => globalThis[name];

export { createNodeInflater as createInflater } from './node-inflater';
