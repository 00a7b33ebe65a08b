// Files that are complete beside their places before any is put there, and that hold no handle while they wait.
import { utf8 } from '../../core/bytes';
import type { WriteSettings } from '../../options/write-settings';
import { chunkReader, type Source } from '../../source/source';
import type { Destination } from '../output/destination';
import { FileOutput } from '../output/file-output';
import { TemporaryFile } from '../output/temporary-file';

export interface PendingFile {
  /** Resolves to the rows and the bytes written. */
  commit(): Promise<{ rows: number; bytes: number }>;
  discard(): Promise<void>;
}

export class RowFile implements PendingFile {
  readonly #output: FileOutput;
  readonly #signal: AbortSignal | undefined;

  static async open({ path }: Destination, settings: WriteSettings): Promise<RowFile> {
    return new RowFile(await FileOutput.open(path, settings), settings.signal);
  }

  private constructor(output: FileOutput, signal: AbortSignal | undefined) {
    this.#signal = signal;
    this.#output = output;
  }

  /** Returns the number of bytes by which its memory has grown. */
  add(row: unknown): number {
    const { writer } = this.#output;
    const before = writer.footprint;
    writer.add(row);
    return writer.footprint - before;
  }

  /** Moves what it holds to disk. */
  async spill(): Promise<void> {
    if (this.#output.writer.footprint > 0) await this.#output.park();
  }

  async commit(): Promise<{ rows: number; bytes: number }> {
    const { writer } = this.#output;
    writer.end();
    await this.#output.flush();
    return { rows: writer.rowCount, bytes: await this.#output.commit(this.#signal) };
  }

  discard(): Promise<void> {
    return this.#output.discard();
  }
}

export async function attachedFile(
  destination: Destination,
  content: Source,
  signal: AbortSignal | undefined,
): Promise<PendingFile> {
  const reader = chunkReader(content);
  const stop = (): void => void reader.close(signal?.reason).catch(() => {});
  let file: TemporaryFile | undefined;
  let bytes = 0;
  signal?.addEventListener('abort', stop);
  try {
    file = await TemporaryFile.create(destination);
    for (let chunk = await reader.next(); chunk !== undefined; chunk = await reader.next()) {
      const data = typeof chunk === 'string' ? utf8(chunk) : chunk;
      await file.handle.writeFile(data);
      bytes += data.length;
    }
    signal?.throwIfAborted();
    await file.handle.close();
  } catch (error) {
    await file?.remove();
    throw error;
  } finally {
    signal?.removeEventListener('abort', stop);
    await reader.close().catch(() => {});
  }
  const spool = file;
  return {
    async commit() {
      await spool.reopen();
      await spool.replace(destination);
      return { rows: 0, bytes };
    },
    discard: () => spool.remove(),
  };
}
