import { ByteWindow } from '../core/byte-window';
import { isContinuationByte } from '../core/bytes';
import type { Report } from '../core/report';
import type { Warnings } from '../core/warnings';
import { type Decoding, Transcoder } from '../encoding/transcoder';
import type { ReadSettings } from '../options/read-settings';
import { DecoderFindings } from '../plan/decoder-findings';
import { NEEDS_INPUT, type Supply, type Waiting } from '../plan/supply';
import { BLOCK_SIZE } from '../tokenizer/layout';
import type { Chunk } from './chunks';

/** Holds the source's current chunk, and decodes it into a window piece by piece, so that a huge one costs no memory. */
export class Input implements Supply {
  readonly window = new ByteWindow();
  readonly transcoder: Transcoder;
  readonly findings: DecoderFindings;

  readonly #report: Report;
  #chunk: Chunk = '';
  #taken = 0;
  #countsBytes = true;
  #state: 'open' | 'ending' | 'ended' = 'open';
  #failure: { error: unknown } | undefined;

  constructor(settings: ReadSettings, decoding: Decoding, report: Report, warnings: Warnings) {
    this.transcoder = new Transcoder(this.window, settings, decoding);
    const mayGuess = settings.encoding !== undefined && decoding.createDetector !== undefined;
    this.findings = new DecoderFindings(this.transcoder.marks, report, warnings, mayGuess);
    this.#report = report;
  }

  /**
   * Call only when `fill` has asked for input. Undefined is the end of the input. `packedBytes` is how much of a packed
   * source has been taken, which the report then counts in place of these bytes.
   */
  push(chunk: Chunk | undefined, packedBytes?: number): void {
    this.#countsBytes = packedBytes === undefined;
    if (packedBytes !== undefined) this.#report.bytes = packedBytes;
    if (chunk === undefined) this.#state = 'ending';
    else [this.#chunk, this.#taken] = [chunk, 0];
  }

  /** The source has failed. Call only when `fill` has asked for input. */
  fail(error: unknown): void {
    this.#failure = { error };
    this.transcoder.breakOff();
  }

  get hasFailed(): boolean {
    return this.#failure !== undefined;
  }

  *fill(): Waiting<boolean> {
    if (this.window.closed) return false;
    if (this.#failure) throw this.#failure.error;
    while (!this.feed() && !this.#failure) yield NEEDS_INPUT;
    return true;
  }

  dropBefore(position: number): void {
    this.window.keepFrom = position;
    this.transcoder.marks.takeInvalid(0, position);
  }

  /** Decodes one piece, and with the last one ends the input. False if there is neither. */
  feed(): boolean {
    const chunk = this.#chunk;
    const start = this.#taken;
    if (start < chunk.length) {
      this.#taken = endOfPiece(chunk, start);
      const piece = typeof chunk === 'string' ? chunk.slice(start, this.#taken) : chunk.subarray(start, this.#taken);
      const size = this.transcoder.write(piece);
      if (this.#countsBytes) this.#report.bytes += size;
    }
    if (this.#taken < chunk.length || this.#state !== 'ending') return this.#taken > start;
    this.#state = 'ended';
    this.transcoder.end();
    return true;
  }
}

/** A piece ends with a character, since one that is cut in two would cost a copy of the next piece. */
function endOfPiece(chunk: Chunk, start: number): number {
  let end = Math.min(start + BLOCK_SIZE, chunk.length);
  if (typeof chunk === 'string') return (chunk.codePointAt(end - 1) ?? 0) > 0xffff ? end + 1 : end;
  for (let i = 0; i < 3 && end < chunk.length && isContinuationByte(chunk[end]); i++) end++;
  return end;
}
