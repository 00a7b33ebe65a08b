import { decodeUtf8 } from '#platform';
import type { Origin } from '../../core/errors';
import type { Tracer } from '../../rows/assembler';
import type { Block } from '../../tokenizer/block';
import { splitLeniently } from '../../tokenizer/scan-bytes';
import type { Syntax } from '../../tokenizer/syntax';

/** Records that follow each other. Their text stays bytes, since hardly any row turns out to need it. */
interface Run {
  /** The numbers of its first line and its first record. */
  line: number;
  record: number;
  bytes: Uint8Array;
  /** For each record: its start, its end and its line, all counted from the run's. */
  places: Int32Array;
}

const PLACE_FIELDS = 3;

/** A row's place in the file. */
export type Trace = Origin | { line: number; run: Run; index: number };

/** Remembers where rows come from until the database has judged them. */
export class RowTrace implements Tracer {
  #parts: (Origin | { run: Run; from: number; to: number })[] = [];
  #taken = 0;

  run(block: Block, from: number, to: number, number: number): void {
    if (from === to) return;
    const [offset, line] = [block.startOf(from), block.lineOf(from)];
    const bytes = new Uint8Array(block.source.subarray(offset - block.offset, block.endOf(to - 1) - block.offset));
    const places = new Int32Array(PLACE_FIELDS * (to - from));
    for (let record = from, at = 0; record < to; record++) {
      places[at++] = block.startOf(record) - offset;
      places[at++] = block.endOf(record) - offset;
      places[at++] = block.lineOf(record) - line;
    }
    this.#parts.push({ run: { line, record: number, bytes, places }, from: 0, to: to - from });
  }

  one(trace: Trace): void {
    const last = this.#parts.at(-1);
    if (!('run' in trace)) this.#parts.push(trace);
    else if (last && 'run' in last && last.run === trace.run && last.to === trace.index) last.to++;
    else this.#parts.push({ run: trace.run, from: trace.index, to: trace.index + 1 });
  }

  /** That of the next row. */
  take(): Trace {
    const part = this.#parts[this.#taken];
    const isLastOfPart = !('run' in part) || part.from + 1 === part.to;
    if (isLastOfPart && ++this.#taken === this.#parts.length) [this.#parts, this.#taken] = [[], 0];
    if (!('run' in part)) return part;
    const { run } = part;
    const index = part.from++;
    return { line: run.line + run.places[PLACE_FIELDS * index + 2], run, index };
  }
}

export function originOf(trace: Trace, syntax: Syntax, keepRaw: boolean): Origin {
  if (!('run' in trace)) return trace;
  const { line, run, index } = trace;
  const [start, end] = [run.places[PLACE_FIELDS * index], run.places[PLACE_FIELDS * index + 1]];
  const endLine = line + syntax.countLineBreaks(run.bytes, start, end);
  const origin: Origin = { line, record: run.record + index, endLine };
  const source = run.bytes.subarray(start, end);
  return keepRaw ? { ...origin, raw: decodeUtf8(source), cells: splitLeniently(source, syntax.grammar) } : origin;
}
