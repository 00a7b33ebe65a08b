// Makes a plan from a sample, for all that the options leave open.
import type { DetectorOutlet, EncodingDetector } from '../encoding/transcoder';
import type { ReadSettings } from '../options/read-settings';
import type { BodyFilter } from '../plan/body-filter';
import type { Waiting } from '../plan/supply';
import { type FileStart, freezePlan, type TablePlan } from '../plan/table-plan';
import { dateRulesOf } from '../values/dates/date-rules';
import { SampleAdviser } from './advice';
import { endDecisions } from './decisions';
import { Detector } from './encoding/detector';
import { LineWatch } from './line-watch';
import { headerWarnings } from './lines/header-doubts';
import type { Review } from './lines/review';
import { type PlannedRows, planRows } from './planning';
import { needsReview, reviewOf } from './reviewing';
import { type OpenTable, openTable } from './table-opener';

export function createDetector(outlet: DetectorOutlet, settings: ReadSettings, charset?: string): EncodingDetector {
  return new Detector(outlet, settings, charset);
}

export function* guessPlan(start: FileStart): Waiting<TablePlan> {
  const { supply, warnings, unawaited, stretch } = start;
  const table = yield* openTable(start);
  const { settings } = table;
  // In code that runs for the first time, the layout and the types each take as long as a page may stand still.
  const turn = start.pacer?.turn();
  if (turn) yield turn;
  let rows: PlannedRows;
  try {
    rows = yield* planRows(table, { settings, warnings, unawaited, dates: dateRulesOf(settings) }, supply);
  } catch (error) {
    // No row will get to the bytes that have shown the encoding.
    supply.findings.adoptEncodingBefore(table.layout.sampleEnd);
    throw error;
  }
  if (stretch?.isFirst !== false) warnOfHeader(start, table, rows);
  return freezePlan(start, table, rows.rowPlan, () => filterOf(start, table, rows));
}

function warnOfHeader({ warnings }: FileStart, { outline, settings, layout }: OpenTable, rows: PlannedRows): void {
  // Under a schema with types, a row of units is a bad row, which says so itself.
  const refusesUnits = rows.totals !== undefined && rows.rowPlan.columns.some(({ type }) => type !== 'string');
  for (const warning of headerWarnings(outline, settings, layout.newline))
    if (!refusesUnits || warning.line === outline.lines[0].number) warnings.add(warning);
}

function filterOf(start: FileStart, table: OpenTable, rows: PlannedRows): BodyFilter {
  const { layout, settings } = table;
  const review = bodyReview(start, table, rows);
  const isQuoteGuessed = start.stretch?.isQuoteGuessed ?? settings.quote === undefined;
  return {
    judge: review,
    watch: new LineWatch(layout, { review, totals: rows.totals, isQuoteGuessed }, start.warnings),
    adviser: new SampleAdviser(layout, settings, review?.verdict ?? {}),
    decisions: () =>
      [...layout.decisions(), ...endDecisions(review ?? rows.finalReview)].sort(
        (a, b) => (a.line ?? 0) - (b.line ?? 0),
      ),
  };
}

/** Undefined where no line of the body has to be judged. */
function bodyReview({ stretch }: FileStart, table: OpenTable, rows: PlannedRows): Review | undefined {
  const fixedEnd = stretch?.knowsEnd ? (stretch.stored.tableEnd ?? {}) : undefined;
  const hasFixedLines = Boolean(fixedEnd?.footerFrom || fixedEnd?.nextTableFrom);
  if (!(needsReview(table.settings) || hasFixedLines) || (rows.finalReview && !stretch)) return undefined;
  // The sample may have shown that an unnamed last column is in use.
  const widths = { ...table.widths, least: rows.rowPlan.leastWidth };
  return reviewOf({ ...table, widths }, { stretch, fixedEnd });
}
