import { fullYear, MONTH_NAMES, type Setting } from './calendar';
import { literal, piecesOf } from './format-pieces';
import { isBuddhist } from './other-calendars';
import { MINUTE } from './time-zone';

const pad = (value: number, length = 2): string => String(value).padStart(length, '0');

/** Gets a date whose time in UTC is the one to show. */
type Speller = (shown: Date, offset: number) => string | number;

const TOKENS = new Map<string, Speller>([
  ['YYYY', (date) => pad(date.getUTCFullYear(), 4)],
  ['YY', (date) => pad(date.getUTCFullYear() % 100)],
  ['MM', (date) => pad(date.getUTCMonth() + 1)],
  ['M', (date) => date.getUTCMonth() + 1],
  ['DD', (date) => pad(date.getUTCDate())],
  ['D', (date) => date.getUTCDate()],
  ['HH', (date) => pad(date.getUTCHours())],
  ['H', (date) => date.getUTCHours()],
  ['hh', (date) => pad(date.getUTCHours() % 12 || 12)],
  ['h', (date) => date.getUTCHours() % 12 || 12],
  ['mm', (date) => pad(date.getUTCMinutes())],
  ['ss', (date) => pad(date.getUTCSeconds())],
  ['SSS', (date) => pad(date.getUTCMilliseconds(), 3)],
  ['A', (date) => (date.getUTCHours() < 12 ? 'AM' : 'PM')],
  ['Z', (_, offset) => offsetText(offset)],
]);

function offsetText(offset: number): string {
  const minutes = Math.abs(offset) / MINUTE;
  return offset === 0 ? 'Z' : `${offset < 0 ? '-' : '+'}${pad(Math.floor(minutes / 60))}:${pad(minutes % 60)}`;
}

/**
 * Without a format it writes ISO 8601, as it does for a year that would read back as Buddhist. The function throws a
 * RangeError for a year that the format cannot hold.
 */
export function dateFormatter(format: string | undefined, setting: Setting): (date: Date) => string {
  const { zone, locale, firstYear } = setting;
  const pieces = format ? piecesOf(format, 'dateFormat') : [];
  const showsOffset = !format || pieces.includes('Z');
  const spellers = pieces.map((piece): Speller => {
    if (piece !== 'MMM' && piece !== 'MMMM') return TOKENS.get(piece) ?? (() => literal(piece));
    const isBesideDay = pieces.includes('D') || pieces.includes('DD');
    const names =
      locale?.monthNames(piece === 'MMM' ? 'short' : 'long', isBesideDay) ??
      MONTH_NAMES.map((name) => (piece === 'MMM' ? name.slice(0, 3) : name));
    return (date) => names[date.getUTCMonth()];
  });
  const hasShortYear = pieces.includes('YY');
  return (date) => {
    const exact = zone?.offsetAt(date.getTime()) ?? 0;
    // Before standard time, offsets had seconds, which no offset in text can hold.
    const offset = showsOffset ? Math.round(exact / MINUTE) * MINUTE : exact;
    const shown = offset === 0 ? date : new Date(date.getTime() + offset);
    if (!format) return shown.toISOString().slice(0, -1) + offsetText(offset);
    const year = shown.getUTCFullYear();
    if (!(year >= 0 && year <= 9999) || (hasShortYear && fullYear(pad(year % 100), firstYear) !== year))
      throw new RangeError(`${format} cannot hold the year ${year}.`);
    let text = '';
    for (const spell of spellers) text += spell(shown, offset);
    return isBuddhist(text, year, locale) ? dateFormatter(undefined, setting)(date) : text;
  };
}
