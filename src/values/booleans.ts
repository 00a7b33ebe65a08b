import { narrow } from './narrow';

const DECLARED = new Map<string, boolean>([
  ...['true', 't', 'yes', 'y', 'on', '1'].map((word) => [word, true] as const),
  ...['false', 'f', 'no', 'n', 'off', '0'].map((word) => [word, false] as const),
]);

export function inferBoolean(text: string): boolean | undefined {
  if (text.length !== 4 && text.length !== 5) return undefined;
  const word = text === 'true' || text === 'false' ? text : text.toLowerCase();
  return word === 'true' ? true : word === 'false' ? false : undefined;
}

/** A boolean in a column that is declared to hold them. */
export function declaredBoolean(text: string): boolean | undefined {
  return DECLARED.get(text) ?? DECLARED.get(narrow(text).trim().toLowerCase());
}

// The first four bytes of each word, in lower case and in the order of memory.
const TRUE = 0x65757274;
const FALS = 0x736c6166;
const LOWER_CASE = 0x20202020;

/** `inferBoolean` for bytes: 1, 0, or NaN. */
export function booleanInBytes(bytes: Uint8Array, start: number, end: number): number {
  const word =
    bytes[start] | (bytes[start + 1] << 8) | (bytes[start + 2] << 16) | (bytes[start + 3] << 24) | LOWER_CASE;
  if (end - start === 4) return word === TRUE ? 1 : Number.NaN;
  return end - start === 5 && word === FALS && (bytes[start + 4] | 0x20) === 0x65 ? 0 : Number.NaN;
}
