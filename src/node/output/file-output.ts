import { concat, NO_BYTES, utf8 } from '../../core/bytes';
import { createEncoder, type Encoder } from '../../encoding/encoders';
import type { WriteSettings } from '../../options/write-settings';
import { RowWriter } from '../../write/row-writer';
import { appendWhole } from './append';
import { checkAppend } from './append-check';
import { inAppendTurn } from './append-turn';
import { compress, hasGzipName } from './compress';
import { type Destination, findDestination } from './destination';
import { existingHeader, withDecimalMarks } from './existing-columns';
import { type ExistingFile, examineFile } from './existing-file';
import type { Output } from './output';
import { TemporaryFile } from './temporary-file';
import { widen } from './widen';
import { writeWhole } from './write-whole';

/**
 * Spools plain UTF-8 beside the file. Most often the spool is the result, and is renamed. After a late key,
 * or to encode, compress or append, it is read back once, so the file is touched only when all rows are there.
 */
export class FileOutput implements Output {
  readonly writer: RowWriter;
  /** Node cuts a write at 512 KiB, and an appended piece should be one write. */
  readonly chunkSize = 448 * 1024;
  readonly isLive = false;

  readonly #encoder: Encoder;
  readonly #settings: WriteSettings;
  readonly #destination: Destination;
  readonly #existing: ExistingFile | undefined;
  readonly #compresses: boolean;
  #spool: Promise<TemporaryFile> | undefined;
  #lastWrite: Promise<void> = Promise.resolve();
  /** The size of each piece of the spool, which is whole rows. */
  readonly #pieces: number[] = [];
  #isParked = false;

  static async open(path: string, settings: WriteSettings): Promise<FileOutput> {
    const destination = await findDestination(path, settings.append);
    const { stats } = destination;
    const existing =
      settings.append && stats?.isFile() && stats.size > 0 ? await examineFile(destination.path, settings) : undefined;
    return new FileOutput(destination, existing?.settings ?? settings, existing, existing?.isGzip ?? hasGzipName(path));
  }

  private constructor(
    destination: Destination,
    settings: WriteSettings,
    existing: ExistingFile | undefined,
    compresses: boolean,
  ) {
    this.writer = new RowWriter(settings, {
      widens: true,
      existingHeader: existing?.header && existingHeader(existing.header),
      respell: existing && withDecimalMarks(existing.decimalMarks),
    });
    this.#encoder = createEncoder(settings.encoding);
    this.#settings = settings;
    this.#destination = destination;
    this.#existing = existing;
    this.#compresses = compresses;
  }

  /** One write is under way while the next chunk is being made. */
  async flush(): Promise<void> {
    const chunk = this.writer.drain().slice();
    this.#spool ??= TemporaryFile.create(this.#destination);
    const spool = await this.#spool;
    if (this.#isParked) await spool.reopen();
    this.#isParked = false;
    await this.#lastWrite;
    this.#pieces.push(chunk.length);
    this.#lastWrite = spool.handle.writeFile(chunk);
    this.#lastWrite.catch(() => {});
  }

  /** Flushes, and then holds neither a handle nor a large buffer until the next flush. */
  async park(): Promise<void> {
    await this.flush();
    await this.#lastWrite;
    await (await this.#spool)?.handle.close();
    this.#isParked = true;
    this.writer.shrink();
  }

  commit(signal: AbortSignal | undefined): Promise<number> {
    return this.#settings.append && !this.#destination.isStream
      ? inAppendTurn(this.#destination, (hasGrown) => this.#commit(hasGrown, signal))
      : this.#commit(false, signal);
  }

  async #commit(hasGrown: boolean, signal: AbortSignal | undefined): Promise<number> {
    const spool = await (this.#spool as Promise<TemporaryFile>);
    await this.#lastWrite;
    const { writer } = this;
    const destination = this.#destination;
    const isWider = writer.isHeaderStale;
    const isReplaceable = !this.#existing && !destination.isStream;
    if (isReplaceable && !isWider && !this.#compresses && this.#settings.encoding === 'utf-8') {
      signal?.throwIfAborted();
      await spool.replace(destination);
      return this.#pieces.reduce((sum, size) => sum + size, 0);
    }
    const warning = this.#existing && (await checkAppend(this.#existing, spool.read(this.#pieces)));
    if (warning) writer.warnings.add(warning);
    const spooled = spool.read(this.#pieces);
    const text = isWider ? widen(spooled, writer, this.#settings) : spooled;
    const encoded = this.#encode(text, !hasGrown && this.#existing?.lacksNewline === true, signal);
    const chunks = this.#compresses ? compress(encoded) : encoded;
    const bytes = await (this.#existing
      ? appendWhole(destination.path, chunks)
      : writeWhole(destination, chunks, signal));
    await spool.remove();
    return bytes;
  }

  async discard(): Promise<void> {
    await this.#spool?.then((spool) => spool.remove()).catch(() => {});
  }

  /** Each chunk is whole rows, and gets memory of its own. */
  async *#encode(
    text: AsyncIterable<Uint8Array>,
    endsLastLine: boolean,
    signal: AbortSignal | undefined,
  ): AsyncGenerator<Uint8Array> {
    let lead = endsLastLine ? utf8(this.#settings.newline) : NO_BYTES;
    for await (const chunk of text) {
      signal?.throwIfAborted();
      yield this.#encoder(concat([lead, chunk]));
      lead = NO_BYTES;
    }
  }
}
