const MINUS = 0x2d;
const ZERO = 0x30;
/** A double keeps any decimal of this many digits. */
const SAFE_DIGITS = 15;

/** kernel/assembly/numbers.ts for the short decimals, where there is no kernel. NaN for anything else. */
export function plainNumber(bytes: Uint8Array, start: number, end: number, decimalMark: number): number {
  const negative = bytes[start] === MINUS;
  const first = negative ? start + 1 : start;
  if (end <= first || end - first > SAFE_DIGITS) return Number.NaN;
  let digits = 0;
  let scale = 0;
  for (let at = first; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) {
      if (at === first + 1 && digits === 0) return Number.NaN;
      digits = digits * 10 + digit;
      scale *= 10;
    } else if (bytes[at] === decimalMark && scale === 0 && at > first && at < end - 1) scale = 1;
    else return Number.NaN;
  }
  if (negative && digits === 0) return Number.NaN;
  const value = scale === 0 ? digits : digits / scale;
  return negative ? -value : value;
}
