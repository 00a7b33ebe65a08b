import type { BigIntStats } from 'node:fs';
import { type FileHandle, open, stat } from 'node:fs/promises';
import { CsvError } from '../../core/errors';
import type { ChunkReader, FileRange } from '../../source/chunks';
import { iterableReader } from '../../source/chunks';
import { isPipe, openPipeToRead } from './pipe';

const READ_SIZE = 2 ** 20;
const MIN_READ_SIZE = 16 * 1024;

/** Fills one buffer while the other is being parsed. */
export class FileReader implements ChunkReader {
  size: number | undefined;
  range: FileRange | undefined;
  /** Called once the file is open, before it is read. */
  onOpen: ((file: FileHandle, stats: BigIntStats) => void | Promise<void>) | undefined;

  readonly #path: string | URL;
  readonly #buffers: Uint8Array[] = [];
  #opened: Promise<FileHandle | ChunkReader> | undefined;
  #stats: BigIntStats | undefined;
  #ahead: Promise<Uint8Array> | undefined;
  #isStale = false;
  #isClosed = false;
  #reads = 0;
  /** Null for a pipe or a device. */
  #position: number | null = null;
  #end = Infinity;

  constructor(path: string | URL) {
    this.#path = path;
  }

  async next(): Promise<Uint8Array | undefined> {
    this.#opened ??= this.#open();
    const file = await this.#opened;
    if ('next' in file) return file.next() as Promise<Uint8Array | undefined>;
    if (this.#reads === 0) {
      const stats = await file.stat({ bigint: true });
      if (stats.isFile()) [this.size, this.#position, this.#stats] = [Number(stats.size), 0, stats];
      await this.onOpen?.(file, stats);
    }
    if (this.#isStale) {
      await this.#ahead;
      [this.#ahead, this.#isStale] = [undefined, false];
    }
    const chunk = await (this.#ahead ?? this.#read(file));
    if (chunk.length === 0) return this.#checkEnd(file);
    if (this.#position === null) return chunk;
    // No reading ahead on a device: that read may never return, and the handle could not be closed under it.
    this.#position += chunk.length;
    this.#ahead = this.#read(file);
    this.#ahead.catch(() => {});
    return chunk;
  }

  /** From now on gives the bytes between these offsets. Call it between chunks. */
  seek(start: number, end: number): void {
    [this.#position, this.#end, this.size, this.#isStale] = [start, end, end - start, true];
  }

  /** Between `seek` and `close`: the bytes that no read can have reached yet. */
  get rest(): { start: number; end: number } | undefined {
    if (this.#end === Infinity || this.#isClosed) return undefined;
    return { start: Math.min((this.#position ?? 0) + READ_SIZE, this.#end), end: this.#end };
  }

  /** Ends at this offset, which must lie in `rest`. */
  shorten(end: number): void {
    this.#end = end;
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    const closed = this.#opened?.then((file) => file.close());
    if (this.#position === null) closed?.catch(() => {});
    else await closed;
  }

  async #open(): Promise<FileHandle | ChunkReader> {
    // A part has to be a regular file, which `onOpen` checks.
    const isPiped = !this.onOpen && isPipe(await stat(this.#path).catch(() => undefined));
    return isPiped ? iterableReader(await openPipeToRead(this.#path)) : open(this.#path);
  }

  /** A file that has been cut would otherwise pass as whole, with the first half of a value as its last. */
  async #checkEnd(file: FileHandle): Promise<undefined> {
    const [before, position] = [this.#stats, this.#position ?? 0];
    if (!before || position === Math.min(this.#end, Number(before.size))) return;
    // Files of the system, as under /proc, have a size that says nothing, and that never changes.
    const now = await file.stat({ bigint: true });
    const hasGrown = position > before.size && now.size >= position;
    if (hasGrown || (now.size === before.size && (now.size === 0n || now.mtimeNs === before.mtimeNs))) return;
    const message = `The file was cut short while it was being read, after ${position} bytes. Read it again once nothing writes to it.`;
    throw new CsvError('file-changed', message, { reason: 'The file changed while it was being read.' });
  }

  async #read(file: FileHandle): Promise<Uint8Array> {
    const turn = this.#reads++ % 2;
    this.#buffers[turn] ??= new Uint8Array(Math.max(MIN_READ_SIZE, Math.min(this.size ?? 0, READ_SIZE)));
    const buffer = this.#buffers[turn];
    const length = Math.min(buffer.length, this.#end - (this.#position ?? 0));
    const { bytesRead } = await file.read(buffer, 0, length, this.#position);
    return buffer.subarray(0, bytesRead);
  }
}
