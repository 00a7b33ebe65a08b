import { type Readable, Transform } from 'node:stream';
import { CsvError } from '../../core/errors';
import type { Report } from '../../core/report';
import { LATE_GUESSING } from '../../full/late-guessing';
import type { ReadOptions } from '../../options/read-options';
import { RowFeed } from '../../read/row-feed';
import { Handoff } from '../../source/handoff';
import { destroyOnAbort } from './destroy-on-abort';

/** A Node stream: bytes in, rows out. */
export function createParseStream(options?: ReadOptions): Transform & { readonly report: Report } {
  return new ParseTransform(options);
}

// Transform's own pairing of writes and reads would push all rows of a chunk at once, however large,
// so both sides are implemented here, as on a Duplex.
class ParseTransform extends Transform {
  readonly report: Report;
  readonly #feed: RowFeed;
  readonly #handoff: Handoff;
  #rows: unknown[] = [];
  #taken = 0;
  #isFetching = false;
  #source: Readable | undefined;
  /** An error that waits until the rows before it have been read: destroying the stream drops them. */
  #error: Error | undefined;

  constructor(options: ReadOptions | undefined) {
    super({ readableObjectMode: true, decodeStrings: false });
    this.#handoff = new Handoff((reason) => reason === undefined && this.#stopSource());
    this.#feed = new RowFeed(LATE_GUESSING, this.#handoff, options);
    this.report = this.#feed.report;
    this.on('pipe', (source) => {
      this.#source = source;
    });
    destroyOnAbort(this, options?.signal);
  }

  override _write(chunk: Uint8Array | string, encoding: BufferEncoding, done: () => void): void {
    const isEncoded = typeof chunk === 'string' && !/^utf-?8$/i.test(encoding);
    this.#handoff.write(isEncoded ? Buffer.from(chunk, encoding) : chunk, done);
    this._read();
  }

  override _final(done: () => void): void {
    this.#handoff.end();
    done();
    this._read();
  }

  /** Calling back would end the rows, which #receive does once they have all been pushed. */
  override _flush(): void {}

  override _read(): void {
    while (this.#taken < this.#rows.length) if (!this.push(this.#rows[this.#taken++])) return;
    if (this.#isFetching) return;
    this.#isFetching = true;
    this.#feed.next().then(
      (rows) => this.#receive(rows),
      (error) => {
        this.#error = error;
        if (this.readableLength === 0) this.destroy(error);
      },
    );
  }

  override read(size?: number): unknown {
    const row = super.read(size);
    if (this.#error && this.readableLength === 0) this.destroy(this.#error);
    return row;
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.#feed.close(error ?? 'destroyed').then(() => done(error));
  }

  #receive(rows: unknown[] | undefined): void {
    if (this.destroyed) return;
    if (!rows) {
      this.push(null);
      return;
    }
    if (this.#feed.settings.schema && rows.includes(null)) {
      this.destroy(
        new CsvError('invalid-value', 'The schema gave null for a row, which would end a Node stream. Use read.'),
      );
      return;
    }
    this.#rows = rows;
    this.#taken = 0;
    this.#isFetching = false;
    try {
      this._read();
    } catch (error) {
      this.destroy(error as Error);
    }
  }

  /**
   * At `limit`. Destroying a source alone would fail its pipeline, so it is first made to end. One with a
   * writable side, a socket or a second reader has others depending on it, and its remaining bytes are discarded instead.
   */
  #stopSource(): void {
    const source = this.#source;
    if (!source || source.readableEnded || 'writable' in source || 'socket' in source) return;
    if (source.listenerCount('data') > 1) return;
    source.emit('end');
    source.destroy();
  }
}
