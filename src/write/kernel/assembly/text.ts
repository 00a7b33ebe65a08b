import { NULL_TEXT_AT, OUTPUT_AT, TEXT_AT } from '../layout';

const TAB = 0x09;
const LF = 0x0a;
const CR = 0x0d;
const SPACE = 0x20;
const QUOTE = 0x22;
const PLUS = 0x2b;
const COMMA = 0x2c;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const AT_SIGN = 0x40;
const BYTE_ORDER_MARK = 0xfeff;
/** As bits: a tab, CR, the apostrophe, plus, minus and equals, with which a formula may start. */
const FORMULA_STARTS: u64 = 0x2000288000002200;

// V8 builds a constant vector anew at each use. From memory it takes one instruction.
const QUOTES = memory.data<u32>([0x22222222, 0x22222222, 0x22222222, 0x22222222]);
const ABOVE_CR = memory.data<u32>([0x0e0e0e0e, 0x0e0e0e0e, 0x0e0e0e0e, 0x0e0e0e0e]);

function unitAt(index: i32): i32 {
  return load<u16>(index << 1, TEXT_AT);
}

export function isNullText(start: i32, length: i32): bool {
  for (let i = 0; i < length; i++) if (unitAt(start + i) !== i32(load<u8>(i, NULL_TEXT_AT))) return false;
  return true;
}

/** Such as "-12.50", as drivers give a database's decimals. No spreadsheet runs that. */
function isSignedNumeral(start: i32, length: i32): bool {
  if (length < 2 || (unitAt(start) !== MINUS && unitAt(start) !== PLUS)) return false;
  for (let i = 1; i < length; i++) {
    const unit = unitAt(start + i);
    if (u32(unit - ZERO) > 9 && (i === 1 || (unit !== POINT && unit !== COMMA))) return false;
  }
  return true;
}

/**
 * Writes the units as a cell, and returns its end, or -1 if it may be a formula or cannot be encoded. If it `isInQuotes`,
 * the caller writes those.
 */
export function writeText(start: i32, length: i32, at: i32, delimiter: i32, isInQuotes: bool): i32 {
  const first = inline.always(unitAt(start));
  const last = inline.always(unitAt(start + length - 1));
  const mayBeFormula =
    first < AT_SIGN ? bool((FORMULA_STARTS >> u64(first)) & 1) : first === AT_SIGN || first >= BYTE_ORDER_MARK;
  if (mayBeFormula && !isSignedNumeral(start, length)) return -1;
  if (first === SPACE || last === SPACE || last === TAB) return encode(start, length, at, !isInQuotes);

  const delimiters = i8x16.splat(i8(delimiter));
  for (let done = 0; done < length; done += 16) {
    const from = (start + done) << 1;
    // Units outside ASCII become 0, or negative as bytes, and so count as control codes.
    const bytes = i8x16.narrow_i16x8_u(v128.load(from, TEXT_AT), v128.load(from, TEXT_AT + 16));
    v128.store(at + done, bytes, OUTPUT_AT);
    const marks = v128.or(i8x16.eq(bytes, delimiters), i8x16.eq(bytes, v128.load(QUOTES)));
    const special = i8x16.bitmask(v128.or(marks, i8x16.lt_s(bytes, v128.load(ABOVE_CR))));
    if (special !== 0 && done + ctz(special) < length)
      return encode(start, length, at, !isInQuotes && needsQuotes(start, length, delimiter));
  }
  return at + length;
}

function needsQuotes(start: i32, length: i32, delimiter: i32): bool {
  const end = start + length;
  for (let index = start; index < end; index += 8) {
    const units = v128.load(index << 1, TEXT_AT);
    const marks = v128.or(i16x8.eq(units, i16x8.splat(i16(delimiter))), i16x8.eq(units, i16x8.splat(i16(QUOTE))));
    const breaks = v128.or(i16x8.eq(units, i16x8.splat(i16(LF))), i16x8.eq(units, i16x8.splat(i16(CR))));
    const found = i16x8.bitmask(v128.or(marks, breaks));
    if (found !== 0 && index + ctz(found) < end) return true;
  }
  return false;
}

/** The way for any text. */
function encode(start: i32, length: i32, at: i32, isQuoted: bool): i32 {
  const end = start + length;
  if (isQuoted) store<u8>(at++, QUOTE, OUTPUT_AT);
  for (let index = start; index < end; ) {
    const unit = inline.always(unitAt(index));
    if (unit === QUOTE) {
      store<u16>(at, 0x2222, OUTPUT_AT);
      at += 2;
      index++;
    } else if (unit < 0x80) {
      // A run of ASCII, up to the next quote.
      const bytes = i8x16.narrow_i16x8_u(v128.load(index << 1, TEXT_AT), v128.load(index << 1, TEXT_AT + 16));
      v128.store(at, bytes, OUTPUT_AT);
      const stops = v128.or(i8x16.eq(bytes, v128.load(QUOTES)), i8x16.lt_s(bytes, v128.load(ABOVE_CR)));
      const run = min(ctz((i8x16.bitmask(stops) & ~1) | 0x10000), end - index);
      at += run;
      index += run;
    } else if (unit < 0x800) {
      store<u16>(at, 0x80c0 | (unit >> 6) | ((unit & 0x3f) << 8), OUTPUT_AT);
      at += 2;
      index++;
    } else if ((unit & 0xf800) !== 0xd800) {
      store<u32>(at, 0x8080e0 | (unit >> 12) | ((unit & 0xfc0) << 2) | ((unit & 0x3f) << 16), OUTPUT_AT);
      at += 3;
      index++;
    } else {
      const low = inline.always(unitAt(index + 1));
      if (unit >= 0xdc00 || index + 1 === end || (low & 0xfc00) !== 0xdc00) return -1;
      const point = 0x10000 + ((unit & 0x3ff) << 10) + (low & 0x3ff);
      const middle = ((point & 0x3f000) >> 4) | ((point & 0xfc0) << 10);
      store<u32>(at, 0x808080f0 | (point >> 18) | middle | ((point & 0x3f) << 24), OUTPUT_AT);
      at += 4;
      index += 2;
    }
  }
  if (isQuoted) store<u8>(at++, QUOTE, OUTPUT_AT);
  return at;
}
