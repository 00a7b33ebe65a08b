import type { Origin } from '../../core/errors';
import type { Block } from '../../tokenizer/block';
import type { Failure } from './column';

/** What the assembler lets a gatherer do. */
export interface RowOutlet {
  /** The plan's row for the record in hand; undefined if a cell failed, which has then made a bad row. */
  build(): Record<string, unknown> | undefined;
  /** The record in hand, in a form that outlives its block. */
  origin(): Origin;
  /** `origin` is for a row that is not of the record in hand. */
  emit(row: unknown, origin?: Origin): void;
  reject(origin: Origin, failures: readonly Failure[]): void;
}

/** Stands between records and rows where the two do not simply pair up: it may check, change, drop or merge them. */
export interface Gatherer {
  /** Gets each record of the right width. The read waits for a promise. */
  add(block: Block, record: number, outlet: RowOutlet): Promise<void> | undefined;
  /** A record was bad before it could be added. */
  interrupt?(outlet: RowOutlet): void;
  end?(outlet: RowOutlet): void;
  /** Throws if it cannot work on a part of a file. */
  checkPart?(): void;
}
