import type { Transcoder } from '../encoding/transcoder';
import type { LineWatch } from '../guess/line-watch';
import type { RowPlan } from '../guess/types/column-planner';
import type { ReadSettings } from '../options/read-settings';
import type { DecoderFindings } from '../plan/decoder-findings';
import { Assembler, type Outcome, type Tracer } from '../rows/assembler';
import type { BadRows } from '../rows/bad-rows';
import { GivenText } from '../rows/given-text';
import { NestingBuilder } from '../rows/nesting';
import { type Builder, RowBuilder } from '../rows/row-builder';
import type { Block } from '../tokenizer/block';
import type { Tokenizer } from '../tokenizer/tokenizer';

/** What the parser knows when it stands in front of the first record below the header. */
export interface Body {
  settings: ReadSettings;
  plan: RowPlan;
  tokenizer: Tokenizer;
  transcoder: Transcoder;
  badRows: BadRows;
  findings: DecoderFindings;
  watch: LineWatch;
  /** The data records in front of it, which only a part of a file has. */
  recordsBefore: number;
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

/** Has `builder` turn the good records into rows, or into whatever it makes of them. */
export function assembling(body: Body, builder: Builder, tracer?: Tracer): BlockSink {
  const { plan, settings, badRows, findings, watch, recordsBefore } = body;
  return new Assembler(plan, builder, settings, badRows, findings, watch, recordsBefore, tracer);
}

export interface RowUse {
  /** Whether the caller keeps all rows, so that equal cells had better share a string. */
  keepsRows?: boolean;
  /** The whole input, if it is one string. */
  text?: string;
  tracer?: Tracer;
}

/** Makes rows. `use` is not looked at before the body begins. */
export function rowConsumer(use: RowUse = {}): Consumer {
  return {
    begin(body) {
      const { plan, settings, tokenizer, transcoder } = body;
      const givenText = use.text && tokenizer.usesKernel ? new GivenText(use.text, transcoder) : undefined;
      const flat = new RowBuilder(plan, settings, use.keepsRows, givenText);
      if (!settings.nested) return assembling(body, flat, use.tracer);
      const keys = [
        ...plan.columns.map(({ key }) => key),
        ...(settings.lineKey === undefined ? [] : [settings.lineKey]),
      ];
      return assembling(body, new NestingBuilder(flat, keys, settings), use.tracer);
    },
  };
}
