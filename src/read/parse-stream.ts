import { globalOf } from '#platform';
import type { Report } from '../core/report';
import type { ReadOptions } from '../options/read-options';
import type { Planner } from '../plan/table-plan';
import { asChunk } from '../source/chunks';
import { Handoff } from '../source/handoff';
import { RowFeed } from './row-feed';

/** Rows queued at once. Taking one from a web stream's queue costs time in proportion to its length. */
const QUEUED_ROWS = 256;

/** A pair of streams and no TransformStream, which would drop the rows that it has queued when a later one is bad. */
export interface RowStreams<Item> {
  readable: ReadableStream<Item>;
  writable: WritableStream<Uint8Array | string>;
  report: Report;
}

export function openRowStreams<Item>(planner: Planner, options: ReadOptions | undefined): RowStreams<Item> {
  let input: WritableStreamDefaultController;
  // An error on the writable side is what makes a pipe cancel its source.
  const handoff = new Handoff((reason) => input.error(reason ?? new TypeError('The CSV stream has stopped reading.')));
  const feed = new RowFeed(planner, handoff, options);

  const writable = new (globalOf('WritableStream'))<Uint8Array | string>({
    start(controller) {
      input = controller;
    },
    write: (chunk) =>
      new Promise<void>((resolve) => handoff.write(asChunk(chunk), resolve)).catch((error) => {
        handoff.fail(error);
        throw error;
      }),
    close: () => handoff.end(),
    abort: (reason) => handoff.fail(reason),
  });

  let rows: unknown[] | undefined = [];
  let taken = 0;
  let isCancelled = false;
  const readable = new (globalOf('ReadableStream'))<Item>(
    {
      async pull(controller) {
        // An error empties the queue, so the feed is asked only when a reader is waiting.
        if (taken === rows?.length || feed.settings.signal?.aborted) [rows, taken] = [await feed.next(), 0];
        if (isCancelled) return;
        if (!rows) return controller.close();
        const end = Math.min(taken + QUEUED_ROWS, rows.length);
        while (taken < end) controller.enqueue(rows[taken++] as Item);
      },
      cancel(reason) {
        isCancelled = true;
        return feed.close(reason);
      },
    },
    { highWaterMark: 0 },
  );
  return { readable, writable, report: feed.report };
}
