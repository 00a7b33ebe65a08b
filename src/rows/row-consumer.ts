import { Assembler, type Tracer } from './assembler';
import type { Consumer } from './block-sink';
import { GivenText } from './given-text';
import { NestingBuilder } from './nesting';
import { RowBuilder } from './row-builder';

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
      const { plan, tokenizer, transcoder } = body;
      const { settings } = plan;
      const givenText = use.text && tokenizer.usesKernel ? new GivenText(use.text, transcoder) : undefined;
      const flat = new RowBuilder(plan, settings, use.keepsRows, givenText);
      if (!settings.nested) return new Assembler(body, flat, use.tracer);
      const keys = [
        ...plan.columns.map(({ key }) => key),
        ...(settings.lineKey === undefined ? [] : [settings.lineKey]),
      ];
      return new Assembler(body, new NestingBuilder(flat, keys, settings), use.tracer);
    },
  };
}
