import { type FileHandle, open } from 'node:fs/promises';
import { CsvError } from '../core/errors';
import { showValue } from '../core/show';
import { type ChunkReader, OPEN_SOURCE } from '../read/source';

const READ_SIZE = 2 ** 20;
const MIN_READ_SIZE = 16 * 1024;

/** A file as a source. It is opened on the first read, always closed, and can be read more than once. */
export function fromFile(path: string | URL): AsyncIterable<Uint8Array> {
  checkPath(path);
  const source = {
    [OPEN_SOURCE]: () => new FileReader(path),
    async *[Symbol.asyncIterator]() {
      const reader = new FileReader(path);
      try {
        for (let chunk = await reader.next(); chunk; chunk = await reader.next()) yield new Uint8Array(chunk);
      } finally {
        await reader.close();
      }
    },
  };
  return source;
}

export function checkPath(path: unknown): void {
  if (typeof path === 'string' || path instanceof URL) return;
  throw new CsvError('invalid-input', `A path must be a string or a file URL, not ${showValue(path)}.`);
}

/** Fills one buffer while the other is being parsed. */
class FileReader implements ChunkReader {
  size: number | undefined;

  readonly #path: string | URL;
  readonly #buffers: Uint8Array[] = [];
  #file: Promise<FileHandle> | undefined;
  #ahead: Promise<Uint8Array> | undefined;
  #reads = 0;

  constructor(path: string | URL) {
    this.#path = path;
  }

  async next(): Promise<Uint8Array | undefined> {
    this.#file ??= open(this.#path);
    const file = await this.#file;
    if (this.#reads === 0) {
      const stats = await file.stat();
      if (stats.isFile()) this.size = stats.size;
    }
    const chunk = await (this.#ahead ?? this.#read(file));
    if (chunk.length === 0) return undefined;
    // A read from a pipe may never return, and the handle could not be closed under it.
    this.#ahead = this.size === undefined ? undefined : this.#read(file);
    this.#ahead?.catch(() => {});
    return chunk;
  }

  async close(): Promise<void> {
    const closed = this.#file?.then((file) => file.close());
    if (this.size === undefined) closed?.catch(() => {});
    else await closed;
  }

  async #read(file: FileHandle): Promise<Uint8Array> {
    const turn = this.#reads++ % 2;
    this.#buffers[turn] ??= new Uint8Array(Math.max(MIN_READ_SIZE, Math.min(this.size ?? 0, READ_SIZE)));
    const buffer = this.#buffers[turn];
    const { bytesRead } = await file.read(buffer, 0, buffer.length, null);
    return buffer.subarray(0, bytesRead);
  }
}
