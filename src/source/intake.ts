import { platform } from '#platform';
import { isContinuationByte } from '../core/bytes';
import type { Report } from '../core/report';
import type { Transcoder } from '../encoding/transcoder';
import { BLOCK_SIZE } from '../tokenizer/layout';

export type Chunk = Uint8Array | string;

/** Holds the source's current chunk, and passes it on in pieces, so that a huge one costs no memory. */
export class Intake {
  /** Switched off by a caller that counts the source's bytes itself, before unpacking them. */
  countsBytes = true;
  failure: { error: unknown } | undefined;

  readonly #transcoder: Transcoder;
  readonly #report: Report;
  #chunk: Chunk = '';
  #taken = 0;
  #state: 'open' | 'ending' | 'ended' = 'open';

  constructor(transcoder: Transcoder, report: Report) {
    this.#transcoder = transcoder;
    this.#report = report;
  }

  /** Call only when the parser needs input. */
  push(chunk: Chunk): void {
    this.#chunk = chunk;
    this.#taken = 0;
  }

  /** No chunk will follow the current one. */
  end(): void {
    this.#state = 'ending';
  }

  /** The source has failed. Call only when the parser needs input. */
  fail(error: unknown): void {
    this.failure = { error };
    this.#transcoder.breakOff();
  }

  /** Passes on one piece, and with the last one the end of the input. False if there is neither. */
  feed(): boolean {
    const chunk = this.#chunk;
    const start = this.#taken;
    if (start < chunk.length) {
      this.#taken = Math.min(start + BLOCK_SIZE, chunk.length);
      if (typeof chunk === 'string' && (chunk.codePointAt(this.#taken - 1) ?? 0) > 0xffff) this.#taken++;
      // A character that is cut in two would cost a copy of the next piece.
      else if (typeof chunk !== 'string')
        for (let i = 0; i < 3 && this.#taken < chunk.length && isContinuationByte(chunk[this.#taken]); i++)
          this.#taken++;
      const piece = typeof chunk === 'string' ? chunk.slice(start, this.#taken) : chunk.subarray(start, this.#taken);
      const size = this.#transcoder.write(piece);
      if (this.countsBytes) this.#report.bytes += size;
    }
    if (this.#taken < chunk.length || this.#state !== 'ending') return this.#taken > start;
    this.#state = 'ended';
    this.#transcoder.end();
    return true;
  }
}

export function byteLength(chunk: Chunk): number {
  return typeof chunk === 'string' ? platform.utf8Length(chunk) : chunk.length;
}
