import { globalOf } from '#platform';
import { tagOf } from './kinds';

export const TAB = 0x09;
export const LF = 0x0a;
export const CR = 0x0d;
/** Old programs end a file with this, and reading ignores it only there. */
export const CTRL_Z = 0x1a;
export const SPACE = 0x20;
export const BACKSLASH = 0x5c;

export const NO_BYTES: Uint8Array = /* @__PURE__ */ new Uint8Array(0);

let textEncoder: TextEncoder | undefined;

export function encoder(): TextEncoder {
  textEncoder ??= new (globalOf('TextEncoder'))();
  return textEncoder;
}

const SINGLE_BYTES = Array.from({ length: 0x80 }, (_, byte) => Uint8Array.of(byte));

/** The result must not be changed. */
export function utf8(text: string): Uint8Array {
  // Delimiters, quotes and a header are encoded for every read, and TextEncoder is slow to start.
  if (text.length === 1 && text < '\x80') return SINGLE_BYTES[text.charCodeAt(0)];
  if (text.length > 32 || /[^ -~]/.test(text)) return encoder().encode(text);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

export function concat(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

export function startsWith(bytes: Uint8Array, prefix: ArrayLike<number>, at = 0): boolean {
  for (let i = 0; i < prefix.length; i++) if (bytes[at + i] !== prefix[i]) return false;
  return true;
}

export function isContinuationByte(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

/** Any view of bytes as a Uint8Array, also one from another realm; undefined for anything else. */
export function asBytes(value: unknown): Uint8Array | undefined {
  if (value instanceof Uint8Array) return value;
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  return /^(?:Shared)?ArrayBuffer$/.test(tagOf(value)) ? new Uint8Array(value as ArrayBuffer) : undefined;
}
