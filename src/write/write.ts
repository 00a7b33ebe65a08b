import { globalOf } from '#platform';
import { createEncoder, type Encoder } from '../encoding/encoders';
import type { RowFor, WriteOptions } from '../options/write-options';
import { writeSettings } from '../options/write-settings';
import { RowPump, type RowSource } from './row-source';
import { CHUNK_SIZE, RowWriter } from './row-writer';

/** The bytes that the writer holds, in the target encoding and in memory of their own. */
export function takeChunk(writer: RowWriter, encode: Encoder): Uint8Array {
  const utf8 = writer.drain();
  const encoded = encode(utf8);
  return encoded === utf8 ? utf8.slice() : encoded;
}

/**
 * The rows as a stream of bytes, as for `new Response(write(rows))`. Rows are taken only as the stream
 * is read, and cancelling it closes their source.
 */
export function write<Row>(
  rows: RowSource<NoInfer<RowFor<Row>>>,
  options?: WriteOptions<Row>,
): ReadableStream<Uint8Array> {
  const settings = writeSettings(options);
  const writer = new RowWriter(settings);
  const encode = createEncoder(settings.encoding);
  const pump = new RowPump(rows, settings.signal);
  let isCancelled = false;
  let failure: { error: unknown } | undefined;

  async function pull(controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> {
    if (failure) throw failure.error;
    let timer: ReturnType<typeof setTimeout> | undefined;
    let hasSent = false;
    const send = (): void => {
      if (isCancelled || writer.size === 0) return;
      hasSent = true;
      controller.enqueue(takeChunk(writer, encode));
    };
    // A source that pauses must not keep its last rows waiting for a full chunk.
    const onWait = (): boolean => {
      if (!timer && !hasSent && writer.size > 0) timer = setTimeout(send, 0);
      return !hasSent;
    };
    try {
      const hasMore = await pump.fill(writer, CHUNK_SIZE, onWait);
      if (!hasMore && !isCancelled) writer.end();
      send();
      if (!hasMore && !isCancelled) controller.close();
    } catch (error) {
      // An error empties the stream's queue, so it waits until the rows before it have been read.
      if (writer.size === 0 || settings.signal?.aborted) throw error;
      failure = { error };
      send();
    } finally {
      clearTimeout(timer);
    }
  }

  function cancel(): Promise<void> {
    isCancelled = true;
    return pump.close();
  }

  return new (globalOf('ReadableStream'))({ pull, cancel }, { highWaterMark: 0 });
}
