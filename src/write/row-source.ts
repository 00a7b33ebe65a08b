import { Abortable } from '../core/abortable';
import { Cursor } from '../core/cursor';
import { CsvError } from '../core/errors';
import { Pacer } from '../core/pacer';
import { showValue } from '../core/show';
import { CHUNK_SIZE, type RowWriter } from './row-writer';

/** Objects or arrays, in any iterable, sync or async. */
export type RowSource<Item = object> = Iterable<Item> | AsyncIterable<Item>;

export function checkRows(rows: unknown, allowsAsync: boolean): void {
  const isObject = typeof rows === 'object' && rows !== null;
  const isAsync = isObject && Symbol.asyncIterator in rows;
  if ((isObject && Symbol.iterator in rows) || (allowsAsync && isAsync)) return;
  const hint = isAsync ? ' For an async iterable, use write or writeFile.' : '';
  throw new CsvError(
    'invalid-input',
    `The rows must be an iterable of objects or arrays, not ${showValue(rows)}.${hint}`,
  );
}

export function isPlainArray(rows: RowSource): rows is object[] {
  return Array.isArray(rows) && rows[Symbol.iterator] === Array.prototype[Symbol.iterator];
}

/** Moves rows from their source into a writer, a chunk's worth at a time, and closes the source if told to stop. */
export class RowPump {
  readonly #cursor: Cursor<unknown>;
  readonly #abortable: Abortable;
  readonly #pacer = new Pacer();
  /** The source, if it is a plain array, and the index of its next row. */
  readonly #array: readonly unknown[] | undefined;
  #next = 0;
  #isStopped = false;

  constructor(rows: RowSource, signal: AbortSignal | undefined) {
    checkRows(rows, true);
    this.#cursor = new Cursor(rows);
    if (isPlainArray(rows) && !this.#cursor.isAsync) this.#array = rows;
    this.#abortable = new Abortable(signal, (reason) => this.close(reason));
  }

  /**
   * Adds rows until the writer holds `size` bytes, and returns whether there are more. `onWait` is called
   * before each wait for an async source, and ends the turn early by returning false.
   */
  async fill(writer: RowWriter, size = CHUNK_SIZE, onWait?: () => boolean): Promise<boolean> {
    try {
      const hasMore = await this.#abortable.race(() => this.#addRows(writer, size, onWait));
      if (!hasMore) await this.close();
      return hasMore;
    } catch (error) {
      await this.close(error);
      throw error;
    }
  }

  close(reason?: unknown): Promise<void> {
    this.#isStopped = true;
    this.#abortable.release();
    return this.#cursor.close(reason).catch(() => {});
  }

  async #addRows(writer: RowWriter, size: number, onWait: (() => boolean) | undefined): Promise<boolean> {
    const cursor = this.#cursor;
    const turn = this.#pacer.turn();
    if (turn) await turn;
    if (this.#isStopped) return false;
    while (this.#array && writer.out.length < size) {
      if (this.#next >= this.#array.length || this.#isStopped) return false;
      this.#next = writer.addSome(this.#array, this.#next);
    }
    while (writer.out.length < size) {
      if (cursor.isAsync && onWait?.() === false) break;
      const step = cursor.isAsync ? cursor.arrived(await cursor.request()) : cursor.nextSync();
      if (step.done || this.#isStopped) return false;
      writer.add(step.value);
    }
    return true;
  }
}
