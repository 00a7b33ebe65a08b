import type { Writable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { createEncoder, type Encoder } from '../../encoding/encoders';
import type { WriteSettings } from '../../options/write-settings';
import { CHUNK_SIZE, RowWriter } from '../../write/row-writer';
import { takeChunk } from '../../write/write';
import type { Output } from './output';

export class StreamOutput implements Output {
  readonly writer: RowWriter;
  readonly chunkSize = CHUNK_SIZE;
  readonly isLive = true;

  readonly #encoder: Encoder;
  readonly #stream: Writable;
  /** The process's own streams are neither ended nor destroyed. */
  readonly #isOurs: boolean;
  readonly #finished: Promise<void>;
  #interrupt: ((error: unknown) => void) | undefined;
  #failure: { error: unknown } | undefined;
  #bytes = 0;

  constructor(stream: Writable, settings: WriteSettings) {
    this.writer = new RowWriter(settings);
    this.#encoder = createEncoder(settings.encoding);
    this.#stream = stream;
    this.#isOurs = stream !== process.stdout && stream !== process.stderr;
    this.#finished = this.#isOurs ? finished(stream, { readable: false }) : Promise.resolve();
    // A response whose client has gone never calls back a write.
    this.#finished.catch((error) => {
      this.#failure = { error };
      this.#interrupt?.(error);
    });
  }

  flush(): Promise<void> {
    return new Promise((resolve, reject) => {
      if (this.#failure) throw this.#failure.error;
      if (this.writer.size === 0) return resolve();
      const chunk = takeChunk(this.writer, this.#encoder);
      this.#bytes += chunk.length;
      this.#interrupt = reject;
      this.#stream.write(chunk, (error) => (error ? reject(error) : resolve()));
    });
  }

  async commit(): Promise<number> {
    if (this.#isOurs) this.#stream.end();
    await this.#finished;
    return this.#bytes;
  }

  /** Destroyed and not ended, so that whoever reads it cannot take a part for the whole. */
  async discard(reason: unknown): Promise<void> {
    if (this.#isOurs) this.#stream.destroy(reason instanceof Error ? reason : undefined);
  }
}
