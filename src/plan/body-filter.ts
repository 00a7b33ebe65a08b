// What the engine asks about the lines below the header. It has no rule of its own about totals, notes or tables.
import type { Fix } from '../core/fix';
import type { Block } from '../tokenizer/block';
import type { Invalid } from './columns/column';
import type { TableEnd } from './stored-plan';

/** Without a member, the engine takes every record as a row, and gives its own plain advice. */
export interface BodyFilter {
  readonly judge?: LineJudge | undefined;
  readonly watch?: RowWatch;
  readonly adviser?: Adviser;
  /** The guesses so far, in the order of their lines. */
  readonly decisions?: () => Decision[];
}

/** Says which lines are left out. It gets each block, and while it `isUndecided`, the records that follow too. */
export interface LineJudge {
  /** Complete for the lines that are no longer undecided. */
  readonly verdict: Readonly<TableEnd>;
  /** The lines that spell the header again and are to be left out, in order. The engine takes them off the list. */
  readonly repeats: number[];
  /** Whether it has met something that changes how the lines behind the end of the input would be read. */
  readonly bearsOnNext: boolean;
  /** The block may start with records that it has seen. */
  look(block: Block): void;
  /** Whether what becomes of a line up to the `last` depends on lines that it has not seen. */
  isUndecided(last: number): boolean;
  /** No record follows. Unless the input `isWhole`, the source has failed: the table has not ended, and has no footer. */
  finish(isWhole: boolean): void;
}

/** Is told of records as the rows get to them, so that a read which ends early gives no warning from further on. */
export interface RowWatch {
  /** Called once for each block, before `nextStop`. */
  prepare(block: Block): void;
  /** The first record from `from` on that has to go through `pass`, else the record count. */
  nextStop(block: Block, from: number): number;
  /** Returns what is wrong with the record, if it is to be a bad row. */
  pass(block: Block, record: number): Invalid | undefined;
  /** Under `missingCells: 'auto'`: whether a record that lacks cells may be filled. */
  mayFill(block: Block, record: number): boolean;
  /** Called at the end of the table. */
  close(lastBadLine: number): void;
}

export interface Advice {
  finding?: string;
  advice: string;
  fixes: (Fix | false)[];
}

/** Knows the file well enough to say what really settles a bad row. */
export interface Adviser {
  /** For a record that has other than the `expected` number of cells. `raw` is its text, if that may be shown. */
  onWidth(block: Block, record: number, expected: number, raw: string | undefined): Advice;
  /** For a bad row whose line is no row of this table at all; undefined for any other. */
  onPlace(line: number): (Advice & { reason: string }) | undefined;
}

/** One decision of a planner, for `rowmill inspect --why`. */
export interface Decision {
  /** Absent where it is about the whole file. */
  line?: number;
  /** What was decided, in a few words. */
  outcome: string;
  /** The id of the rule that has decided, and what that has seen. */
  rule: string;
  why: string;
}
