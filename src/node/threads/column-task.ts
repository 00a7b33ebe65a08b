// Reading one stretch of a file into columns, which the main thread and each worker do alike.

import { ColumnConsumer } from '../../columns/column-consumer';
import type { Draft } from '../../columns/spelling';
import { type BadRow, isCsvError } from '../../core/errors';
import type { Warning } from '../../core/warnings';
import { GUESSING } from '../../full/guessing';
import type { ReadOptions } from '../../options/read-options';
import type { StoredPlan, TableEnd } from '../../plan/stored-plan';
import { RowFeed } from '../../read/row-feed';
import type { FileReader } from '../files/file-reader';

/** It starts after a line end, which is only presumed to end a record. */
export interface Stretch {
  start: number;
  end: number;
  isLast: boolean;
  /** The number of its first line, which only the first stretch knows. */
  line?: number;
}

/** Where the others count from. A small number would pass for a line of the header or of the sample. */
const UNKNOWN_LINE = 2 ** 29;

/** What all stretches of a read have in common. */
export interface ColumnJob {
  path: string;
  stored: StoredPlan;
  /** Whether the encoding is beyond doubt. */
  isSettled: boolean;
  options: ReadOptions;
  keepsBadRows: boolean;
}

/** Lines count from `firstLine`, and records from the start of the stretch. */
export interface TaskResult {
  firstLine: number;
  drafts: Draft[];
  rows: number;
  lines: number;
  badRows: BadRow[];
  badRowCount: number;
  warnings: Warning[];
  /** If so, the next stretch did not start at a record. */
  endedInQuotes: boolean;
  /** Whether it has bytes that are not UTF-8, whose reading depends on the stretches before it. */
  doubtsEncoding: boolean;
  tableEnd: TableEnd;
  /** Whether it has met something that changes how the lines behind it are read. */
  bearsOnNext: boolean;
  footer: string[];
}

/** Bad rows are never thrown or handed over here, since their lines are not yet known. */
export async function runTask(
  { stored, isSettled, options, keepsBadRows }: ColumnJob,
  { start, end, isLast, line = UNKNOWN_LINE }: Stretch,
  reader: FileReader,
  expectedSize?: number,
): Promise<TaskResult> {
  const warnings: Warning[] = [];
  let isInRange = false;
  reader.range = {
    line,
    record: 1,
    encoding: isSettled ? stored.encoding : undefined,
    stored,
    knowsEnd: false,
    isFirst: false,
    isLast,
    optionsFor: (given) => given ?? {},
    enter() {
      isInRange = true;
      reader.seek(start, end);
    },
  };
  const consumer = new ColumnConsumer(() => expectedSize ?? reader.size);
  const onWarning = (warning: Warning): unknown => isInRange && warnings.push(warning);
  const feed = new RowFeed(
    GUESSING,
    reader,
    { ...options, onBadRow: keepsBadRows ? 'collect' : 'skip', onWarning },
    consumer,
  );
  let drafts: Draft[] = [];
  try {
    while (await feed.next());
    drafts = consumer.drafts;
  } catch (error) {
    if (!isCsvError(error) || error.code !== 'too-many-bad-rows') throw error;
  }
  const { report } = feed;
  const summary = feed.summary();
  return {
    firstLine: line,
    drafts,
    rows: report.rows,
    lines: summary.line - line,
    badRows: report.badRows,
    badRowCount: report.badRowCount,
    warnings,
    tableEnd: summary.stored.tableEnd ?? {},
    bearsOnNext: !isLast && (summary.bearsOnNext || hasLateTextColumn(feed, drafts)),
    footer: report.footer,
    endedInQuotes: !isLast && summary.endedInQuotes,
    doubtsEncoding: !isSettled && !summary.decoding.isVerbatim,
  };
}

/** Once such a column has begun, a row that lacks it gets empty text, and no null. */
function hasLateTextColumn({ plan, settings }: RowFeed, drafts: readonly Draft[]): boolean {
  const planned = new Set([settings.lineKey, ...(plan?.columns ?? []).map(({ key }) => key)]);
  return (!settings.infer || settings.converters !== undefined) && drafts.some(({ key }) => !planned.has(key));
}
