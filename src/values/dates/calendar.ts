import { Locale } from '../../options/locale';
import { TimeZone } from './time-zone';

export const MONTH_NAMES = [
  'January',
  'February',
  'March',
  'April',
  'May',
  'June',
  'July',
  'August',
  'September',
  'October',
  'November',
  'December',
];

/** Two digits stand for 1969 to 2068, as in POSIX. */
export const DEFAULT_FIRST_YEAR = 1969;

/** Where and when the dates of a file are at home. Each is undefined unless it is stated. */
export interface Setting {
  locale: Locale | undefined;
  zone: TimeZone | undefined;
  firstYear: number | undefined;
}

/** Throws `invalid-option` for a locale or a zone that is not known. */
export function settingOf(options: { locale?: string; timeZone?: string; firstYear?: number }): Setting {
  const { locale, timeZone, firstYear } = options;
  return {
    locale: locale ? Locale.of(locale) : undefined,
    zone: timeZone ? TimeZone.of(timeZone) : undefined,
    firstYear,
  };
}

export function fullYear(digits: string, firstYear = DEFAULT_FIRST_YEAR): number {
  const year = Number(digits);
  return digits.length > 2 ? year : firstYear + ((year - (firstYear % 100) + 100) % 100);
}

/** Midnight in UTC, or NaN for a day that the calendar lacks. */
export function dayStart(year: number, month: number, day: number): number {
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const days = month === 2 ? 28 + Number(isLeap) : 30 + ((month + Math.floor(month / 8)) % 2);
  if (!(month >= 1 && month <= 12 && day >= 1 && day <= days)) return Number.NaN;
  // Date.UTC would take the years 0 to 99 for 1900 to 1999.
  return year < 100 ? new Date(0).setUTCFullYear(year, month - 1, day) : Date.UTC(year, month - 1, day);
}
