// Writes a batch of rows as CSV. It may refuse any row, but what it writes must be what `CellWriter` would.
import {
  DATE,
  LEFT_ALONE,
  LENGTHS_AT,
  NULL,
  NULL_TEXT_AT,
  NUMBER,
  NUMBERS_AT,
  OUTPUT_AT,
  ROW_STARTS_AT,
} from '../layout';
import { writeDate } from './dates';
import { writeNumber } from './numbers';
import { isNullText, writeText } from './text';

const LF = 0x0a;
const CR = 0x0d;
const QUOTE = 0x22;

let written = 0;

/** The number of bytes that the last call of `writeRows` wrote. */
export function outputLength(): i32 {
  return written;
}

/** Returns the first row that it has not written. `quotes` is 1 if every cell is to be quoted, else 0. */
export function writeRows(
  from: i32,
  to: i32,
  width: i32,
  delimiter: i32,
  decimalMark: i32,
  endsInCrLf: bool,
  quotes: i32,
  nullLength: i32,
): i32 {
  let at = 0;
  let row = from;
  for (; row < to; row++) {
    let unit = load<i32>(row << 2, ROW_STARTS_AT);
    if (unit === LEFT_ALONE) break;
    let end = at;
    for (let cell = row * width, last = cell + width; cell < last; cell++) {
      const length = load<i32>(cell << 2, LENGTHS_AT);
      // A quote that is not wanted is overwritten.
      store<u8>(end, QUOTE, OUTPUT_AT);
      end += quotes;
      if (length === NUMBER) end = inline.always(writeNumber(load<f64>(cell << 3, NUMBERS_AT), end, decimalMark));
      else if (length > 0) {
        if (length === nullLength && isNullText(unit, length)) end = -1;
        else end = inline.always(writeText(unit, length, end, delimiter, quotes === 1));
        unit += length;
      } else if (length === NULL) {
        v128.store(end, v128.load(NULL_TEXT_AT), OUTPUT_AT);
        end += nullLength;
      } else if (length === DATE) end = writeDate(load<f64>(cell << 3, NUMBERS_AT), end);
      if (end < 0) break;
      store<u8>(end, QUOTE, OUTPUT_AT);
      end += quotes;
      store<u8>(end++, delimiter, OUTPUT_AT);
    }
    // A row of nothing but delimiters needs quotes.
    if (end - at <= width) break;
    at = end - 1;
    if (endsInCrLf) store<u8>(at++, CR, OUTPUT_AT);
    store<u8>(at++, LF, OUTPUT_AT);
  }
  written = at;
  return row;
}
