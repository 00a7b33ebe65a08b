// The text of PostgreSQL's arrays.
import type { Bound } from '../connection';

const NEEDS_ESCAPES = /["\\]/;
/** A quoted item, or a bare one. */
const ITEM = /"((?:[^"\\]|\\.)*)"|(?:[^\s{},"\\]|\\.)(?:[^{},"\\]|\\.)*/gs;

function spellItem(item: Bound | undefined): string {
  if (typeof item !== 'string') return String(item ?? 'NULL');
  return `"${NEEDS_ESCAPES.test(item) ? item.replace(/["\\]/g, '\\$&') : item}"`;
}

/** For an array of one dimension. */
export function arrayLiteral(items: readonly (Bound | undefined)[]): string {
  // Most columns need no new string for each item.
  if (items.length > 0 && items.every((item) => typeof item === 'string' && !NEEDS_ESCAPES.test(item)))
    return `{"${items.join('","')}"}`;
  return `{${items.map(spellItem).join(',')}}`;
}

/** Arrays that hold only arrays are taken for further dimensions. */
export function encodeArray(items: readonly unknown[], encodeItem: (item: unknown) => Bound): string {
  if (items.length > 0 && items.every(Array.isArray))
    return `{${items.map((inner) => encodeArray(inner, encodeItem)).join(',')}}`;
  return arrayLiteral(items.map((item) => (item === '' ? item : encodeItem(item ?? null))));
}

/** The same array, with each item put through `encodeItem`. The bounds in front of it stay. */
export function recodeLiteral(text: string, encodeItem: (item: unknown) => Bound): string {
  const start = text.indexOf('{');
  if (start < 0) return text;
  const items = text.slice(start).replace(ITEM, (written, quoted: string | undefined) => {
    if (quoted === '' || /^null\s*$/i.test(written)) return written;
    return spellItem(encodeItem((quoted ?? written.trimEnd()).replace(/\\(.)/gs, '$1')));
  });
  return text.slice(0, start) + items;
}
