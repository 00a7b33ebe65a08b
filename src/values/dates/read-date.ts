import { lazyPattern } from '../../core/lazy-pattern';
import type { DateOrder, Locale } from '../../options/locale';
import { narrow } from '../narrow';
import { AMBIGUOUS } from '../numbers/read-number';
import { dayStart, fullYear } from './calendar';
import { CLOCK_PATTERN, type Clock, momentOf, momentShown, startOfDay } from './clock';
import type { DateRules } from './date-rules';
import { isFiller, localMonth, monthNumber, wordsOf } from './local-names';
import { BUDDHIST_LEAD, isBuddhist, mayBeLocal } from './other-calendars';
import { DAY } from './time-zone';

/** How a column writes its dates. */
export interface DateStyle {
  rules: DateRules;
  /** Undefined where nothing has settled it, so that each cell has to speak for itself. */
  order: DateOrder | undefined;
  /** Whether 24/03/15 may as well begin with its year. */
  doubtsYear: boolean;
  /** Is told of each date that is read as Gregorian, but may be of the locale's calendar. */
  onCalendarDoubt?: (text: string, isYearShort: boolean) => void;
}

/** A date's time value in both orders of day and month, which are equal if it names its month. NaN: no such day. */
export interface DateReadings {
  spelling: string;
  /** The year as it is written, if that has four digits. */
  longYear?: number;
  dayFirst: number;
  monthFirst: number;
  /** Only where the year has two digits: those, and for three numbers the day that they are if the year is the first. */
  shortYear?: number;
  yearFirst?: number;
  /** Whether it was read as Gregorian, but may be of the locale's calendar. */
  doubtsCalendar?: boolean;
}

type Parts = Clock & { year: string; month?: string; day?: string; first?: string; next?: string; mark?: string };

const MAX_LENGTH = 80;
const WEEKDAY = String.raw`(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s)?`;
const NAMED_DAY = String.raw`(?<day>\d\d?)(?:st|nd|rd|th|\.)?`;
const NAMED_MONTH = String.raw`(?<month>[a-z]{3,9})\.?`;
const MARK = String.raw`(?<mark>[-/]|\. ?)`;

const SPELLINGS = Object.entries({
  'year-first': String.raw`(?<year>\d{4})${MARK}(?<month>\d\d?)\k<mark>(?<day>\d\d?)(?:(?<=\. ?\d+)\.)?`,
  'year-last': String.raw`(?<first>\d\d?)${MARK}(?<next>\d\d?)\k<mark>(?<year>\d{4}|\d\d)(?:(?<=\. ?\d{4})\.)?`,
  'day-name': String.raw`${WEEKDAY}${NAMED_DAY}[ /-]${NAMED_MONTH}(?:,? |[/-])(?<year>\d{4}|\d\d)`,
  'name-day': String.raw`${WEEKDAY}${NAMED_MONTH}[ /-]${NAMED_DAY}(?:,? |[,/-])(?<year>\d{4}|\d\d)`,
  'east-asian': String.raw`(?<year>\d{4})[年년] ?(?<month>\d\d?)[月월] ?(?<day>\d\d?)[日일]`,
}).map(([name, pattern]) => ({ name, pattern: new RegExp(`^${pattern}${CLOCK_PATTERN}$`, 'i') }));
const WORDS_AND_CLOCK = lazyPattern(String.raw`^(?<words>[\p{L}\p{M}\d\s.,'’/-]+?)${CLOCK_PATTERN}$`, 'iu');

/** Spreadsheets count days from here, as long as the day is after February 1900. */
const SERIAL_EPOCH = Date.UTC(1899, 11, 30);

/** Reads a date in any common spelling. `declared` also takes forms that may as well be versions or codes. */
export function dateReadings(text: string, rules: DateRules, declared: boolean): DateReadings | undefined {
  if (text.length > MAX_LENGTH) return undefined;
  const stated = rules.format?.match(text, rules.locale);
  if (stated) return readingsOf(text, 'stated', stated, rules);
  for (const { name, pattern } of SPELLINGS) {
    const parts = pattern.exec(text)?.groups as Parts | undefined;
    if (!parts) continue;
    if (parts.month !== undefined && rules.locale && Number.isNaN(monthNumber(parts.month, rules.locale))) break;
    // With dashes it may be a bank's code, and with few digits a version.
    const mayBeCode = parts.mark !== '/' && !/^\d\d\.\d\d\./.test(text);
    if (parts.first !== undefined && parts.year.length === 2 && mayBeCode && !declared) return undefined;
    return readingsOf(text, rules.locale && name.includes('name') ? 'named' : name + (parts.mark ?? ''), parts, rules);
  }
  const named = rules.locale && localParts(text, rules.locale);
  if (named) return readingsOf(text, 'named', named, rules);
  return declared ? declaredReadings(text, rules) : undefined;
}

