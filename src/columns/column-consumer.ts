import { Assembler } from '../rows/assembler';
import type { BlockSink, Body, Consumer } from '../rows/block-sink';
import { ColumnBuilder } from './column-builder';
import type { Draft } from './spelling';

/** Room beyond the estimate, and the least by which a buffer grows when that proves too low. */
const MARGIN = 1.15;

/** Has a parser fill columns in place of rows. */
export class ColumnConsumer implements Consumer {
  readonly #sizeOf: () => number | undefined;
  #builder: ColumnBuilder | undefined;

  /** `sizeOf` gives the bytes of input that the columns should have room for. */
  constructor(sizeOf: () => number | undefined) {
    this.#sizeOf = sizeOf;
  }

  get drafts(): Draft[] {
    return this.#builder?.drafts ?? [];
  }

  begin(body: Body): BlockSink {
    const { plan } = body;
    const { settings } = plan;
    this.#builder = new ColumnBuilder(plan, settings, (bytes) => {
      // Unpacked or transcoded input outgrows its size.
      const size = settings.limit === Infinity ? (this.#sizeOf() ?? 0) : 0;
      return size >= bytes ? (MARGIN * size) / bytes : 2;
    });
    return new Assembler(body, this.#builder);
  }
}
