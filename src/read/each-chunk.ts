import type { Report } from '../core/report';
import { invalidOption } from '../options/option-rules';
import type { ReadOptions } from '../options/read-options';
import type { Planner } from '../plan/table-plan';
import type { Source } from '../source/source';
import { openFeed, SourceReader } from './read';

export type ChunkHandler<Item> = (rows: Item[], index: number) => unknown;

/** `rest` is the handler, or the options and the handler. */
export async function handleChunks(planner: Planner, source: Source, rest: unknown[]): Promise<Report> {
  const [options, handler] = (rest.length > 1 ? rest : [undefined, rest[0]]) as [ReadOptions?, ChunkHandler<unknown>?];
  if (typeof handler !== 'function') throw invalidOption('The last argument of eachChunk must be a function.');
  const feed = openFeed(planner, source, options);
  const reader = new SourceReader(feed);
  const errors: unknown[] = [];
  let running = 0;
  let wake = (): void => {};
  const run = async (rows: unknown[], index: number): Promise<void> => {
    running++;
    try {
      await handler(rows, index);
    } catch (error) {
      errors.push(error);
      await feed.close();
    }
    running--;
    wake();
  };
  const fewerThan = async (count: number): Promise<void> => {
    while (running >= count)
      await new Promise<void>((resolve) => {
        wake = resolve;
      });
  };

  const chunks = reader.chunks()[Symbol.asyncIterator]();
  // In a function of its own, so that no frame keeps a chunk alive while the next is being built.
  const startNext = async (index: number): Promise<boolean> => {
    const { done, value } = await chunks.next();
    if (done || errors.length > 0) return false;
    run(value, index);
    return true;
  };

  try {
    for (let index = 0; errors.length === 0 && (await startNext(index)); index++)
      await fewerThan(feed.settings.concurrency);
  } catch (error) {
    errors.push(error);
  }
  await fewerThan(1);
  if (errors.length > 0) throw errors[0];
  return reader.report;
}
