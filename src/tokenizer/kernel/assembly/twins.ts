// Finds cells with the same bytes, so that they can share one string. Rows that are kept then cost the
// garbage collector far less.
import { BYTES_AT, CELLS_AT, TWIN_TABLE_AT, TWINS_AT } from '../../layout';
import { cellAt, widthOf } from './records';

const TABLE_BITS = 12;
const GOLDEN_RATIO: u64 = (u64(0x9e3779b9) << 32) | 0x7f4a7c15;

/**
 * Gives each cell of the column an earlier cell of the block with the same bytes, or else itself, and returns
 * how many got an earlier one. The table is never cleared: whatever it holds is compared before it is used.
 */
export function findTwins(recordCount: i32, column: i32): i32 {
  let found = 0;
  for (let record = 0; record < recordCount; record++) {
    if (widthOf(record) <= column) continue;
    const cell = cellAt(record, column);
    const start = load<i32>(cell, CELLS_AT);
    const end = load<i32>(cell, CELLS_AT + 4);
    const length = end - start;
    // Up to eight bytes from each end.
    const unused = u64(max(8 - length, 0) << 3);
    const edges = (load<u64>(start, BYTES_AT) << unused) + rotl<u64>(load<u64>(end, BYTES_AT - 8) >> unused, 29);
    const slot = i32(((edges + u64(length)) * GOLDEN_RATIO) >> (64 - TABLE_BITS)) << 2;

    const other = load<i32>(slot, TWIN_TABLE_AT);
    const otherStart = load<i32>(other, CELLS_AT);
    const isTwin =
      other < cell &&
      load<i32>(other, CELLS_AT + 4) - otherStart === length &&
      inline.always(haveSameBytes(start, otherStart, length));
    const twin = isTwin ? other : cell;
    store<i32>(slot, twin, TWIN_TABLE_AT);
    store<i32>(cell >> 1, twin >> 3, TWINS_AT);
    found += i32(isTwin);
  }
  return found;
}

function haveSameBytes(a: i32, b: i32, length: i32): bool {
  for (let at = 0; at < length; at += 16) {
    const differing = i8x16.bitmask(i8x16.ne(v128.load(a + at, BYTES_AT), v128.load(b + at, BYTES_AT)));
    if (differing !== 0) return at + ctz(differing) >= length;
  }
  return true;
}
