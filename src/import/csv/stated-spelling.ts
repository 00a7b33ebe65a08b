// Reads the text of a file's numbers and dates as `decimal`, `locale` and `dateFormat` say that it is written.
import type { DecimalMark } from '../../options/read-options';
import type { ReadSettings } from '../../options/read-settings';
import { dateRulesOf } from '../../values/dates/date-rules';
import { type DateStyle, readDate } from '../../values/dates/read-date';
import { splitNumeral } from '../../values/numbers/numerals';

const ISO_DATE = /^\d{4}-\d\d-\d\d/;
const ENDS_IN_ZONE = /:\d\d(?:[.,]\d+)?(?: ?[ap]m)? ?(?:z|utc|gmt|(?:utc|gmt)?[-+]\d[\d:]*)$/i;

export const MAY_BE_THOUSANDS = /^-?[1-9]\d{0,2}\.\d{3}$/;

/** Turns such text into the text that every database reads. Any other comes back as it is. */
export class StatedSpelling {
  readonly mark: DecimalMark | undefined;
  readonly #dates: DateStyle | undefined;

  constructor(settings: ReadSettings) {
    // A time without a zone stays one, for the column to read.
    const rules = { ...dateRulesOf(settings), zone: undefined };
    this.mark = settings.decimal ?? rules.locale?.decimalMark;
    const order = rules.format?.order ?? rules.localOrder;
    if (rules.format || rules.locale) this.#dates = { rules, order, doubtsYear: false };
  }

  get statesDates(): boolean {
    return this.#dates !== undefined;
  }

  /** For a column whose type is still open. */
  any(text: string): string {
    const date = this.date(text);
    return date === text ? this.number(text) : date;
  }

  number(text: string): string {
    const parts = this.mark && splitNumeral(text, this.mark);
    if (!parts) return text;
    const { sign, whole, fraction, exponent } = parts;
    return `${sign}${whole}${fraction && '.'}${fraction}${exponent}`;
  }

  date(text: string): string {
    if (!this.#dates || (ISO_DATE.test(text) && !this.#dates.rules.format?.source.startsWith('YYYY-DD'))) return text;
    const date = readDate(text, this.#dates, false);
    if (!(date instanceof Date)) return text;
    const iso = date.toISOString();
    if (ENDS_IN_ZONE.test(text)) return iso;
    return iso.replace(/T00:00:00\.000Z$|(?:\.000)?Z$/, '').replace('T', ' ');
  }
}
