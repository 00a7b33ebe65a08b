import type { Warning } from '../core/warnings';
import { GUESSING } from '../full/guessing';
import { isPlainObject } from '../options/option-rules';
import type { ReadOptions } from '../options/read-options';

import { consumeAll, type Input } from '../read/parse';
import { openFeed } from '../read/read';
import type { RowFeed } from '../read/row-feed';
import type { Source } from '../source/source';
import { ColumnConsumer } from './column-consumer';
import type { Columns } from './columns';
import { columnsOf } from './finish-columns';

/** Reads all rows into typed columns. Types are inferred unless `infer` or `schema` says otherwise. */
export function parseColumns(input: Input, options?: ReadOptions): Columns {
  const consumer = new ColumnConsumer(() => input.length);
  const { report } = consumeAll(GUESSING, input, GUESSING.settingsOf(inferring(options)), consumer);
  return columnsOf([{ drafts: consumer.drafts, rows: report.rows }], report);
}

/** Like `parseColumns`, from any source. */
export function readColumns(source: Source, options?: ReadOptions): Promise<Columns> {
  return columnsFrom(source, options);
}

/** `warnings` are the caller's own, which come first. */
export async function columnsFrom(
  source: Source,
  options?: ReadOptions,
  warnings: readonly Warning[] = [],
): Promise<Columns> {
  const consumer = new ColumnConsumer(() => feed.report.totalBytes);
  const feed: RowFeed = openFeed(GUESSING, source, inferring(options), consumer);
  for (const warning of warnings) feed.warnings.add(warning);
  while (await feed.next());
  return columnsOf([{ drafts: consumer.drafts, rows: feed.report.rows }], feed.report);
}

export function inferring(options: ReadOptions | undefined): ReadOptions | undefined {
  const leavesItOpen =
    options === undefined || (isPlainObject(options) && options.infer === undefined && !options.schema);
  return leavesItOpen ? { ...options, infer: true } : options;
}
