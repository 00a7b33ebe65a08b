import {
  Bool,
  type Data,
  Field,
  Float64,
  Int64,
  makeData,
  RecordBatch,
  Schema,
  Struct,
  Table,
  TimestampMillisecond,
  Utf8,
} from 'apache-arrow';
import { type Column, type ColumnData, PIECES } from '../columns/column';
import type { Columns } from '../columns/columns';

/** The columns as an Arrow table, which shares their memory. Dates are timestamps in milliseconds and UTC. */
export function toArrow(columns: Columns): Table {
  const pieces = [...columns].map(([, column]) =>
    (column as unknown as { [PIECES](): ColumnData[] })[PIECES]().map(dataOf),
  );
  const schema = new Schema(columns.keys.map((key, i) => new Field(key, pieces[i][0].type, true)));
  // A batch for each piece. A column whose pieces have been joined since is sliced to match.
  const lengths = pieces.find((each) => each.length > 1)?.map(({ length }) => length) ?? [columns.length];
  let start = 0;
  const batches = lengths.map((length, batch) => {
    const children = pieces.map((each) =>
      each.length === lengths.length ? each[batch] : each[0].slice(start, length),
    );
    start += length;
    return new RecordBatch(schema, makeData({ type: new Struct(schema.fields), length, nullCount: 0, children }));
  });
  return new Table(schema, batches);
}

function dataOf(piece: ColumnData): Data {
  const column = piece as Column;
  const shape = { length: column.length, nullCount: column.nullCount, nullBitmap: column.validity };
  switch (column.type) {
    case 'number':
      return makeData({ ...shape, type: new Float64(), data: column.values });
    case 'string':
      return makeData({ ...shape, type: new Utf8(), data: column.values, valueOffsets: column.offsets });
    case 'boolean':
      return makeData({ ...shape, type: new Bool(), data: column.values });
    case 'date':
      return makeData({ ...shape, type: new TimestampMillisecond('UTC'), data: column.values });
    case 'bigint':
      return makeData({ ...shape, type: new Int64(), data: column.values });
  }
}
