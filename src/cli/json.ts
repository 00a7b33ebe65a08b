/** JSON has no bigint, NaN or Infinity, so they become text. Most readers would round a bigint as a number. */
export function toJson(value: object): string {
  return JSON.stringify(
    value,
    mayHoldForeign(value) ? (_key, each) => (isForeign(each) ? String(each) : each) : undefined,
  );
}

function isForeign(value: unknown): boolean {
  return typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value));
}

/** A replacer makes `JSON.stringify` several times slower, so only the rows that may need one get it. */
function mayHoldForeign(row: object): boolean {
  for (const key in row) {
    const value = (row as Record<string, unknown>)[key];
    if (isForeign(value) || (typeof value === 'object' && value !== null && !(value instanceof Date))) return true;
  }
  return false;
}

/** For `--json`. What a terminal would act on is escaped, which leaves the JSON's meaning as it is. */
export function toPrintableJson(value: object): string {
  const escaped = (mark: string): string => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return toJson(value).replace(/[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g, escaped);
}
