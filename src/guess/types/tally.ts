// What a column's sample says about its type.
import { inferBoolean } from '../../values/booleans';
import { isPlaceholder, nonFiniteNumber } from '../../values/placeholders';
import { DateTally } from './date-tally';
import type { Example } from './example';
import type { NumberTally } from './number-tally';

/** Such as 27-10-19, which may as well be a bank's code, and so is read as a date only where that is stated. */
const DASHED_DATE = /^\d\d-\d\d-\d\d(?!\d)/;
/** With more different texts than this among its values, they are no markers that `nullValues` could list. */
const MAX_MARKERS = 5;
/** After this many words, a column that has had fewer values is one of text, and the rest need not be looked at. */
const ENOUGH_WORDS = 100;

/** The non-empty cells of one column. It counts only the kinds that it is given a tally for. */
export class ColumnTally {
  booleans = 0;
  /** Cells of no kind that is counted. */
  others = 0;
  /** Those of them that are placeholders or infinite. */
  placeholders = 0;
  /** Those of them that would be dates if the column were declared to hold dates. */
  dashedDates: DateTally | undefined;
  firstNonNumber: Example | undefined;
  firstNonDate: Example | undefined;
  /** Whether every cell that is no number is made of digits, as postal codes and long ids are. */
  onlyCodes = true;
  readonly numbers: NumberTally | undefined;
  readonly dates: DateTally | undefined;
  readonly #passesPlaceholders: boolean;
  readonly #otherTexts = new Set<string>();

  /** With `passesPlaceholders`, those are not counted at all. */
  constructor(numbers: NumberTally | undefined, dates: DateTally | undefined, passesPlaceholders = false) {
    this.numbers = numbers;
    this.dates = dates;
    this.#passesPlaceholders = passesPlaceholders;
  }

  get count(): number {
    return this.booleans + this.others + (this.numbers?.count ?? 0) + (this.dates?.count ?? 0);
  }

  get isSurelyText(): boolean {
    const words = this.others - this.placeholders;
    return words > ENOUGH_WORDS && words * 2 > this.count;
  }

  /** The different texts of the `others`, unless they are many. */
  get markers(): string[] | undefined {
    return this.#otherTexts.size > MAX_MARKERS ? undefined : [...this.#otherTexts];
  }

  /** What the cells so far leave open, for want of any or of one that tells their spelling. */
  get openQuestion(): 'type' | 'decimal mark' | 'date order' | undefined {
    const { count, numbers, dates } = this;
    if (count === 0) return 'type';
    if (numbers?.count === count && !numbers.mark && (numbers.pointInDoubt ?? numbers.commaInDoubt))
      return 'decimal mark';
    return dates?.count === count && dates.inDoubt && !dates.order ? 'date order' : undefined;
  }

  add(text: string, line: number): void {
    const { dates } = this;
    // Under a format such as YYYYMMDD, a date looks like a number too.
    const statedDate = dates?.rules.format?.match(text, dates.rules.locale) && dates.add(text, line);
    if (!statedDate && this.numbers?.add(text, line)) {
      this.firstNonDate ??= { text, line };
      return;
    }
    const standsIn = isPlaceholder(text) || nonFiniteNumber(text) !== undefined;
    if (standsIn && this.#passesPlaceholders) return;
    this.firstNonNumber ??= { text, line };
    this.onlyCodes &&= /^\+?\d+$/.test(text);
    if (statedDate || dates?.add(text, line)) return;
    this.firstNonDate ??= { text, line };
    this.placeholders += Number(standsIn);
    if (inferBoolean(text) === undefined) this.#addOther(text, line);
    else this.booleans++;
  }

  #addOther(text: string, line: number): void {
    this.others++;
    if (this.#otherTexts.size <= MAX_MARKERS) this.#otherTexts.add(text);
    if (!this.dates || !DASHED_DATE.test(text)) return;
    this.dashedDates ??= new DateTally(this.dates.rules, true);
    this.dashedDates.add(text, line);
  }
}
