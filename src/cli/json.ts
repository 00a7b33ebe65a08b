/** JSON has no bigint, NaN or Infinity, so they become text. Most readers would round a bigint as a number. */
export function toJson(value: object): string {
  const isForeign = (each: unknown): boolean =>
    typeof each === 'bigint' || (typeof each === 'number' && !Number.isFinite(each));
  const mayHaveOne = Object.values(value).some(
    (each) => isForeign(each) || (typeof each === 'object' && each !== null),
  );
  return JSON.stringify(value, mayHaveOne ? (_key, each) => (isForeign(each) ? String(each) : each) : undefined);
}

/** For `--json`. What a terminal would act on is escaped, which leaves the JSON's meaning as it is. */
export function toPrintableJson(value: object): string {
  const escaped = (mark: string): string => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return toJson(value).replace(/[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g, escaped);
}
