// What a column's sample says about its type and its spelling.
import type { DecimalMark } from '../options/read-options';
import { inferBoolean } from './booleans';
import type { DateFormat, DateOrder } from './dates/date-format';
import { dateReadings } from './dates/read-date';
import type { MarkedReader } from './numbers/read-number';

/** A cell that stands for its kind in a message. */
export interface Example {
  text: string;
  line: number;
}

export class NumberTally {
  /** Cells that are numbers with one decimal mark or the other. */
  count = 0;
  /** The first cell that is a number only with this mark. */
  needsPoint: Example | undefined;
  needsComma: Example | undefined;
  /** The first like 1.234 and the first like 1,234: a number with either mark, but not the same one. */
  pointInDoubt: Example | undefined;
  commaInDoubt: Example | undefined;
  allSmallIntegers = true;

  readonly #read: MarkedReader<unknown>;
  readonly #stated: DecimalMark | undefined;

  constructor(read: MarkedReader<unknown>, stated: DecimalMark | undefined) {
    this.#read = read;
    this.#stated = stated;
  }

  /** Returns whether the text is a number. */
  add(text: string, line: number): boolean {
    const withPoint = this.#stated === ',' ? undefined : this.#read(text, '.');
    const withComma = this.#stated === '.' ? undefined : this.#read(text, ',');
    if (withPoint === undefined && withComma === undefined) return false;
    this.addPlain(Number(withPoint ?? withComma));
    if (withComma === undefined) this.needsPoint ??= { text, line };
    else if (withPoint === undefined) this.needsComma ??= { text, line };
    else if (withPoint !== withComma) {
      if (/[,，]/.test(text)) this.commaInDoubt ??= { text, line };
      else this.pointInDoubt ??= { text, line };
    }
    return true;
  }

  /** For a number that says nothing new about the marks. */
  addPlain(value: number): void {
    this.count++;
    if ((value | 0) !== value) this.allSmallIntegers = false;
  }

  /** The mark that the column's cells leave no doubt about. */
  get mark(): DecimalMark | undefined {
    if (this.#stated || !this.needsPoint === !this.needsComma) return this.#stated;
    return this.needsPoint ? '.' : ',';
  }
}

export class DateTally {
  count = 0;
  readonly spellings = new Set<string>();
  needsDayFirst: Example | undefined;
  needsMonthFirst: Example | undefined;
  /** The first cell that is a date in either order, but not the same one. */
  inDoubt: Example | undefined;

  readonly format: DateFormat | undefined;
  readonly #declared: boolean;

  constructor(format: DateFormat | undefined, declared: boolean) {
    this.format = format;
    this.#declared = declared;
  }

  /** Returns whether the text is a date. */
  add(text: string, line: number): boolean {
    const readings = dateReadings(text, this.format, this.#declared);
    if (!readings) return false;
    const dayFirst = this.format?.order === 'month-first' ? Number.NaN : readings.dayFirst;
    const monthFirst = this.format?.order === 'day-first' ? Number.NaN : readings.monthFirst;
    if (Number.isNaN(dayFirst) && Number.isNaN(monthFirst)) return false;
    this.count++;
    this.spellings.add(readings.spelling);
    if (Number.isNaN(monthFirst)) this.needsDayFirst ??= { text, line };
    else if (Number.isNaN(dayFirst)) this.needsMonthFirst ??= { text, line };
    else if (dayFirst !== monthFirst) this.inDoubt ??= { text, line };
    return true;
  }

  /** The order that the column's cells leave no doubt about. */
  get order(): DateOrder | undefined {
    if (this.format?.order || !this.needsDayFirst === !this.needsMonthFirst) return this.format?.order;
    return this.needsDayFirst ? 'day-first' : 'month-first';
  }
}

/** The non-empty cells of one column. It counts only the kinds that it is given a tally for. */
export class ColumnTally {
  booleans = 0;
  /** Cells of no kind that is counted, and the first that is no number. */
  others = 0;
  firstNonNumber: Example | undefined;
  /** Whether every cell that is no number is made of digits, as postal codes and long ids are. */
  onlyCodes = true;
  readonly numbers: NumberTally | undefined;
  readonly dates: DateTally | undefined;

  constructor(numbers: NumberTally | undefined, dates: DateTally | undefined) {
    this.numbers = numbers;
    this.dates = dates;
  }

  get count(): number {
    return this.booleans + this.others + (this.numbers?.count ?? 0) + (this.dates?.count ?? 0);
  }

  add(text: string, line: number): void {
    // Under a format such as YYYYMMDD, a date looks like a number too.
    const statedDate = this.dates?.format?.read(text) !== undefined && this.dates.add(text, line);
    if (!statedDate && this.numbers?.add(text, line)) return;
    this.firstNonNumber ??= { text, line };
    this.onlyCodes &&= /^\+?\d+$/.test(text);
    if (statedDate || this.dates?.add(text, line)) return;
    if (inferBoolean(text) === undefined) this.others++;
    else this.booleans++;
  }
}
