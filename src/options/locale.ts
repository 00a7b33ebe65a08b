import { cached } from '../core/cache';
import { lazyPattern } from '../core/lazy-pattern';
import { show } from '../core/show';
import { invalidOption } from './option-rules';
import type { DecimalMark } from './read-options';

const LETTER = lazyPattern(String.raw`\p{L}`);

export type DateOrder = 'day-first' | 'month-first';

/** A calendar other than the Gregorian. */
export interface OtherCalendar {
  /** As `Intl` names it, such as 'buddhist' or 'persian'. */
  name: string;
  /** Its year in the middle of the Gregorian year 2000. */
  yearIn2000: number;
  /** The locale's tag with the Gregorian calendar in place of this one. */
  gregorianTag: string;
}

/** What a language and a region say about numbers and dates, as far as `Intl` knows. */
export class Locale {
  readonly decimalMark: DecimalMark;
  readonly otherCalendar: OtherCalendar | undefined;
  readonly #tag: string;
  readonly #names = new Map<string, string[]>();

  static readonly of: (tag: string) => Locale = cached(32, (tag) => new Locale(tag));

  private constructor(tag: string) {
    if (!isKnown(tag))
      throw invalidOption(`The locale ${show(tag)} is not known. Give a BCP 47 tag, such as 'de' or 'en-GB'.`);
    this.#tag = tag;
    this.otherCalendar = otherCalendarOf(tag);
    this.decimalMark = new Intl.NumberFormat(tag, { numberingSystem: 'latn' }).format(1.5).includes(',') ? ',' : '.';
  }

  /** From January on. Many languages decline a name that stands beside a day. */
  monthNames(month: 'long' | 'short', isBesideDay: boolean): string[] {
    let names = this.#names.get(month + isBesideDay);
    if (!names) {
      const alone = this.#formatter({ month });
      const beside = this.#formatter({ month, day: 'numeric' });
      names = Array.from({ length: 12 }, (_, index) => {
        const time = Date.UTC(2031, index, 15);
        const declined = beside.formatToParts(time).find(({ type }) => type === 'month')?.value ?? '';
        return isBesideDay && LETTER().test(declined) ? declined : alone.format(time);
      });
      this.#names.set(month + isBesideDay, names);
    }
    return names;
  }

  #formatter(options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
    const fixed = { timeZone: 'UTC', calendar: 'gregory', numberingSystem: 'latn' };
    return new Intl.DateTimeFormat(this.#tag, { ...options, ...fixed });
  }

  partsOf(options: Intl.DateTimeFormatOptions, time: number): Intl.DateTimeFormatPart[] {
    return this.#formatter(options).formatToParts(time);
  }
}

function otherCalendarOf(tag: string): OtherCalendar | undefined {
  const name = new Intl.DateTimeFormat(tag).resolvedOptions().calendar;
  if (name === 'gregory' || name === 'iso8601') return undefined;
  // Some languages spell a year in letters, whatever digits are asked for.
  const year = new Intl.DateTimeFormat('en', { year: 'numeric', calendar: name }).format(Date.UTC(2000, 6));
  return {
    name,
    yearIn2000: Number(/\d+/.exec(year)?.[0]),
    gregorianTag: new Intl.Locale(tag, { calendar: 'gregory' }).toString(),
  };
}

function isKnown(tag: string): boolean {
  try {
    return Intl.DateTimeFormat.supportedLocalesOf(tag).length > 0;
  } catch {
    return false;
  }
}
