import { FIRST_CELL, RECORD_FIELDS, RECORDS_AT, WIDTH } from '../../layout';

export function widthOf(record: i32): i32 {
  return load<i32>(record * RECORD_FIELDS * 4, RECORDS_AT + WIDTH * 4);
}

/** The number of a record's cell, times 8: its place among the cells and among the numbers. */
export function cellAt(record: i32, column: i32): i32 {
  return (load<i32>(record * RECORD_FIELDS * 4, RECORDS_AT + FIRST_CELL * 4) + column) << 3;
}
