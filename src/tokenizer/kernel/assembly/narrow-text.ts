import { BYTES_AT, SCRATCH_AT } from '../../layout';

/**
 * Turns the block's UTF-8 into Latin-1 in the scratch memory, and returns its length, or -1 if it has another
 * character. A string of one byte a character is faster to make, to cut and to collect.
 */
export function narrowText(length: i32): i32 {
  let kept = 0;
  let at = 0;
  while (at < length) {
    const bytes = v128.load(at, BYTES_AT);
    v128.store(kept, bytes, SCRATCH_AT);
    const ascii = min(ctz(i8x16.bitmask(bytes) | 0x10000), length - at);
    at += ascii;
    kept += ascii;
    if (ascii === 16 || at === length) continue;
    const lead = i32(load<u8>(at, BYTES_AT));
    if (lead > 0xc3) return -1;
    store<u8>(kept++, (lead << 6) | (i32(load<u8>(at, BYTES_AT + 1)) & 0x3f), SCRATCH_AT);
    at += 2;
  }
  return kept;
}
