// What programs and people write where a value is missing.

const PLACEHOLDER = /^(?:#?n[/.]?a\.?|<na>|nan|nat|null|\(null\)|\\N|none|nil|undefined|[-–—]{1,3}|\?|\.{1,3})$/i;
const INFINITE = /^([+-]?)(?:inf|infinity|∞)$/i;

export function isPlaceholder(text: string): boolean {
  return text.length <= 9 && PLACEHOLDER.test(text);
}

/** For `NaN`, `inf` and their like. */
export function nonFiniteNumber(text: string): number | undefined {
  if (text.length > 9) return undefined;
  const [, sign] = INFINITE.exec(text) ?? [];
  if (sign !== undefined) return sign === '-' ? -Infinity : Infinity;
  return /^-?nan$/i.test(text) ? Number.NaN : undefined;
}
