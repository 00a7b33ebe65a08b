// Says what a cell looks like. It asks the readers of values, so what inference reads as a value is never text here.
import type { ReadSettings } from '../../options/read-settings';
import { anyNullMarker } from '../../plan/columns/null-markers';
import { inferBoolean } from '../../values/booleans';
import { type DateRules, dateRulesOf } from '../../values/dates/date-rules';
import { dateReadings } from '../../values/dates/read-date';
import { splitAmount, withoutLakhGroups } from '../../values/numbers/amounts';
import { splitNumeral } from '../../values/numbers/numerals';
import { isPlaceholder, isStandIn, nonFiniteNumber } from '../../values/placeholders';
import { hasDigit, LETTERS } from './words';

/** A moment is a date or a time. A token is a boolean or an address. A blank cell is empty, or marks a missing value. */
export type CellKind = 'blank' | 'number' | 'moment' | 'token' | 'text';

// Dates that no reader would vouch for, such as 27-10-19 or those in a language that is not stated, and times of day.
const DATE = String.raw`\d{1,4}[-/.]\d\d?[-/.]\d{1,4}\.?|\d\d?\.?[- /][${LETTERS}]{3,9}\.?[- /]\d{2,4}|[${LETTERS}]{3,9}\.? \d\d?,? \d{4}`;
const TIME = String.raw`\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]m)?(?: ?(?:z|utc|[-+]\d\d:?\d\d))?`;
const ROUGH_MOMENT = new RegExp(`^(?:(?:${DATE})(?:(?:t|,? +)${TIME})?|${TIME})$`);
const ADDRESS = /^(?:[\w.+-]+@[\w-]+\.[\w.-]+|[a-z]+:\/\/[^\s,;|]+|\d{1,3}(?:\.\d{1,3}){3})$/i;
/** Letters that no amount has: a word, or a code such as TOP-101, which is no sum of Tonga's money. */
const NO_CURRENCY = /[a-z]{4}|^[a-z]{3}-?\d+$/i;
const TWO_NUMBERS = /\d\D+\d/;
/** Longer cells are text without a look, which keeps the patterns cheap. */
const MAX_TYPED_LENGTH = 200;

export class Vocabulary {
  readonly #isNullMarker: ((text: string) => boolean) | undefined;
  readonly #readsPlaceholders: boolean;
  readonly #dates: DateRules;

  constructor(settings: ReadSettings) {
    this.#isNullMarker = anyNullMarker(settings);
    this.#readsPlaceholders = settings.infer?.placeholders ?? false;
    this.#dates = dateRulesOf(settings);
  }

  kindOf(cell: string): CellKind {
    if (cell === '' || this.#isNullMarker?.(cell)) return 'blank';
    if (cell.length > MAX_TYPED_LENGTH) return 'text';
    if (isDigits(cell)) return 'number';
    if (hasDigit(cell)) {
      if (isNumeral(cell)) return 'number';
      if (this.#isMoment(cell)) return 'moment';
      if (isAmount(cell)) return 'number';
    }
    if (isStandIn(cell)) return 'blank';
    if (this.#readsPlaceholders && (isPlaceholder(cell) || nonFiniteNumber(cell) !== undefined)) return 'blank';
    return inferBoolean(cell) !== undefined || ADDRESS.test(cell) ? 'token' : 'text';
  }

  isValue(cell: string): boolean {
    return isValue(this.kindOf(cell));
  }

  #isMoment(cell: string): boolean {
    if (!this.#dates.format && !TWO_NUMBERS.test(cell)) return false;
    return ROUGH_MOMENT.test(cell.toLowerCase()) || dateReadings(cell, this.#dates, false) !== undefined;
  }
}

/** Whether the kind is one that a header cell hardly ever has. */
export function isValue(kind: CellKind): boolean {
  return kind !== 'text' && kind !== 'blank';
}

function isDigits(cell: string): boolean {
  for (let i = 0; i < cell.length; i++) if ((cell.charCodeAt(i) - 0x30) >>> 0 > 9) return false;
  return true;
}

function isNumeral(cell: string): boolean {
  return (splitNumeral(cell, '.') ?? splitNumeral(cell, ',')) !== undefined;
}

function isAmount(cell: string): boolean {
  const amount = NO_CURRENCY.test(cell) ? undefined : splitAmount(cell);
  return amount !== undefined && isNumeral(withoutLakhGroups(amount.numeral));
}

/** Roughly the value of a cell of the kind 'number'. The last mark is decimal, unless it could be one of thousands. */
export function roughNumber(cell: string): number {
  const plain = Number(cell);
  if (!Number.isNaN(plain)) return plain;
  const [, whole, fraction = ''] = /^(.*?)(?:[.,](\d{1,2}|\d{4,}))?$/.exec(cell.replace(/[^\d.,]/g, '')) ?? [];
  return Number(`${whole.replace(/\D/g, '')}.${fraction}0`) * (/[-−(]/.test(cell) ? -1 : 1);
}
