import { Transform, type TransformCallback } from 'node:stream';
import { setImmediate } from 'node:timers';
import { createEncoder, type Encoder } from '../../encoding/encoders';
import type { WriteOptions } from '../../options/write-options';
import { writeSettings } from '../../options/write-settings';
import { CHUNK_SIZE, RowWriter } from '../../write/row-writer';
import { takeChunk } from '../../write/write';
import { destroyOnAbort } from './destroy-on-abort';

/** A Node stream: rows in, bytes out. */
export function createStringifyStream(options?: WriteOptions): Transform {
  return new StringifyTransform(options);
}

class StringifyTransform extends Transform {
  readonly #encoder: Encoder;
  readonly #writer: RowWriter;
  #idleFlush: NodeJS.Immediate | undefined;

  constructor(options: WriteOptions | undefined) {
    const settings = writeSettings(options);
    super({ writableObjectMode: true });
    this.#writer = new RowWriter(settings);
    this.#encoder = createEncoder(settings.encoding);
    destroyOnAbort(this, settings.signal);
  }

  override _transform(row: unknown, _encoding: string, done: TransformCallback): void {
    try {
      this.#writer.add(row);
    } catch (error) {
      done(error as Error);
      return;
    }
    if (this.#writer.out.length >= CHUNK_SIZE) this.#send();
    // A source that pauses must not keep its last rows waiting for a full chunk. While the reader lags they
    // wait, because Transform holds back the writer only for what is pushed during a write.
    else this.#idleFlush ??= setImmediate(() => this.#sendIfWanted());
    done();
  }

  override _read(size: number): void {
    this.#idleFlush ??= setImmediate(() => this.#sendIfWanted());
    super._read(size);
  }

  override _flush(done: TransformCallback): void {
    try {
      this.#writer.end();
    } catch (error) {
      done(error as Error);
      return;
    }
    this.#send();
    done();
  }

  #sendIfWanted(): void {
    this.#idleFlush = undefined;
    if (this.readableLength < this.readableHighWaterMark) this.#send();
  }

  #send(): void {
    if (this.#writer.size > 0 && !this.destroyed) this.push(takeChunk(this.#writer, this.#encoder));
  }
}
