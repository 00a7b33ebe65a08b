// Each function turns the input into UTF-8 and returns its length, or -1 if the input is not valid.
import { INPUT_AT, OUTPUT_AT, TABLE_AT } from '../layout';

export function fromSingleBytes(length: i32): i32 {
  let written = 0;
  let at = 0;
  while (at < length) {
    const bytes = v128.load(at, INPUT_AT);
    v128.store(written, bytes, OUTPUT_AT);
    const ascii = min(ctz(i8x16.bitmask(bytes) | 0x10000), length - at);
    at += ascii;
    written += ascii;
    if (ascii === 16 || at === length) continue;
    const entry = load<u32>((i32(load<u8>(at++, INPUT_AT)) - 0x80) << 2, TABLE_AT);
    if (entry === 0) return -1;
    store<u32>(written, entry, OUTPUT_AT);
    written += entry >> 24;
  }
  return written;
}

/** Little-endian. `length` is in bytes. */
export function fromUtf16(length: i32): i32 {
  const outsideAscii = i16x8.splat(i16(0xff80));
  let written = 0;
  let at = 0;
  while (at < length) {
    const low = v128.load(at, INPUT_AT);
    const high = v128.load(at, INPUT_AT + 16);
    v128.store(written, i8x16.narrow_i16x8_u(low, high), OUTPUT_AT);
    const upper = i8x16.narrow_i16x8_s(v128.and(low, outsideAscii), v128.and(high, outsideAscii));
    const ascii = min(ctz(~i8x16.bitmask(i8x16.eq(upper, i8x16.splat(0)))), (length - at) >> 1);
    at += ascii << 1;
    written += ascii;
    for (; at < length; at += 2) {
      const unit = i32(load<u16>(at, INPUT_AT));
      if (unit < 0x80) break;
      if ((unit & 0xf800) !== 0xd800) {
        const two = 0x80c0 | (unit >> 6) | ((unit & 0x3f) << 8);
        const three = 0x8080e0 | (unit >> 12) | ((unit & 0xfc0) << 2) | ((unit & 0x3f) << 16);
        store<u32>(written, select(two, three, unit < 0x800), OUTPUT_AT);
        written += 3 - i32(unit < 0x800);
        continue;
      }
      at += 2;
      const second = i32(load<u16>(at, INPUT_AT));
      if (unit >= 0xdc00 || at === length || (second & 0xfc00) !== 0xdc00) return -1;
      const point = 0x10000 + ((unit & 0x3ff) << 10) + (second & 0x3ff);
      const middle = ((point & 0x3f000) >> 4) | ((point & 0xfc0) << 10);
      store<u32>(written, 0x808080f0 | (point >> 18) | middle | ((point & 0x3f) << 24), OUTPUT_AT);
      written += 4;
    }
  }
  return written;
}
