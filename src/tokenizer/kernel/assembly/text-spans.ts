import { BYTES_AT, CELLS_AT, SCRATCH_AT, TEXT_SPANS_AT } from '../../layout';
import { bitsBelow, joinMasks } from './masks';

// For each 64 bytes the scratch memory holds, in 32 bytes, the three values below.
const STARTS = SCRATCH_AT;
const PAIRS = SCRATCH_AT + 8;
const UNITS_BEFORE = SCRATCH_AT + 16;

/** Returns the length of the block's UTF-16 text, and unless that is ASCII, turns the cells' offsets into ones in it. */
export function mapToText(length: i32, cellCount: i32): i32 {
  const lastContinuation = i8x16.splat(i8(0xbf));
  const fourByteLead = i8x16.splat(i8(0xf0));
  let units = 0;
  for (let base = 0; base <= length; base += 64) {
    const a = v128.load(base, BYTES_AT);
    const b = v128.load(base, BYTES_AT + 16);
    const c = v128.load(base, BYTES_AT + 32);
    const d = v128.load(base, BYTES_AT + 48);
    // Each character is one unit, and one of four bytes a second.
    const starts = inline.always(
      joinMasks(
        i8x16.gt_s(a, lastContinuation),
        i8x16.gt_s(b, lastContinuation),
        i8x16.gt_s(c, lastContinuation),
        i8x16.gt_s(d, lastContinuation),
      ),
    );
    const pairs = inline.always(
      joinMasks(
        i8x16.ge_u(a, fourByteLead),
        i8x16.ge_u(b, fourByteLead),
        i8x16.ge_u(c, fourByteLead),
        i8x16.ge_u(d, fourByteLead),
      ),
    );
    store<u64>(base >> 1, starts, STARTS);
    store<u64>(base >> 1, pairs, PAIRS);
    store<i32>(base >> 1, units, UNITS_BEFORE);
    units += i32(popcnt(starts) + popcnt(pairs));
  }

  const textLength = inline.always(unitsBefore(length));
  if (textLength === length) return length;
  for (let at = 0; at < cellCount << 3; at += 4) {
    store<i32>(at, inline.always(unitsBefore(load<i32>(at, CELLS_AT))), TEXT_SPANS_AT);
  }
  return textLength;
}

function unitsBefore(offset: i32): i32 {
  const entry = (offset >> 6) << 5;
  const before = bitsBelow(offset & 63);
  const within = popcnt(load<u64>(entry, STARTS) & before) + popcnt(load<u64>(entry, PAIRS) & before);
  return load<i32>(entry, UNITS_BEFORE) + i32(within);
}
