import type { Report } from '../core/report';
import type { LineJudge } from '../plan/body-filter';
import type { StoredPlan } from '../plan/stored-plan';
import type { TablePlan } from '../plan/table-plan';
import type { Input } from '../source/input';
import type { Tokenizer } from '../tokenizer/tokenizer';

/** Where a read stands, as plain data, for whoever cuts a file into stretches or joins those again. */
export interface ReadSummary {
  /** With the encoding and the table's end as far as they have turned out. */
  stored: StoredPlan;
  /** The line of the next record. */
  line: number;
  /** Whether the input has ended within a quoted cell. */
  endedInQuotes: boolean;
  /** Whether its last lines change how lines behind them would be read. */
  bearsOnNext: boolean;
  decoding: {
    /** What the start of the input says. */
    firstEncoding: string;
    /** The bytes at the start that were dropped as a byte-order mark. */
    markLength: number;
    /** Whether no later byte can change the encoding. */
    isSettled: boolean;
    /** Whether the text is the input's own bytes, but for the mark. */
    isVerbatim: boolean;
    /** Whether the decoder has found something that no row has got to. */
    hasUntoldFindings: boolean;
    /** Whether lines were taken for UTF-8 before another encoding was guessed. */
    hasTwoEncodings: boolean;
  };
}

export function summaryOf(
  plan: TablePlan,
  report: Report,
  { transcoder, window }: Input,
  { line, endedInQuotes }: Tokenizer,
  judge: LineJudge | undefined,
): ReadSummary {
  const { guessedEncoding, marks } = transcoder;
  const stored: StoredPlan = { ...plan.stored, encoding: guessedEncoding ?? report.encoding };
  if (stored.shape) stored.shape = { ...stored.shape };
  if (guessedEncoding) stored.isEncodingGuessed = true;
  if (judge && Object.keys(judge.verdict).length > 0) stored.tableEnd = { ...judge.verdict };
  const decoding = {
    firstEncoding: transcoder.encoding,
    markLength: transcoder.markLength,
    isSettled: transcoder.settled,
    isVerbatim: transcoder.isVerbatim,
    hasUntoldFindings: marks.notices.length > 0,
    hasTwoEncodings: marks.notices.some(({ encoding, offset }) => encoding && offset > window.asciiUntil),
  };
  return { stored, line, endedInQuotes, bearsOnNext: judge?.bearsOnNext ?? false, decoding };
}
