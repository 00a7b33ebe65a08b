// Reads plain decimals from bytes. NaN means "ask the general reader", so any doubt may give NaN,
// but a number given here must be the one that `inferNumber` gives for the same text.
import { BYTES_AT, CELLS_AT, NUMBERS_AT } from '../../layout';
import { cellAt, widthOf } from './records';

const MINUS = 0x2d;
const ZERO = 0x30;
/** A double keeps any decimal of this many digits. */
const SAFE_DIGITS = 15;
/** This many digits fit a signed 64-bit integer. */
const MAX_DIGITS = 18;

const POWERS_OF_TEN = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18,
]);

/** Fills in the numbers of one column, in each record that is wide enough to have it. */
export function parseNumbers(recordCount: i32, column: i32, decimalMark: i32): void {
  for (let record = 0; record < recordCount; record++) {
    if (widthOf(record) <= column) continue;
    const cell = cellAt(record, column);
    const start = load<i32>(cell, CELLS_AT);
    const end = load<i32>(cell, CELLS_AT + 4);
    store<f64>(cell, inline.always(plainNumber(start, end, decimalMark)), NUMBERS_AT);
  }
}

export function plainNumber(start: i32, end: i32, decimalMark: i32): f64 {
  const negative = i32(load<u8>(start, BYTES_AT) === MINUS);
  const first = start + negative;
  const length = end - first;
  if (length <= 0) return NaN;
  const size =
    length <= SAFE_DIGITS
      ? inline.always(shortDecimal(end, length, decimalMark))
      : longDecimal(first, end, decimalMark);
  const hasLeadingZero =
    i32(load<u8>(first, BYTES_AT) === ZERO) & i32(length > 1) & i32(load<u8>(first, BYTES_AT + 1) !== decimalMark);
  // The row builder takes a whole value for a small integer, which -0 is not.
  if (hasLeadingZero | (negative & i32(size === 0))) return NaN;
  return size * f64(1 - 2 * negative);
}

/** Reads all digits at once, with no branch that depends on their number or on where the mark is. */
function shortDecimal(end: i32, length: i32, decimalMark: i32): f64 {
  const lanes = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  const bytes = v128.load(end, BYTES_AT - 16);
  const inCell = i8x16.gt_s(lanes, i8x16.splat(i8(15 - length)));
  const values = v128.and(i8x16.sub(bytes, i8x16.splat(i8(ZERO))), inCell);
  const others = i8x16.bitmask(i8x16.gt_u(values, i8x16.splat(9)));
  const marks = i8x16.bitmask(v128.and(i8x16.eq(bytes, i8x16.splat(i8(decimalMark))), inCell));
  const edges = 0x8000 | (0x10000 >> length);
  if ((others ^ marks) | (marks & (marks - 1)) | (marks & edges)) return NaN;

  // Lanes up to the mark take their left neighbour, which closes the gap. Without a mark its lane is -1.
  const markLane = 31 - clz(marks);
  const digits = i8x16.swizzle(values, i8x16.add(lanes, i8x16.le_s(lanes, i8x16.splat(i8(markLane)))));
  const twos = i16x8.add(i16x8.mul(v128.and(digits, i16x8.splat(0xff)), i16x8.splat(10)), i16x8.shr_u(digits, 8));
  const fours = i32x4.dot_i16x8_s(twos, i16x8(100, 1, 100, 1, 100, 1, 100, 1));
  const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(fours, fours), i16x8(10000, 1, 10000, 1, 0, 0, 0, 0));
  const whole = i64(i32x4.extract_lane(eights, 0)) * 100_000_000 + i64(i32x4.extract_lane(eights, 1));
  // Both operands are exact, so the quotient is rounded correctly.
  return f64(whole) / load<f64>(POWERS_OF_TEN + (((15 - markLane) & 15) << 3));
}

function longDecimal(first: i32, end: i32, decimalMark: i32): f64 {
  if (end - first > MAX_DIGITS + 1) return NaN;
  let digits: i64 = 0;
  let markAt = end;
  for (let at = first; at < end; at++) {
    const byte = i32(load<u8>(at, BYTES_AT));
    if (u32(byte - ZERO) < 10) digits = digits * 10 + i64(byte - ZERO);
    else if (byte === decimalMark && markAt === end) markAt = at;
    else return NaN;
  }
  if (markAt === first || markAt >= end - 1 || markAt - first > SAFE_DIGITS) return NaN;
  return longQuotient(digits, load<f64>(POWERS_OF_TEN + ((end - markAt - 1) << 3)));
}

/** The double nearest to digits / scale; NaN near a tie, or where that double has other digits. */
function longQuotient(digits: i64, scale: f64): f64 {
  const rounded = f64(digits);
  const estimate = rounded / scale;
  const product = estimate * scale;
  const remainder = rounded - product - productError(estimate, scale, product) + f64(digits - i64(rounded));
  const correction = remainder / scale;
  const value = estimate + correction * 1.000001;
  if (value !== estimate + correction * 0.999999) return NaN;
  // What is left over, in units of the last digit.
  return abs(remainder - (value - estimate) * scale) < 0.499 ? value : NaN;
}

/** a * b - product, exactly, by Dekker's splitting into halves whose products need no rounding. */
function productError(a: f64, b: f64, product: f64): f64 {
  const aHigh = highHalf(a);
  const bHigh = highHalf(b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

function highHalf(value: f64): f64 {
  const spread = value * 134217729;
  return spread - (spread - value);
}
