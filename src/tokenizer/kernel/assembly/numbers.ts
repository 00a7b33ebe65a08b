// Reads plain decimals from bytes. NaN means "ask the general reader", so any doubt may give NaN,
// but a number given here must be the one that `inferNumber` gives for the same text.
import { BYTES_AT, CELLS_AT, NUMBERS_AT } from '../../layout';
import { cellAt, widthOf } from './records';

const MINUS = 0x2d;
const ZERO = 0x30;
/** The two bytes of `e-`, and the bit in which `E-` differs. */
const E_MINUS = 0x2d65;
const LOWER_CASE = 0x20;
/** A double keeps any decimal of this many digits. */
export const SAFE_DIGITS = 15;
/** This many digits fit a signed 64-bit integer. */
const MAX_DIGITS = 18;
/** A double holds the powers of ten up to this one exactly. */
const EXACT_POWERS = 22;
const LAST_LANE = 0x8000;

const POWERS_OF_TEN = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
]);

// V8 builds a constant vector anew at each use, in three or four instructions. From memory it takes one.
const LANE_NUMBERS = memory.data<u8>([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]);
const ZEROS = memory.data<u32>([0x30303030, 0x30303030, 0x30303030, 0x30303030]);
/** Added to a byte above 9, this sets its top bit. */
const PAST_NINE = memory.data<u32>([0x76767676, 0x76767676, 0x76767676, 0x76767676]);
const TOP_BITS = memory.data<u32>([0x80808080, 0x80808080]);
const TENS = memory.data<u32>([0x0a010a01, 0x0a010a01, 0x0a010a01, 0x0a010a01]);
const HUNDREDS = memory.data<u16>([100, 1, 100, 1, 100, 1, 100, 1]);
const TEN_THOUSANDS = memory.data<u16>([10000, 1, 10000, 1, 0, 0, 0, 0]);
/** Sixteen clear bytes, sixteen set and sixteen clear: a load at an offset has that many lanes set at one end. */
const LANE_MASKS = memory.data<i64>([0, 0, -1, -1, 0, 0]);

/** Fills in the numbers of one column, in each of these records that is wide enough to have it. */
export function parseNumbers(first: i32, to: i32, column: i32, decimalMark: i32): void {
  const from = inline.always(parseCounts(first, to, column));
  const decimalMarks = i8x16.splat(i8(decimalMark));
  let hasLongCells = 0;
  // A call in this loop would push its variables out of the registers, so long cells wait for the next.
  for (let record = from; record < to; record++) {
    if (widthOf(record) <= column) continue;
    const cell = cellAt(record, column);
    const start = load<i32>(cell, CELLS_AT);
    const end = load<i32>(cell, CELLS_AT + 4);
    if (end - start > SAFE_DIGITS) hasLongCells = 1;
    else store<f64>(cell, inline.always(shortDecimal(start, end, decimalMarks)), NUMBERS_AT);
  }
  if (!hasLongCells) return;
  for (let record = from; record < to; record++) {
    if (widthOf(record) <= column) continue;
    const cell = cellAt(record, column);
    const start = load<i32>(cell, CELLS_AT);
    const end = load<i32>(cell, CELLS_AT + 4);
    if (end - start > SAFE_DIGITS) store<f64>(cell, longDecimal(start, end, decimalMark), NUMBERS_AT);
  }
}

/** Ids and counts take half the work of decimals. Returns the first record whose cell is not up to eight bare digits. */
function parseCounts(from: i32, to: i32, column: i32): i32 {
  let record = from;
  for (; record < to && widthOf(record) > column; record++) {
    const cell = cellAt(record, column);
    const start = load<i32>(cell, CELLS_AT);
    const size = load<i32>(cell, CELLS_AT + 4) - start;
    if (size === 0) {
      store<f64>(cell, NaN, NUMBERS_AT);
      continue;
    }
    const values = load<u64>(start, BYTES_AT) ^ load<u64>(ZEROS);
    // The cell ends at the top byte.
    const digits = values << u64(-8 * size);
    const others = ((digits + load<u64>(PAST_NINE)) | digits) & load<u64>(TOP_BITS);
    if (i32(others !== 0) | i32(size > 8) | (i32(size > 1) & i32(u8(values) === 0))) break;
    const twos = ((digits * 0xa01) >> 8) & ((u64(0x00ff00ff) << 32) | 0x00ff00ff);
    const fours = ((twos * 0x640001) >> 16) & 0x0000ffff0000ffff;
    store<f64>(cell, f64(i32((fours * 0x271000000001) >> 32)), NUMBERS_AT);
  }
  return record;
}

