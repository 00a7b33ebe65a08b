import { BYTES_AT, SCRATCH_AT, SHUFFLES_AT } from '../../layout';

let hasShuffles = false;

/** Turns the block's UTF-8 into UTF-16 in the scratch memory, and returns its length in bytes. */
export function widenText(length: i32): i32 {
  if (!hasShuffles) makeShuffles();
  const lastContinuation = i8x16.splat(i8(0xbf));
  const fourByteLead = i8x16.splat(i8(0xf0));
  let written = 0;
  let pairs = 0;
  for (let at = 0; at < length; at += 16) {
    const bytes = v128.load(at, BYTES_AT);
    const size = min(length - at, 16);
    if (i8x16.bitmask(bytes) === 0) {
      v128.store(written, i16x8.extend_low_i8x16_u(bytes), SCRATCH_AT);
      v128.store(written, i16x8.extend_high_i8x16_u(bytes), SCRATCH_AT + 16);
      written += size << 1;
      continue;
    }
    // A character's first byte gives a unit. So does the second of four, which may be the first of the next sixteen.
    pairs = (pairs >> 16) | (i8x16.bitmask(i8x16.ge_u(bytes, fourByteLead)) << 1);
    const kept = (i8x16.bitmask(i8x16.gt_s(bytes, lastContinuation)) | pairs) & ((1 << size) - 1);
    written = inline.always(storeUnits(written, inline.always(unitsAt(at)), kept & 0xff));
    written = inline.always(storeUnits(written, inline.always(unitsAt(at + 8)), kept >> 8));
  }
  return written;
}

/** The unit that each of eight bytes would give, from itself and the two after it. */
function unitsAt(at: i32): v128 {
  const payload = i16x8.splat(0x3f);
  const first = v128.load8x8_u(at, BYTES_AT);
  const third = v128.and(v128.load8x8_u(at, BYTES_AT + 2), payload);
  const twoJoined = v128.or(i16x8.shl(first, 6), v128.and(v128.load8x8_u(at, BYTES_AT + 1), payload));
  const threeJoined = v128.or(i16x8.shl(twoJoined, 6), third);
  const low = v128.or(v128.and(threeJoined, i16x8.splat(0x3ff)), i16x8.splat(i16(0xdc00)));
  // The first byte's mark is 0xf000 in this sum, and the code points of pairs start at 0x40 in it.
  const high = i16x8.add(
    v128.or(i16x8.shl(twoJoined, 2), i16x8.shr_u(third, 4)),
    i16x8.splat(i16(0xd800 - 0xf000 - 0x40)),
  );

  let units = v128.bitselect(low, first, i16x8.gt_s(first, i16x8.splat(0x7f)));
  units = v128.bitselect(v128.and(twoJoined, i16x8.splat(0x7ff)), units, i16x8.gt_s(first, i16x8.splat(0xbf)));
  units = v128.bitselect(threeJoined, units, i16x8.gt_s(first, i16x8.splat(0xdf)));
  return v128.bitselect(high, units, i16x8.gt_s(first, i16x8.splat(0xef)));
}

/** Appends the units whose bits are set. What is stored past them, the next call overwrites. */
function storeUnits(written: i32, units: v128, kept: i32): i32 {
  v128.store(written, i8x16.swizzle(units, v128.load(kept << 4, SHUFFLES_AT)), SCRATCH_AT);
  return written + (popcnt(kept) << 1);
}

/** For each choice among eight units: the places of their bytes, one after another. */
function makeShuffles(): void {
  for (let kept = 0; kept < 256; kept++) {
    for (let rest = kept, at = kept << 4; rest !== 0; rest &= rest - 1, at += 2) {
      store<u16>(at, 0x0202 * ctz(rest) + 0x0100, SHUFFLES_AT);
    }
  }
  hasShuffles = true;
}
