// What programs and people write where a value is missing.

const PLACEHOLDER = /^(?:#?n[/.]?a\.?|<na>|nan|nat|null|\(null\)|\\N|none|nil|undefined|[-–—]{1,3}|[?:…]|\.{1,3})$/i;
/** What people type in place of a value. Some of it says why the value is missing, which null would lose. */
const STAND_IN =
  /^(?:#?n[/.]?a\.?|nan|null|none|nil|tb[ad]|unknown|missing|#(?:div\/0|value|ref|num|name|null)[!?]|[-–—?.*/#_:…]{1,5})$/i;
const INFINITE = /^([+-]?)(?:inf|infinity|∞)$/i;
/** No text that these patterns match is longer. */
const MAX_LENGTH = 9;

/** Whether `infer: { placeholders: true }` reads the text as null. */
export function isPlaceholder(text: string): boolean {
  return text.length <= MAX_LENGTH && PLACEHOLDER.test(text);
}

/** Whether the text is neither a value nor a word under any options, though it may not be read as null. */
export function isStandIn(text: string): boolean {
  return text.length <= MAX_LENGTH && STAND_IN.test(text);
}

/** For `NaN`, `inf` and their like. */
export function nonFiniteNumber(text: string): number | undefined {
  if (text.length > MAX_LENGTH) return undefined;
  const [, sign] = INFINITE.exec(text) ?? [];
  if (sign !== undefined) return sign === '-' ? -Infinity : Infinity;
  return /^-?nan$/i.test(text) ? Number.NaN : undefined;
}
