import { createInflater } from '#platform';
import { CsvError, messageOf } from '../core/errors';
import type { Inflater } from '../platform/platform';
import type { ChunkReader } from './chunks';

/** Packed bytes given to the inflater at once. Deflate can grow them a thousandfold. */
const PIECE_SIZE = 32 * 1024;

/**
 * Unpacks a gzip source as its output is asked for, and at most one piece ahead. All that was unpacked before a
 * failure is given out before that is thrown.
 */
export class Unpacker {
  packedBytes = 0;

  readonly #source: ChunkReader;
  readonly #output: Uint8Array[] = [];
  readonly #inflater: Promise<Inflater>;
  /** What is left of the source's chunk. */
  #rest: Uint8Array;
  #step: Promise<void> | undefined;
  #failure: { error: unknown } | undefined;
  #isEnded = false;
  #wake: (() => void) | undefined;

  constructor(first: Uint8Array, source: ChunkReader) {
    this.#source = source;
    this.#rest = first;
    this.#inflater = createInflater((bytes) => {
      this.#output.push(bytes);
      this.#wake?.();
    });
  }

  async next(): Promise<Uint8Array | undefined> {
    while (this.#output.length === 0) {
      if (this.#failure) throw this.#failure.error;
      if (this.#isEnded) return undefined;
      this.#advance();
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
    // The next piece is unpacked while this one is parsed.
    if (this.#output.length === 1 && this.#rest.length > 0) this.#advance();
    return this.#output.shift();
  }

  close(): void {
    this.#isEnded = true;
    this.#inflater.then((inflater) => inflater.close()).catch(() => {});
    this.#wake?.();
  }

  #advance(): void {
    if (this.#failure || this.#isEnded) return;
    this.#step ??= this.#unpackPiece()
      .catch((error) => {
        this.#failure = { error };
      })
      .then(() => {
        this.#step = undefined;
        this.#wake?.();
      });
  }

  async #unpackPiece(): Promise<void> {
    const inflater = await this.#inflater;
    const piece = await this.#nextPiece();
    try {
      await (piece ? inflater.write(piece) : inflater.end());
    } catch (cause) {
      const reason = messageOf(cause).replace(/\.$/, '');
      const message = `The gzip data is damaged or cut short${reason && ` (${reason})`}. Get the file again.`;
      throw new CsvError('invalid-input', message, { cause, reason: 'The packed file is damaged or incomplete.' });
    }
    this.#isEnded ||= !piece;
  }

  async #nextPiece(): Promise<Uint8Array | undefined> {
    while (this.#rest.length === 0) {
      const chunk = await this.#source.next();
      if (chunk === undefined) return undefined;
      if (typeof chunk === 'string') throw new CsvError('invalid-input', 'A gzip source must give bytes, not strings.');
      this.#rest = chunk;
    }
    const piece = this.#rest.subarray(0, PIECE_SIZE);
    this.#rest = this.#rest.subarray(piece.length);
    this.packedBytes += piece.length;
    return piece;
  }
}