/** Reads all digits at once, with no branch that depends on their number, on the sign or on where the mark is. */
function shortDecimal(start: i32, end: i32, decimalMarks: v128): f64 {
  if (start === end) return NaN;
  const negative = i32(load<u8>(start, BYTES_AT) === MINUS);
  const length = end - start - negative;
  // The cell ends at the last lane. In the masks below, bit i stands for lane i.
  const bytes = v128.load(end, BYTES_AT - 16);
  const values = v128.and(v128.xor(bytes, v128.load(ZEROS)), v128.load(LANE_MASKS + length));
  const others = i8x16.bitmask(i8x16.add_sat_u(values, v128.load(PAST_NINE)));
  const marks = i8x16.bitmask(i8x16.eq(bytes, decimalMarks));
  const zeros = i8x16.bitmask(i8x16.eq(bytes, v128.load(ZEROS)));
  const firstLane = 0x10000 >> length;
  const misplaced = others & (~marks | (others - 1) | firstLane | LAST_LANE);
  const leadingZero = zeros & firstLane & ~((others >> 1) | LAST_LANE);
  if (misplaced | leadingZero) return NaN;

  // Lanes up to the mark take their left neighbour, which closes the gap. Without a mark, none does.
  const afterMark = clz((others << 16) | 0x8000);
  const digits = i8x16.swizzle(values, i8x16.add(v128.load(LANE_NUMBERS), v128.load(LANE_MASKS + afterMark, 16)));
  const twos = i16x8.shr_u(i16x8.mul(digits, v128.load(TENS)), 8);
  const fours = i32x4.dot_i16x8_s(twos, v128.load(HUNDREDS));
  const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(fours, fours), v128.load(TEN_THOUSANDS));
  const whole = i64(u32(i32x4.extract_lane(eights, 0))) * 100_000_000 + i64(u32(i32x4.extract_lane(eights, 1)));
  // A lone minus is no number. The row builder takes a whole value for a small integer, which -0 is not.
  if (whole < negative) return NaN;
  // Both operands are exact, so the quotient is rounded correctly.
  return f64(negative ? -whole : whole) / load<f64>(POWERS_OF_TEN + ((afterMark & 15) << 3));
}

function longDecimal(start: i32, cellEnd: i32, decimalMark: i32): f64 {
  const negative = i32(load<u8>(start, BYTES_AT) === MINUS);
  const first = start + negative;
  const end = cellEnd - exponentLength(cellEnd);
  let exponent = 0;
  for (let at = end + 2; at < cellEnd; at++) {
    const digit = i32(load<u8>(at, BYTES_AT)) - ZERO;
    if (u32(digit) > 9) return NaN;
    exponent = exponent * 10 + digit;
  }
  // The zeros in front of a small number take no room among its digits.
  let significant = first;
  while (load<u8>(significant, BYTES_AT) === ZERO || i32(load<u8>(significant, BYTES_AT)) === decimalMark)
    significant++;
  if (end - significant > MAX_DIGITS + i32(significant === first)) return NaN;
  let digits: i64 = 0;
  let markAt = end;
  for (let at = first; at < end; at++) {
    const byte = i32(load<u8>(at, BYTES_AT));
    if (u32(byte - ZERO) < 10) digits = digits * 10 + i64(byte - ZERO);
    else if (byte === decimalMark && markAt === end) markAt = at;
    else return NaN;
  }
  const decimals = end - markAt - 1 + exponent;
  if (markAt === first || markAt >= end - 1 || markAt - first > SAFE_DIGITS || decimals > 2 * EXACT_POWERS) return NaN;
  const hasLeadingZero = load<u8>(first, BYTES_AT) === ZERO && markAt > first + 1;
  if (hasLeadingZero || digits < negative) return NaN;
  const size = longQuotient(digits, decimals);
  return negative ? -size : size;
}

/** Of the exponent in front of `end`, with which programs print a small number: e-7, E-07. Else 0. */
export function exponentLength(end: i32): i32 {
  return isExponentAt(end - 3) ? 3 : isExponentAt(end - 4) ? 4 : 0;
}

function isExponentAt(at: i32): bool {
  return (load<u16>(at, BYTES_AT) | LOWER_CASE) === E_MINUS;
}

/** The double nearest to digits / 10^decimals; NaN near a tie, or where that double has other digits. */
function longQuotient(digits: i64, decimals: i32): f64 {
  // Two exact powers make one that is not, but whose error is known.
  const first = load<f64>(POWERS_OF_TEN + ((decimals >> 1) << 3));
  const second = load<f64>(POWERS_OF_TEN + ((decimals - (decimals >> 1)) << 3));
  const scale = first * second;
  const rounded = f64(digits);
  const estimate = rounded / scale;
  const product = estimate * scale;
  let remainder = rounded - product - productError(estimate, scale, product) + f64(digits - i64(rounded));
  if (decimals > EXACT_POWERS) remainder -= estimate * productError(first, second, scale);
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
