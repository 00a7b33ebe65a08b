import { DAY, MINUTE, offsetIn, type TimeZone } from './time-zone';

/** The parts of a time of day, as written. */
export interface Clock {
  hour?: string;
  minute?: string;
  second?: string;
  fraction?: string;
  meridiem?: string;
  zone?: string;
}

/** `midnight` is that of the day in UTC. NaN for a time that no clock has shown. */
export function momentOf(midnight: number, clock: Clock, place: TimeZone | undefined): number {
  const { hour, minute = '0', second = '0', fraction = '', meridiem, zone } = clock;
  if (hour === undefined && zone === undefined) return place ? startOfDay(midnight, place) : midnight;
  let hours = Number(hour ?? 0);
  if (hours > (meridiem ? 12 : 23) || Number(minute) > 59 || Number(second) > 59) return Number.NaN;
  if (meridiem) hours = (hours % 12) + (/^p/i.test(meridiem) ? 12 : 0);
  const milliseconds = Number(fraction.slice(0, 3).padEnd(3, '0'));
  const shown = midnight + (hours * 60 + Number(minute)) * MINUTE + Number(second) * 1000 + milliseconds;
  return zone === undefined ? (place ? momentShown(shown, place) : shown) : shown - offsetIn(zone);
}

export const ZONE_PATTERN = String.raw`Z|(?:UTC|GMT)?[+-]\d\d(?::?\d\d)?|UTC|GMT`;

/** An optional time of day behind a date, with the groups of Clock. */
export const CLOCK_PATTERN = String.raw`(?:(?:T|,?\s+)(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d)(?:[.,](?<fraction>\d{1,9}))?)?(?:\s?(?<meridiem>[ap]m))?(?:\s?(?<zone>${ZONE_PATTERN}))?)?`;

/** The moment at which the zone's clocks showed this time, the earlier if they did twice, and NaN if they skipped it. */
export function momentShown(shown: number, zone: TimeZone): number {
  if (Number.isNaN(shown)) return shown;
  const before = zone.offsetAt(shown - DAY);
  if (zone.offsetAt(shown - before) === before) return shown - before;
  const after = zone.offsetAt(shown + DAY);
  return zone.offsetAt(shown - after) === after ? shown - after : Number.NaN;
}

/** Like `momentShown`, for midnight. Where the clocks skipped that, the day began when they jumped. */
export function startOfDay(midnight: number, zone: TimeZone): number {
  const moment = momentShown(midnight, zone);
  if (!Number.isNaN(moment) || Number.isNaN(midnight)) return moment;
  const jump = midnight - zone.offsetAt(midnight - DAY);
  return jump + zone.offsetAt(jump) < midnight + DAY ? jump : Number.NaN;
}
