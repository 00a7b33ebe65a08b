import type { CopyUnits, DecodeUtf8, FromBase64, GlobalOf, NextTask, Platform } from './platform';
import { openTextDecoder } from './text-decoder';
import { KERNEL_HEX } from './web-kernel.generated';

export { createWebInflater as createInflater } from './web-inflater';

let utf8Decoder: TextDecoder | undefined;

export const decodeUtf8: DecodeUtf8 = (bytes) => {
  utf8Decoder ??= new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  return utf8Decoder.decode(bytes);
};

export const platform: Platform = {
  isAscii(bytes) {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    let [seen, at] = [0, 0];
    for (; at + 4 <= bytes.length; at += 4) seen |= view.getInt32(at, true);
    for (; at < bytes.length; at++) seen |= bytes[at];
    return (seen & 0x80808080) === 0;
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

  openDecoder: openTextDecoder,
};

export const globalOf: GlobalOf = (name) => globalThis[name];

export const fromBase64: FromBase64 = (text) => Uint8Array.from(atob(text), (char) => char.charCodeAt(0));

export const copyUnits: CopyUnits = (text, units) => {
  for (let i = 0; i < text.length; i++) units[i] = text.charCodeAt(i);
};

/** A message is not delayed in a hidden tab, as a timer is by a second or more. */
export const nextTask: NextTask = () =>
  new Promise((resolve) => {
    if (typeof MessageChannel === 'undefined') setTimeout(resolve);
    else {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => resolve(port1.close());
      port2.postMessage(null);
    }
  });
