// Reads ahead through the sample of an open table, to settle its columns.
import { hooksOf } from '../options/schema-protocol';
import { keysOf, widthNamedIn } from '../plan/columns/column-choice';
import type { RowPlan } from '../plan/columns/row-plan';
import { SampledRecords } from '../plan/sampled-records';
import type { Supply, Waiting } from '../plan/supply';
import { dominantWidth } from './lines/line';
import type { Review } from './lines/review';
import { needsReview, reviewOf } from './reviewing';
import type { OpenTable } from './table-opener';
import { rowsByOptions, rowsBySchema } from './types/column-planner';
import { compareOrders } from './types/date-tally';
import { markHints } from './types/mark-hints';
import type { ReadContext } from './types/pending-column';
import type { PlanningHooks, TotalsRefusal } from './types/schema-hooks';
import { Survey } from './types/survey';

export interface PlannedRows {
  rowPlan: RowPlan;
  totals: TotalsRefusal | undefined;
  /** Set where the sample was the whole input and had nothing but rows, so that no line needs another look. */
  finalReview: Review | undefined;
}

interface Surveyed {
  /** The number of the header's columns up to the last that has a value. */
  filledWidth: number;
  sampledLines: number;
  finalReview: Review | undefined;
}

const UNSURVEYED: Surveyed = { filledWidth: 0, sampledLines: 0, finalReview: undefined };

export function* planRows(table: OpenTable, context: ReadContext, supply: Supply): Waiting<PlannedRows> {
  const { header, names, widths, outline, layout, settings } = table;
  const hooks = hooksOf<PlanningHooks>(settings.schema);
  const keys = keysOf(names, hooks ? 0 : keptWidth(table), header.line, settings, context.warnings);
  if (hooks) keys.require(settings.required ?? []);
  const binding = hooks?.bind(names, keys.keys, header.line, context);
  const rows = binding ? rowsBySchema(binding, context) : rowsByOptions(keys, context);

  const pending = [...rows.columns.keys()];
  const needsSample = widths.named < widths.header || pending.some(({ tally }) => tally);
  const surveyed = needsSample ? yield* runSurvey(new Survey(rows.columns, settings), table, supply) : UNSURVEYED;
  compareOrders(pending.flatMap(({ tally }) => tally?.dates ?? []));
  const hints = markHints(pending, layout.grammar.delimiter, context, surveyed.sampledLines);
  const width =
    settings.header === false
      ? Math.min(dominantWidth(outline.lines), widths.header)
      : Math.max(widths.named, surveyed.filledWidth);
  const rowPlan = rows.settle({ names, keys, widths, width }, hints);
  return { rowPlan, totals: binding?.totals, finalReview: surveyed.finalReview };
}

/** Under `extraCells: 'keep'`: how far the sample's rows go, or the columns that options name by their place. */
function keptWidth({ outline, settings }: OpenTable): number {
  if (settings.extraCells !== 'keep' || settings.header === false) return 0;
  return outline.lines.reduce((most, line) => Math.max(most, line.filledWidth), widthNamedIn(settings));
}

/** Lines that may be no data spoil no type, whatever becomes of them, so a first pass leaves them out. */
function* runSurvey(survey: Survey, table: OpenTable, supply: Supply): Waiting<Surveyed> {
  const { outline, settings, widths, tokenizer } = table;
  const unjoined = outline.headerRows > outline.shape.headerRows ? outline.lines[outline.headerRows - 1] : undefined;
  const lastDoubted = outline.oddFirstRow ?? unjoined;
  const firstLine = lastDoubted ? lastDoubted.number + 1 : 0;
  const review = needsReview(settings)
    ? reviewOf(table, {
        skipFooter: settings.skipFooter ?? 'auto',
        repeatedHeaders: 'skip',
        table: 1,
        takesOddRowsForFooter: true,
      })
    : undefined;
  const sure = new SampledRecords(settings, widths, tokenizer, firstLine);
  yield* sure.read(supply, review, survey.add);

  let { filledWidth } = sure;
  if (lastDoubted || Object.keys(review?.end ?? {}).length > 0) {
    survey.reopen();
    const delivered = new SampledRecords(settings, widths, tokenizer);
    yield* delivered.read(supply, review && reviewOf(table, { repeatedHeaders: 'skip' }), survey.add);
    filledWidth = Math.max(filledWidth, delivered.filledWidth);
  }
  return { filledWidth, sampledLines: sure.lastLine, finalReview: review?.foundNothing ? review : undefined };
}
