// Puts doubts about a column's values into warnings, each with the options that settle it.
import { type Fix, fixesOf } from '../../core/fix';
import { sentence, show, showList } from '../../core/show';
import type { WarningCode } from '../../core/warnings';
import type { OtherCalendar } from '../../options/locale';
import { isPlainObject } from '../../options/option-rules';
import type { DecimalMark } from '../../options/read-options';
import { DEFAULT_FIRST_YEAR, fullYear } from '../../values/dates/calendar';
import { zonesSharing } from '../../values/dates/zone-abbreviations';
import { isPlaceholder } from '../../values/placeholders';
import type { DateTally } from './date-tally';
import type { ReadContext } from './pending-column';

/** Under it, the years 00 to 99 are the Buddhist years 2500 to 2599, which are 1957 to 2056. */
const BUDDHIST_FIRST_YEAR = 2500;

/** Each finding about a column's values, with the code of its warning. */
const CODES = {
  'text-among-values': 'mixed-types',
  'late-misfit': 'mixed-types',
  'empty-in-sample': 'mixed-types',
  'rounded-id': 'mixed-types',
  'two-decimal-marks': 'mixed-types',
  'decimal-mark': 'ambiguous-number',
  'section-number': 'ambiguous-number',
  'date-order': 'ambiguous-date',
  'year-first': 'ambiguous-date',
  'date-or-code': 'ambiguous-date',
  'far-years': 'ambiguous-date',
  calendar: 'ambiguous-date',
  century: 'ambiguous-date',
} as const satisfies Record<string, WarningCode>;

/** A cell, and its line where that is known. */
interface Cell {
  text: string;
  line?: number;
}

export class ColumnWarnings {
  readonly #key: string;
  readonly #context: ReadContext;

  constructor(key: string, context: ReadContext) {
    this.#key = key;
    this.#context = context;
  }

  has(code: WarningCode): boolean {
    return this.#context.warnings.has(code, this.#key);
  }

  /** `problem` goes on from the cell's text. */
  add(
    finding: keyof typeof CODES,
    { text, line }: Cell,
    problem: string,
    advice: string,
    fixes: (Fix | false)[],
  ): void {
    const { settings, warnings } = this.#context;
    const key = this.#key;
    const fault = `column ${show(key)}: ${settings.keepRaw ? show(text) : 'the cell'} ${problem}`;
    const message = `${line === undefined ? 'In' : `Line ${line},`} ${fault} ${advice}`;
    warnings.add({ code: CODES[finding], finding, message, line, key, reason: sentence(fault), ...fixesOf(...fixes) });
  }

  /** For a column that is read as dates. It gets one warning, so the doubt with the largest error comes first. */
  checkCentury(dates: DateTally): void {
    this.#watchCalendar(dates);
    this.#checkShortYears(dates);
    this.#checkZone(dates);
  }

