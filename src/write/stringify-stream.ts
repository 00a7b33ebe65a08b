import { globalOf } from '#platform';
import type { WriteOptions } from '../options/write-options';
import { write } from './write';

/** Rows in, bytes out, for `pipeThrough`. */
export class CsvStringifyStream<Row extends object = object> {
  readonly readable: ReadableStream<Uint8Array>;
  readonly writable: WritableStream<Row>;

  constructor(options?: WriteOptions) {
    const rows = new (globalOf('TransformStream'))<Row, Row>();
    this.readable = write(rows.readable, options);
    this.writable = rows.writable;
  }
}
