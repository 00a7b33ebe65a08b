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

const MINUTE = 60_000;
export const DAY = 86_400_000;

/** From 1, for a whole name or its usual abbreviation; else NaN. */
export function monthNumber(name: string): number {
  const wanted = name.toLowerCase();
  const abbreviates = wanted.length === 3 || wanted === 'sept';
  const index = MONTH_NAMES.findIndex((month) => {
    const full = month.toLowerCase();
    return abbreviates ? full.startsWith(wanted) : full === wanted;
  });
  return index < 0 ? Number.NaN : index + 1;
}

/** Two digits stand for 1969 to 2068, as in POSIX. */
export function fullYear(digits: string): number {
  const year = Number(digits);
  return digits.length > 2 ? year : year + (year < 69 ? 2000 : 1900);
}

/** Midnight in UTC, or NaN for a day that the calendar lacks. */
export function dayStart(year: number, month: number, day: number): number {
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const days = month === 2 ? 28 + Number(isLeap) : 30 + ((month + Math.floor(month / 8)) % 2);
  if (!(month >= 1 && month <= 12 && day >= 1 && day <= days)) return Number.NaN;
  // Date.UTC would take the years 0 to 99 for 1900 to 1999.
  return year < 100 ? new Date(0).setUTCFullYear(year, month - 1, day) : Date.UTC(year, month - 1, day);
}

/** The parts of a time of day, as written. */
export interface Clock {
  hour?: string;
  minute?: string;
  second?: string;
  fraction?: string;
  meridiem?: string;
  zone?: string;
}

/** Milliseconds after midnight in UTC, or NaN for a time that no clock shows. */
export function timeOfDay({ hour = '0', minute = '0', second = '0', fraction = '', meridiem, zone }: Clock): number {
  let hours = Number(hour);
  if (hours > (meridiem ? 12 : 23) || Number(minute) > 59 || Number(second) > 59) return Number.NaN;
  if (meridiem) hours = (hours % 12) + (/^p/i.test(meridiem) ? 12 : 0);
  const milliseconds = Number(fraction.slice(0, 3).padEnd(3, '0'));
  return (hours * 60 + Number(minute) - zoneOffset(zone)) * MINUTE + Number(second) * 1000 + milliseconds;
}

function zoneOffset(zone: string | undefined): number {
  const [, sign, hours, minutes = '0'] = (zone && /([+-])(\d\d):?(\d\d)?$/.exec(zone)) || [];
  if (!sign) return 0;
  if (Number(hours) > 23 || Number(minutes) > 59) return Number.NaN;
  return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
}

export const ZONE_PATTERN = String.raw`Z|(?:UTC|GMT)?[+-]\d\d(?::?\d\d)?|UTC|GMT`;

/** An optional time of day behind a date, with the groups of Clock. */
export const CLOCK_PATTERN = String.raw`(?:(?:T|,?\s+)(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d)(?:[.,](?<fraction>\d{1,9}))?)?(?:\s?(?<meridiem>[ap]m))?(?:\s?(?<zone>${ZONE_PATTERN}))?)?`;
