// Dates and times for columns that hold them. No driver sees a Date, since each would use the process's time zone.
import { dayStart } from '../../../values/dates/calendar';
import { CLOCK_PATTERN, momentOf } from '../../../values/dates/clock';
import { DAY, type TimeZone } from '../../../values/dates/time-zone';
import type { ColumnKind } from '../../dialects/column';

const ISO_MOMENT = new RegExp(String.raw`^(\d{4})-(\d\d)-(\d\d)${CLOCK_PATTERN}$`, 'i');

const ZONE_BEHIND_TIME = /:\d\d(?:\.\d+)?\s*(?:[ap]m\s*)?(?:[-+]\d|(?![ap]m\b|bc\b)[a-z])/i;
const YEAR_LAST = /^\s*\d\d?[-/.]\d\d?[-/.]\d/;
/** In seconds or milliseconds. */
const UNIX_TIME = /^\s*(?:\d{9,11}|\d{13})\s*$/;
const READ_IT = "Read the column with the 'date' converter or col.date";

export function isMomentKind(kind: ColumnKind): boolean {
  return kind === 'date' || kind === 'time' || kind === 'datetime' || kind === 'instant';
}

export class MomentEncoder {
  readonly #kind: ColumnKind;
  /** Whether the database does the right thing with a zone in the text. */
  readonly #takesZones: boolean;
  readonly #zone: TimeZone | undefined;
  readonly #refuse: (problem: string) => never;

  constructor(kind: ColumnKind, readsZones: boolean, zone: TimeZone | undefined, refuse: (problem: string) => never) {
    this.#kind = kind;
    this.#takesZones = kind === 'instant' ? readsZones : kind === 'date' && !zone;
    this.#zone = zone;
    this.#refuse = refuse;
  }

  fromDate(date: Date): string {
    const time = date.getTime();
    const isDay = this.#kind === 'date' && isLocalDay(date, this.#zone);
    return this.#spell(isDay ? dayStart(date.getFullYear(), date.getMonth() + 1, date.getDate()) : time, '');
  }

  fromText(text: string): string {
    if (this.#kind !== 'time' && YEAR_LAST.test(text))
      this.#refuse(`the database could mistake the day for the month. ${READ_IT}`);
    // Without a zone of its own, the text would be read in that of the session.
    const needsZone = this.#kind === 'instant' && this.#zone !== undefined;
    if (this.#takesZones && !needsZone) return text;
    const match = ISO_MOMENT.exec(text);
    if (!match) {
      if (UNIX_TIME.test(text)) this.#refuse('the database would take these digits for a date. Convert them to a Date');
      const hasZone = ZONE_BEHIND_TIME.test(text);
      if (hasZone && !this.#takesZones) this.#refuse(`the database would drop the time zone. ${READ_IT}`);
      if (!hasZone && needsZone && /\d/.test(text))
        this.#refuse(`the database would not read it in timeZone. ${READ_IT}`);
      return text;
    }
    const clock = match.groups ?? {};
    if (clock.zone ? this.#takesZones : !needsZone) return text;
    const time = momentOf(dayStart(Number(match[1]), Number(match[2]), Number(match[3])), clock, this.#zone);
    if (Number.isNaN(time)) this.#refuse('the date is not valid');
    return this.#spell(time, clock.fraction?.slice(3) ?? '');
  }

  /** `finerDigits` follow those of the milliseconds. */
  #spell(time: number, finerDigits: string): string {
    const shift = this.#kind === 'instant' ? 0 : (this.#zone?.offsetAt(time) ?? 0);
    const [day, clock] = (new Date(time + shift).toISOString().slice(0, -1) + finerDigits).split('T');
    if (this.#kind === 'instant') return `${day}T${clock}Z`;
    return this.#kind === 'datetime' ? `${day} ${clock}` : this.#kind === 'date' ? day : clock;
  }
}

/** Drivers give a stored day as its start where the process runs, which is later than midnight where the clocks skipped that. */
export function isLocalDay(date: Date, zone: TimeZone | undefined): boolean {
  return !zone && date.getTime() % DAY !== 0 && new Date(date).setHours(0, 0, 0, 0) === date.getTime();
}
