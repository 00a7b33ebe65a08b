// What several dialects do alike.
import { utf8 } from '../../core/bytes';
import type { Bound } from './connection';
import type { KeyFacts } from './dialect';

const PLAIN_NUMBER = /^\s*[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?\s*$/i;

/** A double keeps any decimal of so many digits. */
export const SURE_DIGITS = 15;

const HEX_PAIRS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

/** Where the digits that start at `from` end. */
export function digitsEnd(text: string, from: number): number {
  let at = from;
  while (at < text.length && (text.charCodeAt(at) - 0x30) >>> 0 <= 9) at++;
  return at;
}

export function isPlainNumber(text: string): boolean {
  // Nearly all are spelt so, and the pattern takes several times as long.
  const start = text.startsWith('-') ? 1 : 0;
  const point = digitsEnd(text, start);
  const end = point < text.length && text[point] === '.' ? digitsEnd(text, point + 1) : point;
  return (point > start && end === text.length) || PLAIN_NUMBER.test(text);
}

export function hex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => HEX_PAIRS[byte]).join('');
}

export function isNull(cell: Bound | undefined): cell is null | undefined {
  return cell === null || cell === undefined;
}

/** The whole number that a cell holds, if it does. */
export function integerIn(cell: Bound | undefined): bigint | undefined {
  return isNull(cell) || !Number.isInteger(Number(cell)) ? undefined : BigInt(cell as string);
}

/** Whether a double, or an integer of 64 bits, keeps every digit of this plain number. */
export function fitsDouble(text: string): boolean {
  if (text.length <= SURE_DIGITS && !/e/i.test(text)) return true;
  if (/^\s*[-+]?\d+\s*$/.test(text)) return hasSixtyFourBits(BigInt(text));
  return significantDigits(text) === significantDigits(String(Number(text)));
}

export function significantDigits(numeral: string): string {
  return /[1-9](?:\d*[1-9])?/.exec(numeral.replace(/e.*|\./gi, ''))?.[0] ?? '';
}

export function hasSixtyFourBits(value: bigint): boolean {
  return BigInt.asIntN(64, value) === value;
}

export function doubleQuoted(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** As many whole characters as fit into these bytes of UTF-8. */
export function cutToBytes(text: string, limit: number): string {
  let size = 0;
  const fitting = [...text].filter((character) => {
    size += utf8(character).length;
    return size <= limit;
  });
  return fitting.join('');
}

/** From a row for each column of each key, in order. A key with an expression in it is left out. */
export function gatherKeys(parts: readonly { key: string; isPrimary: boolean; column: string | null }[]): KeyFacts[] {
  const keys = new Map<string, KeyFacts>();
  for (const { key, isPrimary, column } of parts) {
    keys.set(key, { name: key, isPrimary, columns: [...(keys.get(key)?.columns ?? []), column as string] });
  }
  return [...keys.values()].filter(({ columns }) => columns.every(Boolean));
}
