// Tells the years of a locale's own calendar from Gregorian ones, since its files hold both.
import type { Locale } from '../../options/locale';
import type { Setting } from './calendar';

/** A Buddhist date is the Gregorian one with a higher year. Other calendars are not converted. */
export const BUDDHIST_LEAD = 543;
/** The years of a calendar are recognised from 1850 to 2150, which leaves out stand-ins for "never", such as 2999. */
const REACH = 150;

/** Whether the locale has a calendar of its own, in which this is a year of our times. */
export function isLocalYear(year: number, locale: Locale | undefined): boolean {
  const calendar = locale?.otherCalendar;
  return calendar !== undefined && Math.abs(year - calendar.yearIn2000) <= REACH;
}

/** Whether the date in `text` is read as Buddhist. One in ISO 8601 never is, since that standard is Gregorian. */
export function isBuddhist(text: string, year: number, locale: Locale | undefined): boolean {
  return locale?.otherCalendar?.name === 'buddhist' && isLocalYear(year, locale) && !isIso(text);
}

/** For a date that was read as Gregorian: whether it may be of the locale's calendar. */
export function mayBeLocal(text: string, year: number, isYearShort: boolean, { locale, firstYear }: Setting): boolean {
  if (!locale?.otherCalendar) return false;
  if (isYearShort && firstYear === undefined) return true;
  return isLocalYear(year, locale) && !(isIso(text) && Math.abs(year - 2000) <= REACH);
}

function isIso(text: string): boolean {
  return /^\d{4}-\d\d-\d\d/.test(text);
}
