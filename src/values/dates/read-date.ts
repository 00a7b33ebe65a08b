import { AMBIGUOUS, narrow } from '../numbers/read-number';
import { CLOCK_PATTERN, DAY, dayStart, fullYear, monthNumber, timeOfDay } from './calendar';
import type { DateFormat, DateOrder } from './date-format';

/** How a column writes its dates. */
export interface DateStyle {
  format: DateFormat | undefined;
  /** Undefined where nothing has settled it, so that each cell has to speak for itself. */
  order: DateOrder | undefined;
}

/** A date's time value in both orders of day and month, which are equal if it names its month. NaN: no such day. */
export interface DateReadings {
  spelling: string;
  dayFirst: number;
  monthFirst: number;
}

const MAX_LENGTH = 80;
const WEEKDAY = String.raw`(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s)?`;
const NAMED_DAY = String.raw`(?<day>\d\d?)(?:st|nd|rd|th|\.)?`;
const NAMED_MONTH = String.raw`(?<month>[a-z]{3,9})\.?`;

const SPELLINGS = Object.entries({
  'year-first': String.raw`(?<year>\d{4})(?<mark>[-/.])(?<month>\d\d?)\k<mark>(?<day>\d\d?)`,
  'year-last': String.raw`(?<first>\d\d?)(?<mark>[-/]|\. ?)(?<next>\d\d?)\k<mark>(?<year>\d{4}|\d\d)`,
  'day-name': String.raw`${WEEKDAY}${NAMED_DAY}[ /-]${NAMED_MONTH}(?:,? |[/-])(?<year>\d{4}|\d\d)`,
  'name-day': String.raw`${WEEKDAY}${NAMED_MONTH}[ /-]${NAMED_DAY}(?:,? |[,/-])(?<year>\d{4}|\d\d)`,
  'east-asian': String.raw`(?<year>\d{4})[年년] ?(?<month>\d\d?)[月월] ?(?<day>\d\d?)[日일]`,
}).map(([name, pattern]) => ({ name, pattern: new RegExp(`^${pattern}${CLOCK_PATTERN}$`, 'i') }));

/** Spreadsheets count days from here, as long as the day is after February 1900. */
const SERIAL_EPOCH = Date.UTC(1899, 11, 30);

/** Reads a date in any common spelling. `declared` also takes forms that may as well be versions or codes. */
export function dateReadings(
  text: string,
  format: DateFormat | undefined,
  declared: boolean,
): DateReadings | undefined {
  if (text.length > MAX_LENGTH) return undefined;
  const stated = format?.read(text);
  if (stated !== undefined) return certain('stated', stated);
  for (const { name, pattern } of SPELLINGS) {
    const parts = pattern.exec(text)?.groups;
    if (!parts) continue;
    const year = fullYear(parts.year);
    const time = timeOfDay(parts);
    const spelling = name + (parts.mark ?? '');
    if (parts.first === undefined) {
      const month = Number(parts.month) || monthNumber(parts.month);
      return certain(spelling, dayStart(year, month, Number(parts.day)) + time);
    }
    if (parts.year.length === 2 && parts.mark !== '/' && !declared) return undefined;
    const [first, next] = [Number(parts.first), Number(parts.next)];
    return { spelling, dayFirst: dayStart(year, next, first) + time, monthFirst: dayStart(year, first, next) + time };
  }
  return declared ? declaredReadings(text, format) : undefined;
}

function declaredReadings(text: string, format: DateFormat | undefined): DateReadings | undefined {
  const tidy = narrow(text).trim();
  if (tidy !== text) return dateReadings(tidy, format, true);
  // Five digits reach from 1927 to 2173; fewer could be a year.
  if (/^[1-9]\d{4}(?:[.,]\d+)?$/.test(text)) {
    const seconds = Math.round((Number(text.replace(',', '.')) * DAY) / 1000);
    return certain('serial', SERIAL_EPOCH + seconds * 1000);
  }
  const [, year, month, day] = /^((?:19|20)\d\d)(\d\d)(\d\d)$/.exec(text) ?? [];
  return year && !format ? certain('compact', dayStart(Number(year), Number(month), Number(day))) : undefined;
}

function certain(spelling: string, time: number): DateReadings {
  return { spelling, dayFirst: time, monthFirst: time };
}

export function readDate(text: string, style: DateStyle, declared: boolean): Date | undefined | typeof AMBIGUOUS {
  const readings = dateReadings(text, style.format, declared);
  if (!readings) return undefined;
  const { dayFirst, monthFirst } = readings;
  const order = style.order ?? (Number.isNaN(dayFirst) ? 'month-first' : 'day-first');
  const time = order === 'day-first' ? dayFirst : monthFirst;
  if (Number.isNaN(time)) return undefined;
  return !style.order && time !== monthFirst && !Number.isNaN(monthFirst) ? AMBIGUOUS : new Date(time);
}
