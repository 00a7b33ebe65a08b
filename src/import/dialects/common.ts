// What several dialects do alike.
import { utf8 } from '../../core/bytes';
import type { Bound, KeyFacts } from './dialect';

export const PLAIN_NUMBER = /^\s*[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?\s*$/i;

const HEX_PAIRS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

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
