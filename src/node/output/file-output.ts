import { concat, NO_BYTES, utf8 } from '../../core/bytes';
import { wholeLength } from '../../encoding/utf8';
import type { WriteSettings } from '../../options/write-settings';
import { RowWriter } from '../../write/row-writer';
import { fileSource } from '../files/file-source';
import { inAppendTurn } from './append-turn';
import { compress, hasGzipName } from './compress';
import { type ExistingFile, examineFile } from './existing-file';
import type { Output } from './output';
import { type Destination, findDestination, TemporaryFile, writeWhole } from './temporary-file';
import { widen } from './widen';

/**
 * Spools plain UTF-8 beside the file. Most often the spool is the result, and is renamed. After a late key,
 * or to encode, compress or append, it is read back once, so the file is touched only when all rows are there.
 */
export class FileOutput implements Output {
  readonly writer: RowWriter;
  readonly chunkSize = 2 ** 19;
  readonly isLive = false;

  readonly #settings: WriteSettings;
  readonly #destination: Destination;
  readonly #existing: ExistingFile | undefined;
  readonly #compresses: boolean;
  #spool: Promise<TemporaryFile> | undefined;
  #lastWrite: Promise<void> = Promise.resolve();
  #spooledBytes = 0;
  #isParked = false;

  static async open(path: string, settings: WriteSettings): Promise<FileOutput> {
    const destination = await findDestination(path);
    const { stats } = destination;
    const existing =
      settings.append && stats?.isFile() && stats.size > 0 ? await examineFile(path, settings) : undefined;
    return new FileOutput(destination, existing?.settings ?? settings, existing, existing?.isGzip ?? hasGzipName(path));
  }

  private constructor(
    destination: Destination,
    settings: WriteSettings,
    existing: ExistingFile | undefined,
    compresses: boolean,
  ) {
    this.writer = new RowWriter(settings, { widens: true, existingHeader: existing?.header });
    this.#settings = settings;
    this.#destination = destination;
    this.#existing = existing;
    this.#compresses = compresses;
  }

  /** One write is under way while the next chunk is being made. */
  async flush(): Promise<void> {
    const chunk = this.writer.out.drain().slice();
    this.#spool ??= TemporaryFile.create(this.#destination);
    const spool = await this.#spool;
    if (this.#isParked) await spool.reopen();
    this.#isParked = false;
    await this.#lastWrite;
    this.#spooledBytes += chunk.length;
    this.#lastWrite = spool.handle.writeFile(chunk);
    this.#lastWrite.catch(() => {});
  }

  /** Flushes, and then holds neither a handle nor a large buffer until the next flush. */
  async park(): Promise<void> {
    await this.flush();
    await this.#lastWrite;
    await (await this.#spool)?.handle.close();
    this.#isParked = true;
    this.writer.out.shrink();
  }

  commit(): Promise<number> {
    const appendsToFile = this.#settings.append && (this.#destination.stats?.isFile() ?? true);
    return appendsToFile ? inAppendTurn(this.#destination, (hasGrown) => this.#commit(hasGrown)) : this.#commit(false);
  }

  async #commit(hasGrown: boolean): Promise<number> {
    const spool = await (this.#spool as Promise<TemporaryFile>);
    await this.#lastWrite;
    const { writer } = this;
    const { encoding, signal } = this.#settings;
    const isWider = writer.columns.keys.length !== writer.headerWidth;
    const isReplaceable = !this.#existing && (this.#destination.stats?.isFile() ?? true);
    if (isReplaceable && !isWider && !this.#compresses && encoding === 'utf-8') {
      signal?.throwIfAborted();
      await spool.replace(this.#destination);
      return this.#spooledBytes;
    }
    const text = isWider ? widen(fileSource(spool.path), writer, this.#settings) : fileSource(spool.path);
    const encoded = this.#encode(text, !hasGrown && this.#existing?.lacksNewline === true);
    const bytes = await writeWhole(
      this.#destination,
      this.#compresses ? compress(encoded) : encoded,
      this.#existing !== undefined,
    );
    await spool.remove();
    return bytes;
  }

  async discard(): Promise<void> {
    await this.#spool?.then((spool) => spool.remove()).catch(() => {});
  }

  async *#encode(text: AsyncIterable<Uint8Array>, endsLastLine: boolean): AsyncGenerator<Uint8Array> {
    const { newline, signal } = this.#settings;
    let rest = endsLastLine ? utf8(newline) : NO_BYTES;
    for await (const chunk of text) {
      signal?.throwIfAborted();
      const bytes = concat([rest, chunk]);
      const length = wholeLength(bytes);
      rest = bytes.slice(length);
      yield this.writer.encoder.encode(bytes.subarray(0, length));
    }
  }
}
