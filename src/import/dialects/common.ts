// What several dialects do alike.
import { utf8 } from '../../core/bytes';
import type { Bound } from './connection';
import type { KeyFacts } from './dialect';

const PLAIN_NUMBER = /^\s*[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?\s*$/i;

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
