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
import type { Column } from '../columns/column';
import type { Columns } from '../columns/columns';

/** The columns as an Arrow table, which shares their memory. Dates are timestamps in milliseconds and UTC. */
export function toArrow(columns: Columns): Table {
  const children = columns.keys.map((key) => dataOf(columns.get(key)));
  const schema = new Schema(columns.keys.map((key, i) => new Field(key, children[i].type, true)));
  const data = makeData({ type: new Struct(schema.fields), length: columns.length, nullCount: 0, children });
  return new Table(schema, new RecordBatch(schema, data));
}

function dataOf(column: Column): Data {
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
