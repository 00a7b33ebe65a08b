import { Locale } from '../../options/locale';
import { DAY, TimeZone } from './time-zone';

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

const DAYS_TO_EPOCH = 865_566;

/** Midnight in UTC, or NaN for a day that the calendar lacks. */
export function dayStart(year: number, month: number, day: number): number {
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const days = month === 2 ? 28 + Number(isLeap) : 30 + ((month + (month >> 3)) & 1);
  if (!(month >= 1 && month <= 12 && day >= 1 && day <= days)) return Number.NaN;
  // Counted from a March long ago, so that leap days end their years. Date.UTC is a slow call into the runtime.
  const years = year + 400 - Number(month < 3);
  const leapDays = (years >> 2) - ((years / 100) | 0) + ((years / 400) | 0);
  const sinceMarch = ((153 * ((month + 9) % 12) + 2) / 5) | 0;
  return (years * 365 + leapDays + sinceMarch + day - DAYS_TO_EPOCH) * DAY;
}
