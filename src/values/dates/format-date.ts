import { MONTH_NAMES } from './calendar';
import { type DateFormat, literal } from './date-format';

const pad = (value: number, length = 2): string => String(value).padStart(length, '0');

const TOKENS = new Map<string, (date: Date) => string | number>([
  ['YYYY', (date) => pad(date.getUTCFullYear(), 4)],
  ['YY', (date) => pad(date.getUTCFullYear() % 100)],
  ['MMMM', (date) => MONTH_NAMES[date.getUTCMonth()]],
  ['MMM', (date) => MONTH_NAMES[date.getUTCMonth()].slice(0, 3)],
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
  ['Z', () => 'Z'],
]);

/** In UTC. Throws for a year that would read back as another. */
export function formatDate(date: Date, format: DateFormat): string {
  const text = format.pieces.map((piece) => TOKENS.get(piece)?.(date) ?? literal(piece)).join('');
  const year = date.getUTCFullYear();
  if (new Date(format.read(text) ?? Number.NaN).getUTCFullYear() !== year)
    throw new RangeError(`${format.source} cannot hold the year ${year}.`);
  return text;
}
