// Lines up one column of a run of records in Arrow's layout. Every record of the run must have the column.
import { BYTES_AT, CELLS_AT, GATHERED_BYTES_AT, GATHERED_VALUES_AT, NUMBERS_AT } from '../../layout';
import { exponentLength, parseNumbers, SAFE_DIGITS } from './numbers';
import { cellAt } from './records';

/** A double and, as a byte, the length of its text for each cell. Returns how many are NaN. */
export function gatherNumbers(from: i32, to: i32, column: i32, decimalMark: i32): i32 {
  parseNumbers(from, to, column, decimalMark);
  let unread = 0;
  for (let i = 0; i < to - from; i++) {
    const cell = cellAt(from + i, column);
    const start = load<i32>(cell, CELLS_AT);
    const end = load<i32>(cell, CELLS_AT + 4);
    // The length does not tell how a number with an exponent was written.
    const hasExponent = end - start > SAFE_DIGITS && inline.always(exponentLength(end)) > 0;
    const value = hasExponent ? NaN : load<f64>(cell, NUMBERS_AT);
    store<f64>(i << 3, value, GATHERED_VALUES_AT);
    store<u8>(i, end - start, GATHERED_BYTES_AT);
    unread += i32(F64.isNaN(value));
  }
  return unread;
}

/** The cells' bytes, one after another, and where each ends, counted from `base`. Returns how many are empty. */
export function gatherText(from: i32, to: i32, column: i32, base: i32): i32 {
  let empty = 0;
  let size = 0;
  for (let i = 0; i < to - from; i++) {
    const cell = cellAt(from + i, column);
    const start = load<i32>(cell, CELLS_AT);
    const length = load<i32>(cell, CELLS_AT + 4) - start;
    // What is copied past the cell's end, the next cell overwrites.
    let at = 0;
    do {
      v128.store(size + at, v128.load(start + at, BYTES_AT), GATHERED_BYTES_AT);
      v128.store(size + at, v128.load(start + at, BYTES_AT + 16), GATHERED_BYTES_AT + 16);
      at += 32;
    } while (at < length);
    size += length;
    store<i32>(i << 2, base + size, GATHERED_VALUES_AT);
    empty += i32(length === 0);
  }
  return empty;
}