function readingsOf(text: string, spelling: string, parts: Parts, rules: DateRules): DateReadings {
  const mayLead = parts.year.length === 2 && parts.first?.length === 2;
  if (mayLead && rules.locale && !rules.localOrder && !rules.format) {
    const yearFirst = { ...parts, year: parts.first as string, month: parts.next, day: parts.year, first: undefined };
    const local = readingsOf(text, spelling, yearFirst, rules);
    if (!Number.isNaN(local.dayFirst)) return local;
  }
  const written = fullYear(parts.year, rules.firstYear);
  if (isBuddhist(text, written, rules.locale)) {
    const buddhist = readingsIn(written - BUDDHIST_LEAD, spelling, parts, rules);
    // A leap day that the Buddhist year lacks may still be Gregorian.
    if (!Number.isNaN(buddhist.dayFirst) || !Number.isNaN(buddhist.monthFirst)) return buddhist;
  }
  const readings = readingsIn(written, spelling, parts, rules);
  if (mayBeLocal(text, written, parts.year.length === 2, rules)) readings.doubtsCalendar = true;
  return readings;
}

function readingsIn(year: number, spelling: string, parts: Parts, rules: DateRules): DateReadings {
  const shortYear = parts.year.length === 2 ? Number(parts.year) : undefined;
  const longYear = shortYear === undefined ? Number(parts.year) : undefined;
  const at = (month: number, day: number): number => momentOf(dayStart(year, month, day), parts, rules.zone);
  if (parts.first === undefined) {
    const time = at(monthNumber(parts.month ?? '', rules.locale), Number(parts.day ?? 1));
    return { spelling, dayFirst: time, monthFirst: time, shortYear, longYear };
  }
  const [first, next] = [Number(parts.first), Number(parts.next)];
  const mayLead = shortYear !== undefined && parts.first.length === 2;
  const yearFirst = mayLead ? dayStart(fullYear(parts.first, rules.firstYear), next, shortYear) : undefined;
  return { spelling, dayFirst: at(next, first), monthFirst: at(first, next), shortYear, longYear, yearFirst };
}

/** Two numbers and the name of a month, among weekdays and joining words. */
function localParts(text: string, locale: Locale): Parts | undefined {
  const groups = WORDS_AND_CLOCK().exec(text)?.groups;
  const numbers = groups?.words.match(/\d+/g) ?? [];
  if (!groups || numbers.length !== 2) return undefined;
  const words = wordsOf(groups.words.replace(/(?<=\d)(?:er|º)/, ''));
  // A weekday may be spelt like a month, as "mar." is in French, but it comes first.
  const month = words.findLast((word) => localMonth(word, locale));
  if (!month || words.some((word) => word !== month && !isFiller(word, locale))) return undefined;
  const [day, year] = numbers[0].length === 4 ? [numbers[1], numbers[0]] : numbers;
  return day.length <= 2 && (year.length === 2 || year.length === 4) ? { ...groups, year, month, day } : undefined;
}

function declaredReadings(text: string, rules: DateRules): DateReadings | undefined {
  const tidy = narrow(text).trim();
  if (tidy !== text) return dateReadings(tidy, rules, true);
  // Five digits reach from 1927 to 2173; fewer could be a year.
  if (/^[1-9]\d{4}(?:[.,]\d+)?$/.test(text)) {
    const shown = SERIAL_EPOCH + Math.round((Number(text.replace(',', '.')) * DAY) / 1000) * 1000;
    const time = rules.zone ? (text.length === 5 ? startOfDay : momentShown)(shown, rules.zone) : shown;
    return { spelling: 'serial', dayFirst: time, monthFirst: time };
  }
  const [, year, month, day] = /^((?:19|20)\d\d)(\d\d)(\d\d)$/.exec(text) ?? [];
  return year && !rules.format ? readingsOf(text, 'compact', { year, month, day }, rules) : undefined;
}

/** Nobody who writes the month first parts it from the day by a point. */
export function isDotted(spelling: string): boolean {
  return spelling.startsWith('year-last.');
}

export function readDate(text: string, style: DateStyle, declared: boolean): Date | undefined | typeof AMBIGUOUS {
  const readings = dateReadings(text, style.rules, declared);
  if (!readings) return undefined;
  const { dayFirst, monthFirst, yearFirst, spelling } = readings;
  if (style.doubtsYear && yearFirst !== undefined) return AMBIGUOUS;
  const order = style.order ?? (Number.isNaN(dayFirst) ? 'month-first' : 'day-first');
  const time = order === 'day-first' ? dayFirst : monthFirst;
  if (Number.isNaN(time)) return undefined;
  if (readings.doubtsCalendar) style.onCalendarDoubt?.(text, readings.shortYear !== undefined);
  if (style.order || time === monthFirst || Number.isNaN(monthFirst) || isDotted(spelling)) return new Date(time);
  const usual = style.rules.localOrder;
  return usual ? new Date(usual === 'day-first' ? dayFirst : monthFirst) : AMBIGUOUS;
}

/** For text that is no date: whether it would be one but for the clocks' having jumped over its time. */
export function isSkippedTime(text: string, style: DateStyle): boolean {
  const rules = { ...style.rules, zone: undefined };
  return style.rules.zone !== undefined && readDate(text, { ...style, rules }, true) !== undefined;
}
