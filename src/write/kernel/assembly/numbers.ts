import { OUTPUT_AT } from '../layout';

const MINUS = 0x2d;
export const ZEROS: u64 = (u64(0x30303030) << 32) | 0x30303030;
const EIGHT_DIGITS: u64 = 100_000_000;

/**
 * Writes what `String` gives for a whole number below 10^15, or for one of up to nine whole digits and six decimals, and
 * returns the end, or -1 for any other. Such a decimal has at most 15 digits, so no shorter one reads as the same double.
 */
export function writeNumber(value: f64, at: i32, decimalMark: i32): i32 {
  const size = abs(value);
  if (!(size < 1e15)) return -1;
  const whole = u64(i64(size));
  let millionths: u32 = 0;
  if (f64(i64(whole)) !== size) {
    const scaled = nearest(size * 1e6);
    if (size >= 1e9 || scaled / 1e6 !== size) return -1;
    millionths = u32(u64(i64(scaled)) - whole * 1_000_000);
  }
  store<u8>(at, MINUS, OUTPUT_AT);
  at += i32(value < 0);
  if (whole < EIGHT_DIGITS) at = inline.always(writeLeading(u32(whole), at));
  else {
    const high = whole / EIGHT_DIGITS;
    at = inline.always(writeLeading(u32(high), at));
    store<u64>(at, inline.always(digitsOf(u32(whole - high * EIGHT_DIGITS))) | ZEROS, OUTPUT_AT);
    at += 8;
  }
  if (millionths === 0) return at;
  const decimals = inline.always(digitsOf(millionths * 100));
  store<u8>(at, decimalMark, OUTPUT_AT);
  store<u64>(at, decimals | ZEROS, OUTPUT_AT + 1);
  return at + 9 - i32(clz(decimals) >> 3);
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
