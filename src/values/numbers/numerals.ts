// Digits with a sign, marks and an exponent, and the values that they stand for.
import type { DecimalMark } from '../../options/read-options';

/** Longer than any number that a double keeps. */
export const MAX_INFERRED_LENGTH = 400;
export const MAX_DECLARED_LENGTH = 20_000;
/** Signs, marks and digits all come up to here, so most words are told by their first letter. */
export const NINE = 0x39;

const PLAIN_NUMERALS = { '.': /^[-+\d.eE]+$/, ',': /^[-+\d,eE]+$/ };

// Sign; whole part, plain or in groups of three; its group mark; fraction; exponent.
const numeral = (decimal: string, group: string): RegExp =>
  new RegExp(
    `^([+-]?)(\\d*|[1-9]\\d{0,2}([${group} \u00a0\u202f\u2009'’])\\d{3}(?:\\3\\d{3})*)(?:[${decimal}](\\d+))?([eE][+-]?\\d+)?$`,
  );
const NUMERALS = { '.': numeral('.', ','), ',': numeral(',', '.') };
/** Such as 50., in either style. */
const BARE_POINT = /^([+-]?)(\d+)\.$/;
const IP_ADDRESS = /^(?:(?:1?\d?\d|2[0-4]\d|25[0-5])(?:\.|$)){4}$/;

export interface Numeral {
  sign: string;
  whole: string;
  fraction: string;
  exponent: string;
}

export function splitNumeral(text: string, mark: DecimalMark): Numeral | undefined {
  const match = NUMERALS[mark].exec(text) ?? BARE_POINT.exec(text);
  if (!match) return undefined;
  const [, sign, whole, group, fraction = '', exponent = ''] = match;
  if ((whole === '' && fraction === '') || (group && (exponent || IP_ADDRESS.test(text)))) return undefined;
  return { sign, whole: group ? whole.replaceAll(group, '') : whole, fraction, exponent };
}

export function toDouble({ sign, whole, fraction, exponent }: Numeral): number {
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

/** Whether the text has nothing that a numeral without groups, padding or a unit would lack. */
export function isPlainNumeral(text: string, mark: DecimalMark): boolean {
  return text.length <= MAX_DECLARED_LENGTH && PLAIN_NUMERALS[mark].test(text);
}

/** Undefined where it is out of a double's range, or is an integer that a double would change. */
export function numberOf(parts: Numeral | undefined): number | undefined {
  if (!parts) return undefined;
  const value = toDouble(parts);
  const isWhole = parts.fraction === '' && parts.exponent === '';
  if (!Number.isFinite(value) || (value === 0 && /[1-9]/.test(parts.whole + parts.fraction))) return undefined;
  return isWhole && !Number.isSafeInteger(value) ? undefined : value;
}

/** The exact value as plain digits, with a point only where it has a fraction, and no needless zero. */
export function decimalOf(parts: Numeral | undefined): string | undefined {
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

export function bigIntOf(parts: Numeral | undefined): bigint | undefined {
  const exact = decimalOf(parts);
  return exact === undefined || exact.includes('.') ? undefined : BigInt(exact);
}

export function integerOf(parts: Numeral | undefined): number | undefined {
  const value = Number(bigIntOf(parts));
  return Number.isSafeInteger(value) ? value : undefined;
}
