import { OUTPUT_AT } from '../layout';
import { digitsOf, ZEROS } from './numbers';

const DAY: i64 = 86_400_000;
/** The first of March in the year 0, and the end of the year 9999. */
const FIRST_TIME: i64 = -62_162_035_200_000;
const END_TIME: i64 = 253_402_300_800_000;
const DAYS_IN_400_YEARS: u32 = 146_097;

/** Writes what `toISOString` gives, and returns the end, or -1 for a year that has not four digits. */
export function writeDate(time: f64, at: i32): i32 {
  if (!(time >= f64(FIRST_TIME) && time < f64(END_TIME))) return -1;
  const elapsed = u64(i64(time) - FIRST_TIME);
  const days = u32(f64(i64(elapsed)) / f64(DAY));
  const milliseconds = u32(elapsed - u64(days) * DAY);

  // Years start in March here, so that leap days end them.
  const century = (4 * days + 3) / DAYS_IN_400_YEARS;
  const dayOfCentury = days - ((century * DAYS_IN_400_YEARS) >> 2);
  const yearOfCentury = (4 * dayOfCentury + 3) / 1461;
  const dayOfYear = dayOfCentury - ((yearOfCentury * 1461) >> 2);
  const sinceMarch = (5 * dayOfYear + 2) / 153;
  const day = dayOfYear - (153 * sinceMarch + 2) / 5 + 1;
  const isNextYear = u32(sinceMarch >= 10);
  const year = 100 * century + yearOfCentury + isNextYear;
  const date = inline.always(digitsOf(year * 10_000 + (sinceMarch + 3 - 12 * isNextYear) * 100 + day)) | ZEROS;

  const seconds = milliseconds / 1000;
  const minutes = seconds / 60;
  const hours = minutes / 60;
  const clock = inline.always(digitsOf(hours * 10_000 + (minutes - hours * 60) * 100 + seconds - minutes * 60)) | ZEROS;
  const fraction = inline.always(digitsOf(milliseconds - seconds * 1000)) | ZEROS;

  store<u32>(at, u32(date), OUTPUT_AT);
  storePair(at + 4, 0x2d, date >> 32);
  storePair(at + 7, 0x2d, date >> 48);
  storePair(at + 10, 0x54, clock >> 16);
  storePair(at + 13, 0x3a, clock >> 32);
  storePair(at + 16, 0x3a, clock >> 48);
  store<u8>(at, 0x2e, OUTPUT_AT + 19);
  store<u32>(at, u32(fraction >> 40) | 0x5a000000, OUTPUT_AT + 20);
  return at + 24;
}

/** A mark, and the two lowest bytes of `digits` behind it. */
function storePair(at: i32, mark: u32, digits: u64): void {
  store<u32>(at, mark | (u32(digits) << 8), OUTPUT_AT);
}
