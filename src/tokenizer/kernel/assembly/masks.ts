// Bit masks over 64 bytes: bit i stands for byte i.

export function joinMasks(a: v128, b: v128, c: v128, d: v128): u64 {
  const low = u32(i8x16.bitmask(a) | (i8x16.bitmask(b) << 16));
  const high = u32(i8x16.bitmask(c) | (i8x16.bitmask(d) << 16));
  return u64(low) | (u64(high) << 32);
}

export function equalMask(a: v128, b: v128, c: v128, d: v128, wanted: v128): u64 {
  return inline.always(joinMasks(i8x16.eq(a, wanted), i8x16.eq(b, wanted), i8x16.eq(c, wanted), i8x16.eq(d, wanted)));
}

export function atMostMask(a: v128, b: v128, c: v128, d: v128, most: v128): u64 {
  return inline.always(joinMasks(i8x16.le_u(a, most), i8x16.le_u(b, most), i8x16.le_u(c, most), i8x16.le_u(d, most)));
}

/** Bit i is set where an odd number of the bits up to and including i are. */
export function prefixXor(bits: u64): u64 {
  bits ^= bits << 1;
  bits ^= bits << 2;
  bits ^= bits << 4;
  bits ^= bits << 8;
  bits ^= bits << 16;
  return bits ^ (bits << 32);
}

export function bitsBelow(count: i32): u64 {
  return (u64(1) << u64(count)) - 1;
}
