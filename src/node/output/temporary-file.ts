import { randomBytes } from 'node:crypto';
import { constants } from 'node:fs';
import { type FileHandle, open, rename, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { CsvError } from '../../core/errors';
import type { Destination } from './destination';

/** A file beside its destination, where a rename can put it in place in one step. */
export class TemporaryFile {
  readonly path: string;
  handle: FileHandle;

  static async create({ path, stats, isStream }: Destination): Promise<TemporaryFile> {
    const folder = isStream ? tmpdir() : dirname(path);
    const name = join(folder, `.rowmill-${randomBytes(8).toString('hex')}.tmp`);
    // Private until it has the permissions of the file that it replaces.
    return new TemporaryFile(name, await open(name, 'wx', stats ? 0o600 : 0o666));
  }

  private constructor(path: string, handle: FileHandle) {
    this.path = path;
    this.handle = handle;
  }

  /** After its handle has been closed to wait. */
  async reopen(): Promise<void> {
    this.handle = await open(this.path, constants.O_WRONLY | constants.O_APPEND);
  }

  /** Its contents, in pieces of these sizes. A piece is valid until the next. */
  async *read(sizes: readonly number[]): AsyncGenerator<Uint8Array> {
    const file = await open(this.path);
    const buffer = new Uint8Array(sizes.reduce((most, size) => Math.max(most, size), 0));
    try {
      for (const size of sizes) {
        for (let length = 0; length < size; ) {
          const { bytesRead } = await file.read(buffer, length, size - length);
          if (bytesRead === 0)
            throw new CsvError('file-changed', 'Another program has cut the temporary file. Write again.');
          length += bytesRead;
        }
        if (size > 0) yield buffer.subarray(0, size);
      }
    } finally {
      await file.close();
    }
  }

  async replace({ path, stats }: Destination): Promise<void> {
    if (stats) {
      // Only root may give a file away, and some file systems have no owners.
      await this.handle.chown(stats.uid, stats.gid).catch(() => {});
      await this.handle.chmod(stats.mode & 0o7777);
    }
    // Without this a crash of the machine could leave the new name on an empty file.
    await this.handle.sync();
    await this.handle.close();
    await rename(this.path, path);
  }

  /** Does nothing after `replace`, and never rejects. */
  async remove(): Promise<void> {
    await this.handle.close().catch(() => {});
    await rm(this.path, { force: true }).catch(() => {});
  }
}
