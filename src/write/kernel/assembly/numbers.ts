import { OUTPUT_AT } from '../layout';
import { spellNumber } from './host';

const MINUS = 0x2d;
export const ZEROS: u64 = (u64(0x30303030) << 32) | 0x30303030;
const EIGHT_DIGITS: u64 = 100_000_000;
/** No two decimals of this many digits read as the same double, so one that reads as the double is its shortest spelling. */
const SAFE_DIGITS = 15;
/** From this size down, `String` writes an exponent. */
const LEAST_PLAIN = 1e-6;
const POWERS_OF_TEN = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
]);

/** Writes what `String` gives, and returns the end. It spells a number of up to 15 digits itself. */
export function writeNumber(value: f64, start: i32, decimalMark: i32): i32 {
  const size = abs(value);
  if (!(size < 1e15)) return spellNumber(value, start, decimalMark);
  const whole = u64(i64(size));
  store<u8>(start, MINUS, OUTPUT_AT);
  const digitsAt = start + i32(value < 0);
  let at = digitsAt;
  if (whole < EIGHT_DIGITS) at = inline.always(writeLeading(u32(whole), at));
  else {
    const high = whole / EIGHT_DIGITS;
    at = inline.always(writeLeading(u32(high), at));
    store<u64>(at, inline.always(digitsOf(u32(whole - high * EIGHT_DIGITS))) | ZEROS, OUTPUT_AT);
    at += 8;
  }
  if (f64(i64(whole)) === size) return at;

  // Most numbers have few digits on both sides of the mark.
  const scaled = nearest(size * 1e8);
  if (size >= 1e7 || size < LEAST_PLAIN || scaled / 1e8 !== size) {
    const end = writeLongFraction(size, whole === 0 ? 0 : at - digitsAt, at, decimalMark);
    return end < 0 ? spellNumber(value, start, decimalMark) : end;
  }
  store<u8>(at, decimalMark, OUTPUT_AT);
  return inline.always(writeLastDecimals(u32(u64(i64(scaled)) - whole * EIGHT_DIGITS), at + 1));
}

/** Writes the mark and the decimals, and returns the end, or -1 if there are more digits than are safe. */
function writeLongFraction(size: f64, wholeDigits: i32, at: i32, decimalMark: i32): i32 {
  const places = SAFE_DIGITS - wholeDigits;
  const scale = load<f64>(POWERS_OF_TEN + (places << 3));
  const scaled = nearest(size * scale);
  if (scaled / scale !== size || size < LEAST_PLAIN) return -1;
  // Sixteen decimals, in two halves.
  const padding = u64(i64(load<f64>(POWERS_OF_TEN + ((16 - places) << 3))));
  const fraction = u64(i64(scaled - floor(size) * scale)) * padding;
  const front = u32(fraction / EIGHT_DIGITS);
  const back = u32(fraction - u64(front) * EIGHT_DIGITS);
  store<u8>(at, decimalMark, OUTPUT_AT);
  if (back === 0) return writeLastDecimals(front, at + 1);
  store<u64>(at, digitsOf(front) | ZEROS, OUTPUT_AT + 1);
  return writeLastDecimals(back, at + 9);
}

/** Eight decimals, without the zeros at their end. */
function writeLastDecimals(value: u32, at: i32): i32 {
  const decimals = inline.always(digitsOf(value));
  store<u64>(at, decimals | ZEROS, OUTPUT_AT);
  return at + 8 - i32(clz(decimals) >> 3);
}

/** Without the zeros in front, but for the last digit. */
function writeLeading(value: u32, at: i32): i32 {
  const digits = inline.always(digitsOf(value));
  const zeroBits = ctz(digits | (u64(1) << 56)) & 56;
  store<u64>(at, (digits | ZEROS) >> zeroBits, OUTPUT_AT);
  return at + 8 - i32(zeroBits >> 3);
}

/** Eight digits, one to a byte, the first in the lowest. Each step halves all groups at once, dividing by multiplication. */
export function digitsOf(value: u32): u64 {
  const high = u32((u64(value) * 109_951_163) >> 40);
  const fours = u64(high) | (u64(value - high * 10_000) << 32);
  const hundreds = ((fours * 10_486) >> 20) & 0x0000007f0000007f;
  const twos = hundreds | ((fours - hundreds * 100) << 16);
  const tens = ((twos * 103) >> 10) & 0x000f000f000f000f;
  return tens | ((twos - tens * 10) << 8);
}