  #watchCalendar(dates: DateTally): void {
    const calendar = dates.rules.locale?.otherCalendar;
    if (!calendar) return;
    const { calendarDoubt } = dates;
    if (calendarDoubt) this.#doubtCalendar(calendar, calendarDoubt, calendarDoubt.isYearShort);
    else dates.onCalendarDoubt = (text, isYearShort) => this.#doubtCalendar(calendar, { text }, isYearShort);
  }

  #doubtCalendar({ name, gregorianTag }: OtherCalendar, cell: Cell, isYearShort: boolean): void {
    if (this.has('ambiguous-date')) return;
    const problem = `was read as a Gregorian date, but may be one of the ${name} calendar.`;
    const ifGregorian = `If the dates are Gregorian, set locale to '${gregorianTag}'.`;
    if (name === 'buddhist' && isYearShort && this.#context.settings.firstYear === undefined) {
      const advice = `${ifGregorian} If not, set firstYear to a Buddhist year, such as ${BUDDHIST_FIRST_YEAR}.`;
      const fixes = [{ firstYear: BUDDHIST_FIRST_YEAR }, { firstYear: DEFAULT_FIRST_YEAR }];
      this.add('calendar', cell, problem, advice, fixes);
    } else {
      const advice = `${ifGregorian} If not, read the column as text, or with a function of your own.`;
      this.add('calendar', cell, problem, advice, [!this.#context.settings.schema && this.converting('string')]);
    }
  }

  #checkZone({ rules: { zone } }: DateTally): void {
    const zones = zone && zonesSharing(zone.name);
    if (!zones) return;
    const key = this.#key;
    const reason = `The dates in column ${show(key)} are taken to be in ${zones[0]}, though ${show(zone.name)} stands for other zones too.`;
    const message = `${reason} Set timeZone to the one you mean: ${showList(zones)}.`;
    this.#context.warnings.add({ code: 'ambiguous-date', finding: 'time-zone', message, key, reason });
  }

  #checkShortYears(dates: DateTally): void {
    const firstYear = dates.likelierFirstYear;
    if (firstYear === undefined) return;
    const isMoved = (year: number): boolean => year >= firstYear % 100 !== year >= DEFAULT_FIRST_YEAR % 100;
    const [year, example] = [...dates.shortYears].find(([each]) => isMoved(each)) ?? [...dates.shortYears][0];
    const read = fullYear(`${year}`);
    this.add(
      'century',
      example,
      `was read as in ${this.#context.settings.keepRaw ? read : 'one century'}, though the other dates suggest another century.`,
      'Set firstYear to the start of the hundred years that the dates fall in.',
      [{ firstYear }, { firstYear: DEFAULT_FIRST_YEAR }],
    );
  }

  /** The fix that gives the column this type. It has to repeat the other converters, so there is none beside a function. */
  converting(type: 'string' | 'number' | 'date' | 'auto'): Fix | false {
    const { converters = {}, infer } = this.#context.settings;
    if (isPlainObject(converters) && Object.values(converters).every((each) => typeof each === 'string'))
      return { converters: { ...(converters as Fix['converters']), [this.#key]: type } };
    return type === 'string' && { infer: { ...infer, except: [...(infer?.except ?? []), this.#key] } };
  }

  /** The fix that reads these texts as null. It has to repeat the other markers, so there is none beside a RegExp. */
  nulling(markers: readonly string[]): Fix | false {
    const { nullValues = {}, keepRaw } = this.#context.settings;
    if (!keepRaw && !markers.every(isPlaceholder)) return false;
    if (Array.isArray(nullValues)) return { nullValues: [...nullValues, ...markers] };
    if (!isPlainObject(nullValues) || !Object.values(nullValues).every(Array.isArray)) return false;
    const byKey = nullValues as Record<string, string[]>;
    return {
      nullValues: { ...byKey, [this.#key]: [...(Object.hasOwn(byKey, this.#key) ? byKey[this.#key] : []), ...markers] },
    };
  }

  inferringPlaceholders(): Fix | false {
    const { infer } = this.#context.settings;
    return !infer?.placeholders && { infer: { ...infer, placeholders: true } };
  }
}

export function decimalFixes(likelier: DecimalMark): Fix[] {
  return [{ decimal: likelier }, { decimal: likelier === '.' ? ',' : '.' }];
}

/** The formats that the column's dates may have, the likeliest first. */
export function formatFixes(dates: DateTally): Fix[] {
  const { text = '' } = dates.inDoubt ?? dates.needsDayFirst ?? [...dates.shortYears.values()][0] ?? {};
  const [, mark = '/', digits = 'YYYY'] = /^\d+([-/]|\. ?)\d+\1(\d+)/.exec(text) ?? [];
  const year = 'Y'.repeat(digits.length);
  const orders = [
    ['DD', 'MM', year],
    ['MM', 'DD', year],
  ];
  if (dates.likelierOrder === 'month-first') orders.reverse();
  if (dates.order) orders.splice(0, 2, dates.order === 'day-first' ? ['DD', 'MM', year] : ['MM', 'DD', year]);
  if (dates.style.doubtsYear) orders.unshift(['YY', 'MM', 'DD']);
  return orders.map((order) => ({ dateFormat: order.join(mark) }));
}
