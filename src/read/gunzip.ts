import { platform } from '#platform';
import { concat, startsWith } from '../core/bytes';
import { CsvError, messageOf } from '../core/errors';
import { GZIP_SIGNATURE } from '../encoding/signatures';
import type { Chunk } from './intake';
import { type ChunkReader, iterableReader } from './source';

/** Packed bytes given to the unpacker at once. Deflate can grow them a thousandfold. */
const PIECE_SIZE = 16 * 1024;

/** Passes chunks through, or unpacks them if the first bytes are gzip's. */
export class Gunzip implements ChunkReader {
  /** Packed bytes taken so far; undefined unless the source is gzip. */
  packedBytes: number | undefined;

  readonly #source: ChunkReader;
  #unpacked: ChunkReader | undefined;
  #started = false;
  #sourceFailure: { error: unknown } | undefined;

  constructor(source: ChunkReader) {
    this.#source = source;
  }

  get size(): number | undefined {
    return this.#source.size;
  }

  next(): Promise<Chunk | undefined> {
    if (this.#unpacked) return this.#nextUnpacked(this.#unpacked);
    return this.#started ? this.#source.next() : this.#first();
  }

  async close(reason?: unknown): Promise<void> {
    this.#unpacked?.close(reason).catch(() => {});
    await this.#source.close(reason);
  }

  async #first(): Promise<Chunk | undefined> {
    this.#started = true;
    let chunk = await this.#source.next();
    while (chunk?.length === 0) chunk = await this.#source.next();
    while (typeof chunk === 'object' && chunk.length === 1 && chunk[0] === GZIP_SIGNATURE[0]) {
      const lone = Uint8Array.of(chunk[0]);
      const more = await this.#source.next();
      if (more === undefined) return lone;
      if (typeof more === 'string') return `\x1f${more}`;
      chunk = concat([lone, more]);
    }
    if (typeof chunk !== 'object' || !startsWith(chunk, GZIP_SIGNATURE)) return chunk;
    this.packedBytes = 0;
    this.#unpacked = iterableReader(this.#pieces(chunk).pipeThrough(platform.createGunzip()));
    return this.next();
  }

  #pieces(first: Uint8Array): ReadableStream<Uint8Array> {
    let rest = first;
    const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
      try {
        while (rest.length === 0) {
          const chunk = await this.#source.next();
          if (chunk === undefined) return controller.close();
          if (typeof chunk === 'string')
            throw new CsvError('invalid-input', 'A gzip source must give bytes, not strings.');
          rest = chunk;
        }
      } catch (error) {
        this.#sourceFailure = { error };
        throw error;
      }
      // A copy, because the source may reuse its buffer.
      const piece = new Uint8Array(rest.subarray(0, PIECE_SIZE));
      rest = rest.subarray(piece.length);
      this.packedBytes = (this.packedBytes ?? 0) + piece.length;
      controller.enqueue(piece);
    };
    return new ReadableStream({ pull }, { highWaterMark: 0 });
  }

  async #nextUnpacked(unpacked: ChunkReader): Promise<Chunk | undefined> {
    try {
      return await unpacked.next();
    } catch (cause) {
      if (this.#sourceFailure) throw this.#sourceFailure.error;
      throw new CsvError('invalid-input', `The gzip data is damaged or cut short: ${messageOf(cause)}.`, { cause });
    }
  }
}
