// The one shape that every source is brought to.
import { platform } from '#platform';
import { asBytes } from '../core/bytes';
import { Cursor } from '../core/cursor';
import { CsvError } from '../core/errors';
import { showValue } from '../core/show';
import type { ReadOptions } from '../options/read-options';
import type { Stretch } from '../plan/stored-plan';

export type Chunk = Uint8Array | string;

/** A stretch of a file between record boundaries. Its source gives the file from the start until `enter` is called. */
export interface FileRange extends Omit<Stretch, 'isQuoteGuessed'> {
  /** The numbers of its first line and its first data record. */
  readonly line: number;
  readonly record: number;
  /** Undefined if nothing but ASCII is known to come before it. */
  readonly encoding: string | undefined;
  /** The options of the whole file's read, with those of this read over them. */
  optionsFor(given: ReadOptions | undefined): ReadOptions;
  enter(): void;
}

/** A source as the readers use it. Nothing is opened before the first `next`. */
export interface ChunkReader {
  /** In bytes, if known; at the latest after the first `next`. */
  readonly size?: number;
  readonly range?: FileRange;
  /** The encoding that the source announces, which may be wrong. */
  readonly charset?: string | undefined;
  /** Undefined at the end. The chunk is valid until the next call. */
  next(): Promise<Chunk | undefined>;
  /** May be called at any time, also while `next` is pending. */
  close(reason?: unknown): Promise<void>;
}

export function byteLength(chunk: Chunk): number {
  return typeof chunk === 'string' ? platform.utf8Length(chunk) : chunk.length;
}

export function asChunk(value: unknown): Chunk {
  const chunk = typeof value === 'string' ? value : asBytes(value);
  if (chunk !== undefined) return chunk;
  throw new CsvError('invalid-input', `A source must give strings or bytes, but this one gave ${showValue(value)}.`);
}

export function iterableReader(source: Iterable<unknown> | AsyncIterable<unknown>): ChunkReader {
  const cursor = new Cursor(source);
  return {
    async next() {
      const { done, value } = await cursor.next();
      return done ? undefined : asChunk(value);
    },
    close: (reason) => cursor.close(reason),
  };
}
