import type { DecimalMark } from '../../options/read-options';
import { shiftPoint, splitAmount, withoutLakhGroups } from './amounts';
import {
  bigIntOf,
  decimalOf,
  inferNumber,
  integerOf,
  MAX_DECLARED_LENGTH,
  MAX_INFERRED_LENGTH,
  NINE,
  type Numeral,
  numberOf,
  splitNumeral,
  toDouble,
} from './numerals';

/** How a column writes its numbers. */
export interface NumberStyle {
  /** Undefined where nothing has settled it, so that each cell has to speak for itself. */
  mark: DecimalMark | undefined;
  /** The mark for a cell that does not. */
  usualMark: DecimalMark | undefined;
  /** Whether 1.234 can be taken as a decimal all the same. */
  trustsPoint: boolean;
}

/** Reads text with the given decimal mark; undefined if it is no such value. */
export type MarkedReader<Value> = (text: string, mark: DecimalMark) => Value | undefined;

/** The result for text that can be read in two ways. */
export const AMBIGUOUS = Symbol('ambiguous');

const MAX_AMOUNT_LENGTH = 60;
const MAJOR_CODE = /USD|EUR|GBP|JPY|CHF|AUD|NZD|CNY|INR|SEK|NOK|DKK|PLN|CZK|HUF|BRL|MXN|ZAR|KRW/;
const UNTIDY = /^[\s−]|\s$/;

/** Like `inferNumber`, but also with the Unicode minus, and padding that quotes or no-break spaces kept. */
export function inferTypedNumber(text: string, mark: DecimalMark, trims: boolean): number | undefined {
  const first = text.charCodeAt(0);
  if (first > NINE && first < 0x80) return undefined;
  const value = inferNumber(text, mark);
  if (value !== undefined || text.length > MAX_INFERRED_LENGTH || !UNTIDY.test(text)) return value;
  return inferNumber((trims ? text.trim() : text).replace('−', '-'), mark);
}

/** Reads the numbers of one column that may have a unit, as `inferNumber` would without it. */
export class AmountReader {
  /** The unit of the first cell that has one. A cell with another is no number. */
  unit: string | undefined;
  /** Once the sample is over, no cell brings a unit any more. */
  isLearning = true;
  /** Whether a number other than zero has come without a unit. */
  hasBare = false;
  readonly #trims: boolean;

  constructor(trims: boolean) {
    this.#trims = trims;
  }

  readonly read = (text: string, mark: DecimalMark): number | undefined => {
    const plain = inferTypedNumber(text, mark, this.#trims);
    this.hasBare ||= Boolean(plain);
    if (plain !== undefined) return plain === 0 || this.unit !== '%' ? plain : undefined;
    const amount = text.length <= MAX_AMOUNT_LENGTH && /\d/.test(text) ? splitAmount(text) : undefined;
    // Without a unit or cents, (1) is a footnote and +49 a country.
    if (!amount || (amount.unit === '' ? !/[.,]\d/.test(text) : amount.unit !== (this.unit ?? amount.unit)))
      return undefined;
    // TOP-101 and ALL 1 are no sums of money, though Tonga and Albania have those codes.
    if (
      /^[A-Z]{3}$/.test(amount.unit) &&
      !/[.,]\d/.test(text) &&
      !(/\s/.test(text) && (this.unit || MAJOR_CODE.test(amount.unit)))
    )
      return undefined;
    const numeral = amount.numeral.replace(/^\+/, '');
    const value = inferNumber(mark === '.' ? withoutLakhGroups(numeral) : numeral, mark);
    if (value === undefined || (amount.unit === '' && this.unit === '%')) return undefined;
    if (amount.unit !== '' && this.isLearning) this.unit = amount.unit;
    if (amount.unit !== '' && this.unit === undefined) return undefined;
    return amount.unit === '%' ? shiftPoint(value, -2) : value;
  };
}

function declaredNumeral(written: string, mark: DecimalMark, isPercentage = false): Numeral | undefined {
  if (written.length > MAX_DECLARED_LENGTH) return undefined;
  const plain = isPercentage ? undefined : splitNumeral(written, mark);
  if (plain) return plain;
  const amount = splitAmount(written);
  if (!amount || (amount.unit === '%') !== isPercentage) return undefined;
  return splitNumeral(mark === '.' ? withoutLakhGroups(amount.numeral) : amount.numeral, mark);
}

/** A share, from text with a percent sign. Only zero is the same without one. */
export function declaredPercentage(text: string, mark: DecimalMark): number | undefined {
  const parts = declaredNumeral(text, mark, true);
  if (!parts) return declaredNumber(text, mark) === 0 ? 0 : undefined;
  const value = shiftPoint(toDouble(parts), -2);
  return Number.isFinite(value) ? value : undefined;
}

// For a column that is declared to hold numbers, which may be written as amounts.
export const declaredNumber: MarkedReader<number> = (text, mark) => numberOf(declaredNumeral(text, mark));
export const declaredDecimal: MarkedReader<string> = (text, mark) => decimalOf(declaredNumeral(text, mark));
export const declaredBigInt: MarkedReader<bigint> = (text, mark) => bigIntOf(declaredNumeral(text, mark));
export const declaredInteger: MarkedReader<number> = (text, mark) => integerOf(declaredNumeral(text, mark));

export function readInStyle<Value>(
  text: string,
  style: NumberStyle,
  read: MarkedReader<Value>,
): Value | undefined | typeof AMBIGUOUS {
  if (style.mark) return read(text, style.mark);
  const withPoint = read(text, '.');
  const withComma = read(text, ',');
  if (withPoint === undefined || withComma === undefined || withPoint === withComma) return withPoint ?? withComma;
  if (style.usualMark) return style.usualMark === '.' ? withPoint : withComma;
  return style.trustsPoint && !/[,，]/.test(text) ? withPoint : AMBIGUOUS;
}
