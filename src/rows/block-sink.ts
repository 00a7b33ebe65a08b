import type { BadRow } from '../core/errors';
import type { Transcoder } from '../encoding/transcoder';
import type { BodyFilter } from '../plan/body-filter';
import type { DecoderFindings } from '../plan/decoder-findings';
import type { TablePlan } from '../plan/table-plan';
import type { Block } from '../tokenizer/block';
import type { Tokenizer } from '../tokenizer/tokenizer';

/** A run of good rows, or one bad row. */
export type Outcome = unknown[] | BadRow;

/** What the parser knows when it stands in front of the first record below the header. */
export interface Body {
  readonly plan: TablePlan;
  readonly filter: BodyFilter;
  readonly tokenizer: Readonly<Pick<Tokenizer, 'position' | 'line' | 'usesKernel' | 'uncuttableUntil'>>;
  readonly transcoder: Readonly<Pick<Transcoder, 'bom' | 'isVerbatim'>>;
  readonly findings: DecoderFindings;
  /** The data records in front of it, which only a part of a file has. */
  readonly recordsBefore: number;
}

/** What a parser reads the body for: rows, columns, or the boundaries of records. */
export interface Consumer {
  begin(body: Body): BlockSink;
}

/** Takes the blocks of one body, in order. */
export interface BlockSink {
  /** Whether it wants no more blocks. */
  readonly isFinished: boolean;
  /** Yields each promise that has to settle before it can go on. */
  take(block: Block): Iterable<Promise<void>>;
  /** Called at the end of the input, unless it is finished. */
  end(): void;
  /** Called once the last outcomes have been delivered, for the warnings that only the end can give. */
  close?(lastLine: number): void;
  /** The rows and bad rows since the last call, also if a callback has thrown since. */
  takeOutcomes(): Outcome[];
}
