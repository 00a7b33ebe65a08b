// Brings every kind of source to one shape.

import { asBytes } from '../core/bytes';
import { Cursor } from '../core/cursor';
import { CsvError } from '../core/errors';
import { isPromise } from '../core/kinds';
import { showValue } from '../core/show';
import type { EncodingWitness } from '../encoding/transcoder';
import type { ReadOptions } from '../options/read-options';
import type { ReadSettings } from '../options/read-settings';
import type { TableEnd } from '../plan/stored-plan';
import { chunksOfBlob, isBlob } from './blob';
import { type HttpMessage, isHttpMessage, messageReader } from './http-message';
import { byteLength, type Chunk } from './intake';

/**
 * Text, bytes, a `Blob`, a web stream, any iterable of chunks (so any Node stream), or `fromFile(path)`. Also a
 * `Response` or a `Request`, or its body, which is empty if it is `null`.
 */
export type Source =
  | string
  | Uint8Array
  | Blob
  | ReadableStream<Uint8Array>
  | ReadableStream<string>
  | Iterable<Uint8Array | string>
  | AsyncIterable<Uint8Array | string>
  | HttpMessage
  | null;

/** A stretch of a file between record boundaries. Its source gives the file from the start until `enter` is called. */
export interface FileRange {
  /** The numbers of its first line and its first data record. */
  line: number;
  record: number;
  /** Undefined if nothing but ASCII is known to come before it. */
  encoding: string | undefined;
  isFirst: boolean;
  isLast: boolean;
  /** How the file's table ends, where that is known. Else the last stretch finds it out. */
  tableEnd?: TableEnd;
  /** The settings for reading it, given the options of this read. */
  settings(options: ReadOptions | undefined): ReadSettings;
  enter(): void;
}

/** A source as the readers use it. Nothing is opened before the first `next`. */
export interface ChunkReader {
  /** In bytes, if known; at the latest after the first `next`. */
  readonly size?: number;
  readonly range?: FileRange;
  readonly witness?: EncodingWitness | undefined;
  /** Undefined at the end. The chunk is valid until the next call. */
  next(): Promise<Chunk | undefined>;
  /** May be called at any time, also while `next` is pending. */
  close(reason?: unknown): Promise<void>;
}

/** The method by which a source of our own gives its reader. Registered, so that ESM and CommonJS agree. */
export const OPEN_SOURCE: unique symbol = Symbol.for('rowmill.openSource');

export function chunkReader(source: Source): ChunkReader {
  const whole = source === null ? '' : typeof source === 'string' ? source : asBytes(source);
  if (whole !== undefined) return { ...iterableReader([whole]), size: byteLength(whole) };
  if (typeof source === 'object' && source !== null) {
    if (OPEN_SOURCE in source) return (source[OPEN_SOURCE] as () => ChunkReader)();
    if (isBlob(source)) return { ...iterableReader(chunksOfBlob(source)), size: source.size };
    if (Symbol.asyncIterator in source || Symbol.iterator in source || 'getReader' in source)
      return iterableReader(source as Iterable<unknown>);
    if (isHttpMessage(source)) return messageReader(source, chunkReader(source.body as Source));
  }
  const hint = isPromise(source) ? ' Await it first.' : '';
  throw new CsvError(
    'invalid-input',
    `The source must be text, bytes, a Blob, a Response, a stream or an iterable, not ${showValue(source)}.${hint}`,
  );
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
