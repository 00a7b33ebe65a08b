import type { DecimalMark } from '../../options/read-options';

const COMMA = 0x2c;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
/** A double keeps any decimal of this many digits. */
const SAFE_DIGITS = 15;

/** Reads numbers such as 1.204,50 from bytes, as `inferNumber` does from text. NaN for any other, and for any doubt. */
export function groupedBytesReader(mark: DecimalMark): (bytes: Uint8Array, start: number, end: number) => number {
  const [decimal, group] = mark === '.' ? [POINT, COMMA] : [COMMA, POINT];
  return (bytes, start, end) => {
    const first = bytes[start] === MINUS ? start + 1 : start;
    let digits = 0;
    let run = 0;
    let groups = 0;
    let at = first;
    for (; at < end && bytes[at] !== decimal; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >>> 0 < 10) {
        digits = digits * 10 + digit;
        run++;
      } else if (bytes[at] === group && (groups++ === 0 ? run >= 1 && run <= 3 : run === 3)) run = 0;
      else return Number.NaN;
    }
    // Three groups and no more may be an IP address.
    if (groups === 0 || run !== 3 || bytes[first] === ZERO || at === end - 1 || (at === end && groups === 3))
      return Number.NaN;
    let scale = 1;
    for (at++; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >>> 0 >= 10) return Number.NaN;
      digits = digits * 10 + digit;
      scale *= 10;
    }
    if (end - first - groups > SAFE_DIGITS) return Number.NaN;
    return (first > start ? -digits : digits) / scale;
  };
}
