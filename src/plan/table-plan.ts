// Where deciding ends and streaming begins. A planner makes a `TablePlan` of a file's start, and the engine reads the
// rows by it. Neither knows the other.

import type { Pacer } from '../core/pacer';
import type { Unawaited } from '../core/promises';
import type { Report } from '../core/report';
import type { Warnings } from '../core/warnings';
import type { DetectorOutlet, EncodingDetector } from '../encoding/transcoder';
import type { ReadOptions } from '../options/read-options';
import type { ReadSettings } from '../options/read-settings';
import type { OpenDecoder } from '../platform/platform';
import type { Syntax } from '../tokenizer/syntax';
import type { Tokenizer } from '../tokenizer/tokenizer';
import type { BodyFilter } from './body-filter';
import type { RowPlan } from './columns/row-plan';
import type { StoredPlan, Stretch, TableShape } from './stored-plan';
import type { Supply, Waiting } from './supply';

/** All that is decided before the first row. It is frozen, and serves one read. */
export interface TablePlan extends RowPlan {
  /** Those of the read, with what was found in place of an `'auto'` about the header. */
  readonly settings: ReadSettings;
  readonly syntax: Syntax;
  /** Where the first record below the header starts: its offset in the decoded input, and its line. */
  readonly start: { readonly offset: number; readonly line: number };
  /** Its encoding is that of the file's start, and it has no `tableEnd`. A read's summary has both as they turned out. */
  readonly stored: Readonly<StoredPlan>;
  /** Makes what the engine is to ask about the lines of the body. */
  createFilter(): BodyFilter;
}

/** What a planner works on. It notes in `report` what it finds, so that a read which fails early has that too. */
export interface FileStart {
  readonly settings: ReadSettings;
  readonly supply: Supply;
  readonly report: Report;
  readonly warnings: Warnings;
  /** For the promises of listeners. */
  readonly unawaited: Unawaited;
  /** Set where the read can wait. */
  readonly pacer: Pacer | undefined;
  /** Set where only a stretch of the file is to be read. */
  readonly stretch: Stretch | undefined;
}

export interface Planner {
  /** Throws `invalid-option` for an option that is wrong, or that this planner lacks. */
  settingsOf(options: ReadOptions | undefined): ReadSettings;
  readonly openDecoder: OpenDecoder;
  /** `charset` is the encoding that the source announces. Not called before `plan`. */
  createDetector?(outlet: DetectorOutlet, settings: ReadSettings, charset: string | undefined): EncodingDetector;
  plan(start: FileStart): Waiting<TablePlan>;
}

/** A table whose header has been read. */
export interface PlannedTable {
  settings: ReadSettings;
  shape: TableShape;
  /** In front of the first record below the header. */
  tokenizer: Tokenizer;
}

export function freezePlan(
  start: FileStart,
  { settings, shape, tokenizer }: PlannedTable,
  rowPlan: RowPlan,
  createFilter: () => BodyFilter,
): TablePlan {
  const { syntax, position: offset, line } = tokenizer;
  const { delimiter, quote, escape: style, fence, mergeDelimiters } = syntax.grammar;
  const { encoding, skipLines } = start.report;
  const stored: StoredPlan = { encoding, delimiter, quote, escape: style, skipLines };
  if (fence !== undefined) stored.fence = fence;
  if (mergeDelimiters) stored.mergeDelimiters = true;
  if (shape.headerRows !== start.settings.headerRows || Object.keys(shape).length > 1) stored.shape = shape;

  const plan = Object.assign(rowPlan, { settings, syntax, start: { offset, line }, stored, createFilter });
  for (const column of plan.columns) Object.freeze(column);
  for (const part of [plan.columns, settings, syntax.grammar, plan.start, shape, stored]) Object.freeze(part);
  return Object.freeze(plan);
}
