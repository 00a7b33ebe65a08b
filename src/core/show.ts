import { lazyPattern } from './lazy-pattern';

const SHOWN_LENGTH = 60;
const SHOWN_ITEMS = 20;
const UNPRINTABLE = lazyPattern(String.raw`[\p{Cc}\p{Bidi_Control}\u2028\u2029\ufeff]`, 'gu');

/** Spells out the characters that a terminal or a log would act on. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE(), (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Users' text for a message: quoted, short and harmless. */
export function show(text: string): string {
  return printable(JSON.stringify(text.length > SHOWN_LENGTH ? `${text.slice(0, SHOWN_LENGTH)}…` : text));
}

export function showList(texts: readonly string[]): string {
  const shown = texts.slice(0, SHOWN_ITEMS).map(show).join(', ');
  return texts.length > SHOWN_ITEMS ? `${shown} and ${texts.length - SHOWN_ITEMS} more` : shown;
}

/** Any value, for a message that says it is the wrong one. */
export function showValue(value: unknown): string {
  if (typeof value === 'string') return show(value);
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  return Array.isArray(value) ? 'an array' : `an object (${value.constructor?.name ?? 'Object'})`;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** With a capital and a full stop. */
export function sentence(words: string): string {
  return `${words.charAt(0).toUpperCase()}${words.slice(1).replace(/\.$/, '')}.`;
}
