// Brings every kind of source to one shape.

import { asBytes } from '../core/bytes';
import { CsvError } from '../core/errors';
import { isPromise } from '../core/kinds';
import { showValue } from '../core/show';
import { chunksOfBlob, isBlob } from './blob';
import { byteLength, type ChunkReader, iterableReader } from './chunks';
import { type HttpMessage, isHttpMessage, messageReader } from './http-message';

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
