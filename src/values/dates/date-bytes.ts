// Reads the usual dates straight from bytes. NaN means "ask `readDate`", so any doubt may give NaN, but a time given here
// must be the one that it gives for the same text.
import { dayStart } from './calendar';
import { momentShown, startOfDay } from './clock';
import { isLocalYear } from './other-calendars';
import type { DateStyle } from './read-date';
import { MINUTE, type TimeZone } from './time-zone';

const SPACE = 0x20;
const PLUS = 0x2b;
const MINUS = 0x2d;
const POINT = 0x2e;
const SLASH = 0x2f;
const ZERO = 0x30;
const COLON = 0x3a;
const LETTER_T = 0x54;
const LETTER_Z = 0x5a;
const DATE_LENGTH = 10;

/** The value of two digits; far below zero if they are none, so that any sum with it is negative. */
function twoDigits(bytes: Uint8Array, at: number): number {
  const tens = bytes[at] - ZERO;
  const ones = bytes[at + 1] - ZERO;
  return tens >>> 0 < 10 && ones >>> 0 < 10 ? tens * 10 + ones : -100_000;
}

/** For dates of ten characters, such as 2031-04-25 or 25.04.2031, and a time behind them. */
export function dateBytesReader({
  rules,
  order,
}: DateStyle): ((bytes: Uint8Array, start: number, end: number) => number) | undefined {
  const { format, zone, locale } = rules;
  if (format && !/^(?:YYYY-MM-DD|(?:DD([-./])MM\1|MM([-./])DD\2)YYYY)$/.test(format.source)) return undefined;
  return (bytes, start, end) => {
    if (end - start < DATE_LENGTH) return Number.NaN;
    const endsInYear = bytes[start + 2] < ZERO;
    const mark = bytes[start + (endsInYear ? 2 : 4)];
    if (mark < MINUS || mark > SLASH || bytes[start + (endsInYear ? 5 : 7)] !== mark) return Number.NaN;
    if (endsInYear && order === undefined && mark !== POINT) return Number.NaN;
    const yearAt = start + (endsInYear ? 6 : 0);
    const year = twoDigits(bytes, yearAt) * 100 + twoDigits(bytes, yearAt + 2);
    const first = twoDigits(bytes, start + (endsInYear ? 0 : 5));
    const next = twoDigits(bytes, start + (endsInYear ? 3 : 8));
    if (year < 0 || isLocalYear(year, locale)) return Number.NaN;
    const midnight = endsInYear && order !== 'month-first' ? dayStart(year, next, first) : dayStart(year, first, next);
    if (end - start > DATE_LENGTH) return withClock(midnight, bytes, start + DATE_LENGTH, end, zone);
    return zone ? startOfDay(midnight, zone) : midnight;
  };
}

/** For T14:30, with or without seconds, milliseconds, and Z or an offset. */
function withClock(
  midnight: number,
  bytes: Uint8Array,
  start: number,
  end: number,
  zone: TimeZone | undefined,
): number {
  if ((bytes[start] !== LETTER_T && bytes[start] !== SPACE) || end - start < 6 || bytes[start + 3] !== COLON)
    return Number.NaN;
  const hour = twoDigits(bytes, start + 1);
  const minute = twoDigits(bytes, start + 4);
  let at = start + 6;
  let second = 0;
  let milliseconds = 0;
  if (end - at >= 3 && bytes[at] === COLON) {
    second = twoDigits(bytes, at + 1);
    at += 3;
    if (end - at >= 2 && bytes[at] === POINT && (bytes[at + 1] - ZERO) >>> 0 < 10) {
      const last = Math.min(end, at + 10);
      for (let worth = 100; ++at < last && (bytes[at] - ZERO) >>> 0 < 10; worth = (worth / 10) | 0)
        milliseconds += worth * (bytes[at] - ZERO);
    }
  }
  if (hour >>> 0 > 23 || minute >>> 0 > 59 || second >>> 0 > 59) return Number.NaN;
  const shown = midnight + (hour * 60 + minute) * MINUTE + second * 1000 + milliseconds;
  if (at === end) return zone ? momentShown(shown, zone) : shown;
  if (end - at === 1 && bytes[at] === LETTER_Z) return shown;
  if (end - at !== 6 || (bytes[at] !== PLUS && bytes[at] !== MINUS) || bytes[at + 3] !== COLON) return Number.NaN;
  const hours = twoDigits(bytes, at + 1);
  const minutes = twoDigits(bytes, at + 4);
  if (hours >>> 0 > 23 || minutes >>> 0 > 59) return Number.NaN;
  return shown + (bytes[at] === PLUS ? -1 : 1) * (hours * 60 + minutes) * MINUTE;
}
