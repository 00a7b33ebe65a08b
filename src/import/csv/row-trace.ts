import { decodeUtf8 } from '#platform';
import { splitLeniently } from '../../lines/preview';
import type { Tracer } from '../../rows/assembler';
import type { Origin } from '../../rows/bad-rows';
import type { Block } from '../../tokenizer/block';
import type { Syntax } from '../../tokenizer/syntax';

/** A row's place in the file. Its text stays bytes, since hardly any row turns out to need it. */
export type Trace = Origin | { line: number; record: number; bytes: Uint8Array; start: number; end: number };

/** Remembers where rows come from until the database has judged them. */
export class RowTrace implements Tracer {
  #traces: Trace[] = [];
  #taken = 0;

  run(block: Block, from: number, to: number, number: number): void {
    if (from === to) return;
    const offset = block.startOf(from);
    const bytes = new Uint8Array(block.source.subarray(offset - block.offset, block.endOf(to - 1) - block.offset));
    for (let record = from; record < to; record++) {
      const start = block.startOf(record) - offset;
      const end = block.endOf(record) - offset;
      this.#traces.push({ line: block.lineOf(record), record: number + record - from, bytes, start, end });
    }
  }

  one(origin: Origin): void {
    this.#traces.push(origin);
  }

  /** That of the next row. */
  take(): Trace {
    const trace = this.#traces[this.#taken++];
    if (this.#taken === this.#traces.length) [this.#traces, this.#taken] = [[], 0];
    return trace;
  }
}

export function originOf(trace: Trace, syntax: Syntax, keepRaw: boolean): Origin {
  if (!('bytes' in trace)) return trace;
  const { bytes, start, end, ...place } = trace;
  const origin: Origin = { ...place, endLine: place.line + syntax.countLineBreaks(bytes, start, end) };
  const source = bytes.subarray(start, end);
  return keepRaw ? { ...origin, raw: decodeUtf8(source), cells: splitLeniently(source, syntax.grammar) } : origin;
}
