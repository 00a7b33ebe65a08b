import { decodeUtf8 } from '#platform';
import { CsvError } from '../core/errors';
import { showValue } from '../core/show';
import type { RowFor, WriteOptions } from '../options/write-options';
import { type WriteSettings, writeSettings } from '../options/write-settings';
import { checkRows, isPlainArray } from './row-source';
import { CHUNK_SIZE, RowWriter } from './row-writer';

/** The CSV text of all rows. The columns are the keys of all of them, in order of first appearance. */
export function stringify<Row>(rows: Iterable<NoInfer<RowFor<Row>>>, options?: WriteOptions<Row>): string {
  const settings = writeSettings(options);
  checkRows(rows, false);
  // An array can be searched for keys first. Other rows are held, since a generator may reuse its object.
  const discovers = Array.isArray(rows) && !settings.schema && !settings.nested;
  return textOf(rows, { ...settings, sampleRows: Infinity }, discovers);
}

/** One row, with its newline and no header. */
export function stringifyLine(cells: readonly unknown[], options?: WriteOptions): string {
  const settings = writeSettings(options);
  if (typeof cells !== 'object' || cells === null)
    throw new CsvError('invalid-input', `The cells must be an array, not ${showValue(cells)}.`);
  return textOf([cells], { ...settings, header: false, sepLine: false }, false);
}

function textOf(rows: Iterable<object>, settings: WriteSettings, discovers: boolean): string {
  const writer = new RowWriter(settings);
  const { out } = writer;
  const parts: string[] = [];
  settings.signal?.throwIfAborted();
  if (discovers) writer.discover(rows as object[]);
  const takeChunk = (): void => {
    if (out.length < CHUNK_SIZE) return;
    settings.signal?.throwIfAborted();
    parts.push(decodeUtf8(writer.drain()));
  };
  if (isPlainArray(rows)) for (let next = 0; next < rows.length; takeChunk()) next = writer.addSome(rows, next);
  else {
    for (const row of rows) {
      writer.add(row);
      takeChunk();
    }
  }
  writer.end();
  parts.push(decodeUtf8(writer.drain()));
  return parts.join('');
}
