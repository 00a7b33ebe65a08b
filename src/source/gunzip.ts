import { concat, startsWith } from '../core/bytes';
import { GZIP_SIGNATURE } from '../encoding/signatures';
import type { Chunk, ChunkReader } from './chunks';
import { Unpacker } from './unpacker';

/** Passes chunks through, or unpacks them if the first bytes are gzip's. */
export class Gunzip implements ChunkReader {
  readonly #source: ChunkReader;
  #unpacker: Unpacker | undefined;
  #started = false;

  constructor(source: ChunkReader) {
    this.#source = source;
  }

  get size(): number | undefined {
    return this.#source.size;
  }

  /** Packed bytes taken so far; undefined unless the source is gzip. */
  get packedBytes(): number | undefined {
    return this.#unpacker?.packedBytes;
  }

  next(): Promise<Chunk | undefined> {
    if (this.#unpacker) return this.#unpacker.next();
    return this.#started ? this.#source.next() : this.#first();
  }

  async close(reason?: unknown): Promise<void> {
    this.#unpacker?.close();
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
    this.#unpacker = new Unpacker(chunk, this.#source);
    return this.next();
  }
}
