import type { ReadContext } from '../plan/columns/column';
import { type Supply, TableReader } from '../plan/look-ahead';
import type { Tokenizer } from '../tokenizer/tokenizer';
import type { Review } from './lines/review';
import { needsReview, reviewOf } from './reviewing';
import type { OpenTable } from './table-opener';
import { Planner, type RowPlan } from './types/column-planner';
import { Survey } from './types/survey';

/**
 * Reads ahead through the sample to settle the columns. Lines that may be no data spoil no type, whatever becomes of
 * them. `isAllRows` says that the sample was the whole input, and had no such line.
 */
export function* planRows<Step>(
  table: OpenTable,
  context: ReadContext,
  supply: Supply<Step>,
): Generator<Step, { plan: RowPlan; isAllRows: boolean }, void> {
  const { header, layout, outline, settings, tokenizer } = table;
  const planner = new Planner(header, layout, context);
  if (!planner.needsSample) return { plan: planner.finish(0), isAllRows: false };

  const isHeader = outline.headerRows > outline.shape.headerRows;
  const survey = new Survey(
    planner,
    settings,
    tokenizer.position,
    isHeader ? outline.lines[outline.headerRows - 1].line + 1 : 0,
  );
  const review = needsReview(settings)
    ? reviewOf(table, { skipFooter: settings.skipFooter ?? 'auto', repeatedHeaders: 'skip', table: 1 })
    : undefined;
  const isCutShort = yield* runSurvey(survey, tokenizer.fork(), review, supply);
  context.sampledLines = isCutShort ? survey.lastLine : Infinity;

  const hasDoubtedLines = isHeader || Object.keys(review?.end ?? {}).length > 0;
  if (hasDoubtedLines) {
    survey.reopen();
    yield* runSurvey(survey, tokenizer.fork(), review && reviewOf(table, { repeatedHeaders: 'skip' }), supply);
  }
  return { plan: planner.finish(survey.filledWidth), isAllRows: review?.foundNothing ?? false };
}

/** Returns whether the sample has ended before the table. */
function* runSurvey<Step>(
  survey: Survey,
  ahead: Tokenizer,
  review: Review | undefined,
  supply: Supply<Step>,
): Generator<Step, boolean, void> {
  const reader = review && new TableReader(review, ahead, supply);
  while (!survey.isFull && ahead.position < survey.end && !review?.isOver) {
    let block = ahead.nextBlock();
    if (block) {
      block.decode();
      if (reader) block = yield* reader.settle(block);
      survey.add(block);
      block.release();
    } else if (ahead.position >= survey.end || supply.hasFailed()) break;
    else if (!(yield* supply.fill())) {
      review?.finish(true);
      break;
    }
  }
  return survey.isFull || ahead.position >= survey.end;
}
