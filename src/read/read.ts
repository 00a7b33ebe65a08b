import { CsvError } from '../core/errors';
import { joinRuns } from '../core/lists';
import type { Report } from '../core/report';
import { showValue } from '../core/show';
import { atLeast, invalidOption } from '../options/option-rules';
import type { ReadOptions } from '../options/read-options';
import type { ReadSettings } from '../options/read-settings';
import type { Planner } from '../plan/table-plan';
import type { Consumer } from '../rows/block-sink';
import { type RowUse, rowConsumer } from '../rows/row-consumer';
import { chunkReader, type Source } from '../source/source';
import { warnIfPath } from './path-warning';
import { RowFeed } from './row-feed';
import { RowIterator } from './row-iterator';

/** The rows of a source. It reads only as they are asked for, and only once. */
export interface Reader<Item> extends AsyncIterable<Item> {
  /** Live; complete once reading ends. */
  readonly report: Report;
  /** The rows in arrays of `size`, or of `chunkSize`. Only the last is shorter. */
  chunks(size?: number): AsyncIterable<Item[]>;
  toArray(): Promise<Item[]>;
}

export function openReader(planner: Planner, source: Source, options: ReadOptions | undefined): Reader<unknown> {
  const use: RowUse = {};
  return new SourceReader(openFeed(planner, source, options, rowConsumer(use)), use);
}

export function openFeed(
  planner: Planner,
  source: Source,
  options: ReadOptions | undefined,
  consumer?: Consumer,
): RowFeed {
  const feed = new RowFeed(planner, chunkReader(source), options, consumer);
  warnIfPath(source, feed.warnings);
  return feed;
}

export class SourceReader<Item> implements Reader<Item> {
  readonly #feed: RowFeed;
  readonly #settings: ReadSettings;
  readonly #rowUse: RowUse;
  #isUsed = false;

  /** `rowUse` is that of the feed's consumer. */
  constructor(feed: RowFeed, rowUse: RowUse = {}) {
    this.#feed = feed;
    this.#settings = feed.settings;
    this.#rowUse = rowUse;
  }

  get report(): Report {
    return this.#feed.report;
  }

  [Symbol.asyncIterator](): AsyncIterator<Item> {
    return new RowIterator(this.#use(), this.#settings.signal);
  }

  chunks(size = this.#settings.chunkSize): AsyncIterable<Item[]> {
    if (!atLeast(1).accepts(size))
      throw invalidOption(`A chunk's size must be ${atLeast(1).expected}, not ${showValue(size)}.`);
    const boxes = this.#boxedChunks(size);
    const unbox = ({ done, value }: IteratorResult<Item[][]>): IteratorResult<Item[]> =>
      done ? { done, value: undefined } : { done: false, value: value.pop() as Item[] };
    const chunks: AsyncIterableIterator<Item[]> = {
      [Symbol.asyncIterator]: () => chunks,
      next: () => boxes.next().then(unbox),
      // A generator would queue this behind a read that may never settle.
      return: () => this.#feed.close().then(() => boxes.return(undefined).then(unbox)),
    };
    return chunks;
  }

  async toArray(): Promise<Item[]> {
    const feed = this.#use();
    this.#rowUse.keepsRows = true;
    const runs: unknown[][] = [];
    for (let rows = await feed.next(); rows; rows = await feed.next()) runs.push(rows);
    return joinRuns(runs) as Item[];
  }

  /** A suspended generator holds on to what it has yielded, so each chunk comes in a box that is then emptied. */
  async *#boxedChunks(size: number): AsyncGenerator<Item[][]> {
    const feed = this.#use();
    const { signal } = this.#settings;
    let parts: unknown[][] = [];
    let length = 0;
    const take = (): Item[][] => {
      signal?.throwIfAborted();
      const chunk = joinRuns(parts) as Item[];
      [parts, length] = [[], 0];
      this.report.chunks++;
      return [chunk];
    };
    try {
      for (let rows = await feed.next(); rows; rows = await feed.next()) {
        for (let at = 0; at < rows.length; ) {
          const part = rows.slice(at, at + size - length);
          parts.push(part);
          at += part.length;
          length += part.length;
          if (length === size) yield take();
        }
      }
      if (length > 0) yield take();
    } catch (error) {
      // The rows before an error are delivered first.
      if (length > 0) yield take();
      throw error;
    } finally {
      await feed.close();
    }
  }

  #use(): RowFeed {
    if (this.#isUsed)
      throw new CsvError('invalid-input', 'A reader can be used only once. Call read again for a second pass.');
    this.#isUsed = true;
    return this.#feed;
  }
}
