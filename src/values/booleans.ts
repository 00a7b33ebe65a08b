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
