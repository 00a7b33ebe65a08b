import type { Writable } from 'node:stream';
import { clearImmediate, setImmediate } from 'node:timers';
import { Abortable } from '../../core/abortable';
import { CsvError } from '../../core/errors';
import type { RowFor, WriteOptions } from '../../options/write-options';
import { writeSettings } from '../../options/write-settings';
import { checkRows, RowPump, type RowSource } from '../../write/row-source';
import { anchored, checkPath, pathText } from '../files/paths';
import { addRow } from './add-row';
import type { Output } from './output';
import { StreamOutput } from './stream-output';

export interface WriteResult {
  /** Without the header. */
  rows: number;
  /** As written, after encoding and compression. */
  bytes: number;
  /** The keys of the columns, in order. */
  columns: string[];
}

/** Calls take effect in the order in which they are made. After one fails, the output is discarded and all fail. */
export interface Writer {
  /** Resolves when there is room for the next row. */
  write(row: object): Promise<void>;
  writeAll(rows: RowSource): Promise<void>;
  /** Puts the file in place, or ends the stream. */
  close(): Promise<WriteResult>;
  /** Leaves the file as it was, or destroys the stream. */
  abort(): Promise<void>;
}

/**
 * Writes a file in flat memory, with the keys of all rows as its columns. It appears whole or not at all,
 * and is compressed if its path ends in `.gz`.
 */
export async function writeFile<Row>(
  path: string | URL,
  rows: RowSource<NoInfer<RowFor<Row>>>,
  options?: WriteOptions<Row>,
): Promise<WriteResult> {
  checkPath(path);
  checkRows(rows, true);
  const writer = createWriter(path, options);
  await writer.writeAll(rows);
  return writer.close();
}

/** Like `writeFile`, for rows that come one at a time; or to a stream, which has to send its header first. */
export function createWriter(target: string | URL | Writable, options?: WriteOptions): Writer {
  if (typeof target === 'object' && target !== null && 'write' in target && 'end' in target) {
    const settings = writeSettings(options);
    return new QueuedWriter(Promise.resolve(new StreamOutput(target, settings)), settings.signal);
  }
  const path = anchored(pathText(target));
  const settings = writeSettings(options, 'file');
  const opening = import('./file-output').then(({ FileOutput }) => FileOutput.open(path, settings));
  return new QueuedWriter(opening, settings.signal);
}

class QueuedWriter implements Writer {
  readonly #opening: Promise<Output>;
  readonly #signal: AbortSignal | undefined;
  readonly #userAbort: Abortable;
  /** Aborted with whatever ends the write early. */
  readonly #failure = new AbortController();
  readonly #waits = new Abortable(this.#failure.signal, () => {});
  /** Set only while the queue is empty, when a row can be added at once. */
  #idleOutput: Output | undefined;
  #queue: Promise<unknown> = Promise.resolve();
  #queued = 0;
  #idleFlush: NodeJS.Immediate | undefined;
  #result: Promise<WriteResult> | undefined;
  #committing: Promise<unknown> | undefined;
  #discarded: Promise<void> | undefined;

  constructor(opening: Promise<Output>, signal: AbortSignal | undefined) {
    this.#opening = opening;
    this.#signal = signal;
    this.#userAbort = new Abortable(signal, (reason) => this.#fail(reason));
    opening.catch(() => {});
  }

  write(row: object): Promise<void> {
    const output = this.#idleOutput;
    if (!output) {
      // The caller may change the row while it waits.
      const copy = Array.isArray(row) ? [...row] : row?.constructor === Object ? { ...row } : row;
      return this.#enqueue((opened) => this.#add(opened, copy));
    }
    try {
      addRow(output.writer, row);
    } catch (error) {
      return this.#enqueue(() => Promise.reject(error));
    }
    if (output.writer.out.length >= output.chunkSize) return this.#enqueue((opened) => this.#flush(opened));
    this.#flushWhenIdle(output);
    return Promise.resolve();
  }

  async writeAll(rows: RowSource): Promise<void> {
    const pump = new RowPump(rows, this.#failure.signal);
    try {
      await this.#enqueue((output) => this.#addAll(output, pump));
    } finally {
      await pump.close();
    }
  }

  close(): Promise<WriteResult> {
    this.#result ??= this.#enqueue(async (output) => {
      const { writer } = output;
      writer.end();
      await this.#flush(output);
      const committing = output.commit(this.#failure.signal);
      if (!output.isLive) this.#committing = committing;
      const bytes = await (output.isLive ? this.#waits.race(() => committing) : committing);
      this.#userAbort.release();
      this.#discarded ??= Promise.resolve();
      return { rows: writer.rowCount, bytes, columns: writer.columns.names };
    });
    return this.#result;
  }

  abort(): Promise<void> {
    return this.#fail(new DOMException('The writer was aborted.', 'AbortError'));
  }

  async #add(output: Output, row: object): Promise<void> {
    addRow(output.writer, row);
    if (output.writer.out.length >= output.chunkSize) await this.#flush(output);
    else this.#flushWhenIdle(output);
  }

  async #addAll(output: Output, pump: RowPump): Promise<void> {
    for (let hasMore = true; hasMore; ) {
      let timer: NodeJS.Immediate | undefined;
      let early: Promise<void> | undefined;
      // A source that pauses must not keep its last rows waiting for a full chunk.
      const onWait = (): boolean => {
        if (output.writer.size > 0 && !early) {
          timer ??= setImmediate(() => {
            early = output.flush();
            early.catch((error) => this.#fail(error));
          });
        }
        return !early;
      };
      try {
        hasMore = await pump.fill(output.writer, output.chunkSize, output.isLive ? onWait : undefined);
      } finally {
        clearImmediate(timer);
      }
      await this.#waits.race(() => early);
      if (hasMore || output.isLive) await this.#flush(output);
    }
  }

  async #flush(output: Output): Promise<void> {
    await this.#waits.race(() => output.flush());
  }

  #flushWhenIdle(output: Output): void {
    if (!output.isLive) return;
    this.#idleFlush ??= setImmediate(() => {
      this.#idleFlush = undefined;
      // A failure is thrown by the next call.
      if (!this.#result) this.#enqueue((opened) => this.#flush(opened)).catch(() => {});
    });
  }

  #enqueue<Result>(task: (output: Output) => Promise<Result>): Promise<Result> {
    const { signal } = this.#failure;
    if (this.#result && !signal.aborted) return Promise.reject(new CsvError('invalid-input', 'The writer is closed.'));
    this.#idleOutput = undefined;
    this.#queued++;
    const done = this.#queue.then(async () => {
      try {
        signal.throwIfAborted();
        this.#signal?.throwIfAborted();
        const output = await this.#opening;
        signal.throwIfAborted();
        const result = await task(output);
        if (--this.#queued === 0 && !this.#result && !signal.aborted) this.#idleOutput = output;
        return result;
      } catch (error) {
        await this.#fail(error);
        throw signal.reason ?? error;
      }
    });
    this.#queue = done.catch(() => {});
    return done;
  }

  #fail(reason: unknown): Promise<void> {
    this.#idleOutput = undefined;
    this.#userAbort.release();
    this.#failure.abort(reason);
    // A file that is being put in place cleans up after itself first.
    this.#discarded ??= Promise.allSettled([this.#committing])
      .then(() => this.#opening)
      .then(
        (output) => output.discard(reason),
        () => {},
      );
    return this.#discarded;
  }
}
