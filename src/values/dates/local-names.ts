// Recognises the words of dates.

import { cached } from '../../core/cache';
import { lazyPattern } from '../../core/lazy-pattern';
import type { DateOrder, Locale } from '../../options/locale';
import { MONTH_NAMES } from './calendar';

const WORD = lazyPattern(String.raw`[\p{L}\p{M}]+`, 'gu');

/** Undefined where the year comes first. */
export const orderIn: (locale: Locale) => DateOrder | undefined = cached(32, (locale) => {
  const [{ type }] = locale.partsOf({}, 0).filter((part) => part.type !== 'literal');
  return type === 'year' ? undefined : type === 'day' ? 'day-first' : 'month-first';
});

/** From 1, for digits, or for a whole name or its usual abbreviation in the locale or in English; else NaN. */
export function monthNumber(name: string, locale: Locale | undefined): number {
  const known = /^\d+$/.test(name) ? Number(name) : locale && localMonth(name, locale);
  if (known !== undefined) return known;
  const wanted = name.toLowerCase();
  const abbreviates = wanted.length === 3 || wanted === 'sept';
  const index = MONTH_NAMES.findIndex((month) => {
    const full = month.toLowerCase();
    return abbreviates ? full.startsWith(wanted) : full === wanted;
  });
  return index < 0 ? Number.NaN : index + 1;
}

/** From 1, for a name or for an abbreviation that only one month has. */
export function localMonth(name: string, locale: Locale): number | undefined {
  return monthsOf(locale).get(fold(name)) || undefined;
}

const monthsOf = cached(32, (locale: Locale) => {
  const whole = [true, false]
    .flatMap((isBesideDay) => [locale.monthNames('long', isBesideDay), locale.monthNames('short', isBesideDay)])
    .flatMap((names) => names.map((each, index) => [fold(each), index + 1] as const));
  const starts = new Map<string, number>();
  for (const [each, month] of whole) {
    for (const start of [each.slice(0, 3), each.slice(0, 4)])
      starts.set(start, (starts.get(start) ?? month) === month ? month : 0);
  }
  return new Map([...starts, ...whole]);
});

/** Whether the word is a weekday, or one that joins the parts of a date, as Spanish "de" does. */
export function isFiller(word: string, locale: Locale): boolean {
  return fillersOf(locale).has(fold(word));
}

const fillersOf = cached(32, (locale: Locale) => {
  const parts = Array.from({ length: 7 }, (_, day) => Date.UTC(2031, 3, 1 + day)).flatMap((time) => [
    ...locale.partsOf({ dateStyle: 'full' }, time),
    ...locale.partsOf({ weekday: 'short' }, time),
  ]);
  return new Set(parts.flatMap(({ type, value }) => (type === 'month' ? [] : wordsOf(value).map(fold))));
});

export function wordsOf(text: string): string[] {
  return text.match(WORD()) ?? [];
}

/** People leave off accents and points. */
function fold(word: string): string {
  return word
    .toLowerCase()
    .normalize('NFD')
    .replace(/\.|[\u0300-\u036f]/g, '');
}
