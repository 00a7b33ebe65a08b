import { isPlainObject } from '../options/option-rules';
import type { ReadOptions } from '../options/read-options';
import { readSettings } from '../options/read-settings';

import { type Input, parseAll } from '../read/parse';
import type { Purpose } from '../read/parser';
import { openFeed } from '../read/read';
import type { RowFeed } from '../read/row-feed';
import type { Source } from '../read/source';
import { ColumnBuilder } from './column-builder';
import type { Columns } from './columns';
import { columnsOf } from './finish-columns';
import type { Draft } from './spelling';

/** Room beyond the estimate, and the least by which a buffer grows when that proves too low. */
const MARGIN = 1.15;

/** Reads all rows into typed columns. Types are inferred unless `infer` or `schema` says otherwise. */
export function parseColumns(input: Input, options?: ReadOptions): Columns {
  const { purpose, drafts } = columnPurpose(() => input.length);
  const { parser } = parseAll(input, readSettings(inferring(options)), purpose);
  return columnsOf([{ drafts: drafts(), rows: parser.report.rows }], parser.report);
}

/** Like `parseColumns`, from any source. */
export async function readColumns(source: Source, options?: ReadOptions): Promise<Columns> {
  const feed = openFeed(source, inferring(options));
  const drafts = await readDrafts(feed);
  return columnsOf([{ drafts, rows: feed.report.rows }], feed.report);
}

/** `expectedSize` is for a caller that will add the columns of further input. */
export async function readDrafts(feed: RowFeed, expectedSize?: number): Promise<Draft[]> {
  const { purpose, drafts } = columnPurpose(() => expectedSize ?? feed.report.totalBytes);
  feed.parser.purpose = purpose;
  while (await feed.next());
  return drafts();
}

export function inferring(options: ReadOptions | undefined): ReadOptions | undefined {
  const leavesItOpen =
    options === undefined || (isPlainObject(options) && options.infer === undefined && !options.schema);
  return leavesItOpen ? { ...options, infer: true } : options;
}

function columnPurpose(sizeOf: () => number | undefined): { purpose: Purpose; drafts: () => Draft[] } {
  let builder: ColumnBuilder | undefined;
  const builderFor: Purpose['builderFor'] = (plan, settings) => {
    builder = new ColumnBuilder(plan, settings, (bytes) => {
      // Unpacked or transcoded input outgrows its size.
      const size = settings.limit === Infinity ? (sizeOf() ?? 0) : 0;
      return size >= bytes ? (MARGIN * size) / bytes : 2;
    });
    return builder;
  };
  return { purpose: { builderFor }, drafts: () => builder?.drafts ?? [] };
}
