import type { DecimalMark } from '../../options/read-options';
import { shiftPoint, splitAmount, withoutLakhGroups } from './amounts';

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

/** Longer than any number that a double keeps. */
const MAX_INFERRED_LENGTH = 400;
const MAX_AMOUNT_LENGTH = 60;
const MAJOR_CODE = /USD|EUR|GBP|JPY|CHF|AUD|NZD|CNY|INR|SEK|NOK|DKK|PLN|CZK|HUF|BRL|MXN|ZAR|KRW/;
const UNTIDY = /^[\s−]|\s$/;
const MAX_DECLARED_LENGTH = 20_000;
/** Signs, marks and digits all come up to here, so most words are told by their first letter. */
const NINE = 0x39;

// Sign; whole part, plain or in groups of three; its group mark; fraction; exponent.
const numeral = (decimal: string, group: string): RegExp =>
  new RegExp(
    `^([+-]?)(\\d*|[1-9]\\d{0,2}([${group} \u00a0\u202f\u2009'’])\\d{3}(?:\\3\\d{3})*)(?:[${decimal}](\\d+))?([eE][+-]?\\d+)?$`,
  );
const NUMERALS = { '.': numeral('.', ','), ',': numeral(',', '.') };
/** Such as 50., in either style. */
const BARE_POINT = /^([+-]?)(\d+)\.$/;
const IP_ADDRESS = /^(?:(?:1?\d?\d|2[0-4]\d|25[0-5])(?:\.|$)){4}$/;

interface Numeral {
  sign: string;
  whole: string;
  fraction: string;
  exponent: string;
}

function splitNumeral(text: string, mark: DecimalMark): Numeral | undefined {
  const match = NUMERALS[mark].exec(text) ?? BARE_POINT.exec(text);
  if (!match) return undefined;
  const [, sign, whole, group, fraction = '', exponent = ''] = match;
  if ((whole === '' && fraction === '') || (group && (exponent || IP_ADDRESS.test(text)))) return undefined;
  return { sign, whole: group ? whole.replaceAll(group, '') : whole, fraction, exponent };
}

function toDouble({ sign, whole, fraction, exponent }: Numeral): number {
  return Number(`${sign}${whole}.${fraction}${exponent}`);
}

function significantDigits(digits: string): string {
  return digits.replace(/e.*|[.-]/g, '').replace(/^0+|0+$/g, '');
}

/** The number, if the text is one and nothing would be lost: no leading zero, no digit, no code. */
export function inferNumber(text: string, mark: DecimalMark): number | undefined {
  if (text.length > 15 && mark === '.') {
    // Most long decimals are doubles that a program has printed in their shortest spelling.
    const value = Number(text);
    if (Math.abs(value) < 1e15 && String(value) === text) return value;
  }
  const parts = text.length <= MAX_INFERRED_LENGTH && text.charCodeAt(0) <= NINE ? splitNumeral(text, mark) : undefined;
  if (!parts) return undefined;
  const { sign, whole, fraction, exponent } = parts;
  if (whole.length > 1 && whole[0] === '0') return undefined;
  const value = toDouble(parts);
  if (fraction === '' && exponent === '') return sign !== '+' && Number.isSafeInteger(value) ? value : undefined;
  if (fraction === '' && /^E\d/.test(exponent)) return undefined;
  const size = Math.abs(value);
  if (whole.length + fraction.length <= 15 && size > 1e-300 && size < Infinity) return value;

  const digits = significantDigits(whole + fraction);
  if (size === Infinity || digits.length > 100) return undefined;
  // Either the shortest spelling of the double, or the double printed to that many digits.
  const kept =
    digits === significantDigits(String(size)) || digits === significantDigits(size.toPrecision(digits.length));
  return kept ? value : undefined;
}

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

/** A number in a column that is declared to hold them. An integer that a double would change is none. */
export function declaredNumber(text: string, mark: DecimalMark): number | undefined {
  const parts = declaredNumeral(text, mark);
  if (!parts) return undefined;
  const value = toDouble(parts);
  const isWhole = parts.fraction === '' && parts.exponent === '';
  if (!Number.isFinite(value) || (value === 0 && /[1-9]/.test(parts.whole + parts.fraction))) return undefined;
  return isWhole && !Number.isSafeInteger(value) ? undefined : value;
}

/** The exact value as plain digits, with a point only where it has a fraction, and no needless zero. */
export function declaredDecimal(text: string, mark: DecimalMark): string | undefined {
  const parts = declaredNumeral(text, mark);
  const shift = Number(parts?.exponent.slice(1));
  if (!parts || Math.abs(shift) > 1000) return undefined;
  const digits = parts.whole + parts.fraction;
  const point = parts.whole.length + shift;
  const padded = point < 0 ? '0'.repeat(-point) + digits : digits.padEnd(point, '0');
  const whole = padded.slice(0, Math.max(point, 0)).replace(/^0+/, '') || '0';
  const fraction = /^\d*[1-9]/.exec(padded.slice(Math.max(point, 0)))?.[0];
  const size = fraction ? `${whole}.${fraction}` : whole;
  return parts.sign === '-' && size !== '0' ? `-${size}` : size;
}

export function declaredBigInt(text: string, mark: DecimalMark): bigint | undefined {
  const exact = declaredDecimal(text, mark);
  return exact === undefined || exact.includes('.') ? undefined : BigInt(exact);
}

export function declaredInteger(text: string, mark: DecimalMark): number | undefined {
  const value = Number(declaredBigInt(text, mark));
  return Number.isSafeInteger(value) ? value : undefined;
}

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
