// Reads plain decimals from bytes. NaN means "ask the general reader", so any doubt may give NaN,
// but a number given here must be the one that `inferNumber` gives for the same text.
import { BYTES_AT, CELLS_AT, FIRST_CELL, NUMBERS_AT, RECORD_FIELDS, RECORDS_AT, WIDTH } from '../../layout';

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
  for (let at = 0; at < recordCount * RECORD_FIELDS * 4; at += RECORD_FIELDS * 4) {
    if (load<i32>(at, RECORDS_AT + WIDTH * 4) <= column) continue;
    const cell = (load<i32>(at, RECORDS_AT + FIRST_CELL * 4) + column) << 3;
    const value = inline.always(plainNumber(load<i32>(cell, CELLS_AT), load<i32>(cell, CELLS_AT + 4), decimalMark));
    store<f64>(cell, value, NUMBERS_AT);
  }
}

function plainNumber(start: i32, end: i32, decimalMark: i32): f64 {
  const negative = load<u8>(start, BYTES_AT) === MINUS;
  const first = start + i32(negative);
  let digits: i64 = 0;
  let markAt = end;
  for (let at = first; at < end; at++) {
    const byte = i32(load<u8>(at, BYTES_AT));
    if (u32(byte - ZERO) < 10) digits = digits * 10 + i64(byte - ZERO);
    else if (byte === decimalMark && markAt === end) markAt = at;
    else return NaN;
  }
  const wholeDigits = markAt - first;
  const decimals = max(end - markAt - 1, 0);
  if (wholeDigits <= 0 || markAt === end - 1 || wholeDigits + decimals > MAX_DIGITS) return NaN;
  if (wholeDigits > 1 && load<u8>(first, BYTES_AT) === ZERO) return NaN;
  // The row builder takes a whole value for a small integer, which -0 is not.
  if (negative && digits === 0) return NaN;

  const scale = load<f64>(POWERS_OF_TEN + (decimals << 3));
  let value: f64;
  // Both operands are exact, so the quotient is rounded correctly.
  if (wholeDigits + decimals <= SAFE_DIGITS) value = f64(digits) / scale;
  else value = wholeDigits > SAFE_DIGITS ? NaN : longQuotient(digits, scale);
  return negative ? -value : value;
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
