import type { Unawaited } from '../../core/promises';
import type { Warnings } from '../../core/warnings';
import type { ReadSettings } from '../../options/read-settings';
import type { Reading } from '../../plan/columns/column';
import type { DateRules } from '../../values/dates/date-rules';
import type { MarkHints } from './number-tally';
import type { ColumnTally } from './tally';

/** What every column of a read shares. */
export interface ReadContext {
  readonly settings: ReadSettings;
  readonly warnings: Warnings;
  readonly dates: DateRules;
  /** For the promises of listeners, where the read can wait for them. */
  readonly unawaited?: Unawaited;
}

/** What the sample as a whole tells each column. */
export interface SampleHints extends MarkHints {
  /** Up to this line, a cell that does not fit its inferred column was left out of the sample, as maybe no data. */
  sampledLines: number;
}

/** A column whose reading is settled once the sample has been counted into its tally. */
export interface PendingColumn {
  key: string;
  index: number;
  tally: ColumnTally | undefined;
  /** Whether one cell of another kind makes the column text, so that counting can stop early. */
  isInferred: boolean;
  settle(hints: SampleHints): Reading;
}
