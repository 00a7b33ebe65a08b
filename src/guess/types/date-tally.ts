import type { DateOrder } from '../../options/locale';
import { DEFAULT_FIRST_YEAR } from '../../values/dates/calendar';
import type { DateRules } from '../../values/dates/date-rules';
import { type DateStyle, dateReadings, isDotted, isSkippedTime } from '../../values/dates/read-date';
import { DAY } from '../../values/dates/time-zone';
import type { Example } from './example';

const YEAR = 365 * DAY;
/** A reading has to make the dates lie this many times closer together to cast doubt on the usual one. */
const FAR_TIGHTER = 10;

/** Outside these years, what is written like a date is likelier a code, or a date of another calendar. */
const LIKELY_YEARS = { from: 1000, to: 2300 };
/** Databases write "never" and "always" as the last or the first day of a far year. */
const TURN_OF_YEAR = /(?<!\d)(?:12\D31|31\D12|0?1\D0?1)\D?(?:\d{4}|$|T| )/;

/** The time from the earliest of some moments to the latest. NaN once one of them is no moment. */
class Span {
  #from = Infinity;
  #to = -Infinity;

  add(time: number): void {
    this.#from = Math.min(this.#from, time);
    this.#to = Math.max(this.#to, time);
  }

  get length(): number {
    return this.#to - this.#from;
  }
}

/** What a column's sample says about the spelling of its dates. */
export class DateTally {
  count = 0;
  readonly spellings = new Set<string>();
  needsDayFirst: Example | undefined;
  needsMonthFirst: Example | undefined;
  /** The first cell that is a date in either order, but not the same one. */
  inDoubt: Example | undefined;
  /** The first cell with each year of two digits. */
  readonly shortYears = new Map<number, Example>();
  #firstFar: Example | undefined;
  #hasLikelyYear = false;
  /** The first cell that is read as Gregorian, but may be of the locale's calendar. */
  calendarDoubt: (Example & { isYearShort: boolean }) | undefined;
  /** Is told of such cells as they are read, since they may also come after the sample. */
  onCalendarDoubt: DateStyle['onCalendarDoubt'];
  /** The order that the file's other columns show, if they agree. */
  neighboursOrder: DateOrder | undefined;

  readonly rules: DateRules;
  readonly #declared: boolean;
  readonly #spans = { 'day-first': new Span(), 'month-first': new Span(), 'year-first': new Span() };

  constructor(rules: DateRules, declared: boolean) {
    this.rules = rules;
    this.#declared = declared;
  }

  /** Returns whether the text is a date. */
  add(text: string, line: number): boolean {
    const readings = dateReadings(text, this.rules, this.#declared);
    if (!readings) return false;
    const stated = this.rules.format?.order;
    const dayFirst = stated === 'month-first' ? Number.NaN : readings.dayFirst;
    const monthFirst = stated === 'day-first' ? Number.NaN : readings.monthFirst;
    if (Number.isNaN(dayFirst) && Number.isNaN(monthFirst)) {
      // One such cell is at fault, and not its column.
      const isSkipped = isSkippedTime(text, { rules: this.rules, order: stated, doubtsYear: false });
      this.count += Number(isSkipped);
      return isSkipped;
    }
    this.count++;
    this.spellings.add(readings.spelling);
    if (Number.isNaN(monthFirst)) this.needsDayFirst ??= { text, line };
    else if (Number.isNaN(dayFirst)) this.needsMonthFirst ??= { text, line };
    else if (dayFirst !== monthFirst && !isDotted(readings.spelling)) this.inDoubt ??= { text, line };
    this.#spans['day-first'].add(dayFirst);
    this.#spans['month-first'].add(monthFirst);
    this.#spans['year-first'].add(readings.yearFirst ?? Number.NaN);
    const { shortYear, longYear = LIKELY_YEARS.from } = readings;
    if (longYear >= LIKELY_YEARS.from && longYear <= LIKELY_YEARS.to) this.#hasLikelyYear = true;
    else if (!TURN_OF_YEAR.test(text)) this.#firstFar ??= { text, line };
    if (readings.doubtsCalendar) this.calendarDoubt ??= { text, line, isYearShort: shortYear !== undefined };
    if (shortYear !== undefined && !this.shortYears.has(shortYear)) this.shortYears.set(shortYear, { text, line });
    return true;
  }

  /** A cell that shows it, if all years are far off and no format says that these are dates. */
  get farOff(): Example | undefined {
    return this.#hasLikelyYear || this.spellings.has('stated') ? undefined : this.#firstFar;
  }

  /** The order that the format or the column's cells leave no doubt about; failing those, the locale's. */
  get order(): DateOrder | undefined {
    const { format, localOrder } = this.rules;
    if (format?.order || (this.needsDayFirst && this.needsMonthFirst)) return format?.order;
    if (this.needsDayFirst || this.needsMonthFirst) return this.needsDayFirst ? 'day-first' : 'month-first';
    return this.inDoubt && localOrder && (this.neighboursOrder ?? localOrder);
  }

  /** Where the order is in doubt: that of the other columns, or the one that puts the dates closer together. */
  get likelierOrder(): DateOrder {
    if (this.neighboursOrder) return this.neighboursOrder;
    const isTighter = this.#spans['month-first'].length < this.#spans['day-first'].length;
    return isTighter || /[ap]m$/i.test(this.inDoubt?.text ?? '') ? 'month-first' : 'day-first';
  }

  get style(): DateStyle {
    const { rules, order } = this;
    const usual = this.#spans[order ?? 'day-first'].length;
    const isOpen = !rules.format && !rules.localOrder;
    return {
      rules,
      order,
      doubtsYear: isOpen && usual >= YEAR && this.#spans['year-first'].length * FAR_TIGHTER < usual,
      onCalendarDoubt: (text, isYearShort) => this.onCalendarDoubt?.(text, isYearShort),
    };
  }

  /** If the years of two digits lie closer together in other hundred years than the default: the first of those. */
  get likelierFirstYear(): number | undefined {
    if (this.rules.firstYear !== undefined || this.shortYears.size < 2) return undefined;
    const pivot = DEFAULT_FIRST_YEAR % 100;
    const years = [...this.shortYears.keys()].map((year) => (year < pivot ? year + 100 : year)).sort((a, b) => a - b);
    let [widest, first]: [number, number?] = [years[0] + 100 - years[years.length - 1]];
    for (let i = 1; i < years.length; i++)
      if (years[i] - years[i - 1] > widest) [widest, first] = [years[i] - years[i - 1], years[i]];
    // In the middle of the gap, so that the rows below the sample fit too; and in the past, where most dates are.
    return first === undefined ? undefined : 1900 + ((first - Math.floor(widest / 2)) % 100);
  }
}

/** Tells each column what the others have shown. Dotted dates show nothing about those with slashes. */
export function compareOrders(columns: readonly DateTally[]): void {
  const telling = columns.filter(({ spellings }) => ![...spellings].some(isDotted));
  const hasDayFirst = telling.some(({ needsDayFirst }) => needsDayFirst);
  if (hasDayFirst === telling.some(({ needsMonthFirst }) => needsMonthFirst)) return;
  for (const column of columns) column.neighboursOrder = hasDayFirst ? 'day-first' : 'month-first';
}
