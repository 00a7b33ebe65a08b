import { randomBytes } from 'node:crypto';
import { constants, type Stats } from 'node:fs';
import { access, type FileHandle, open, readlink, realpath, rename, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

/** A path to write to, with links followed. */
export interface Destination {
  path: string;
  /** Undefined if nothing is there yet. */
  stats: Stats | undefined;
}

export async function findDestination(path: string): Promise<Destination> {
  const stats = await stat(path).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'ENOENT') throw error;
  });
  if (!stats) {
    const link = await readlink(path).catch(() => undefined);
    if (link !== undefined) return findDestination(resolve(dirname(path), link));
    await access(dirname(path), constants.W_OK);
    return { path, stats: undefined };
  }
  // Opening a folder for writing gives the system's own error.
  if (stats.isDirectory()) await open(path, 'w');
  // A rename would replace a file that the user may not write.
  await access(path, constants.W_OK);
  return { path: stats.isFile() ? await realpath(path) : path, stats };
}

/** A file beside its destination, where a rename can put it in place in one step. */
export class TemporaryFile {
  readonly path: string;
  handle: FileHandle;

  static async create({ path, stats }: Destination): Promise<TemporaryFile> {
    const folder = stats && !stats.isFile() ? tmpdir() : dirname(path);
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

/** Fills the destination so that it ends up whole or as it was, and resolves to the number of bytes written. */
export async function writeWhole(
  destination: Destination,
  chunks: AsyncIterable<Uint8Array>,
  appends: boolean,
): Promise<number> {
  const { path, stats } = destination;
  // A device or a pipe cannot be replaced.
  const inPlace = stats !== undefined && (appends || !stats.isFile());
  const temporary = inPlace ? undefined : await TemporaryFile.create(destination);
  const handle = temporary?.handle ?? (await open(path, 'a'));
  let sizeBefore: number | undefined;
  let bytes = 0;
  try {
    if (inPlace && stats.isFile()) sizeBefore = (await handle.stat()).size;
    for await (const chunk of chunks) {
      await handle.writeFile(chunk);
      bytes += chunk.length;
    }
    await temporary?.replace(destination);
    return bytes;
  } catch (error) {
    if (sizeBefore !== undefined) await handle.truncate(sizeBefore);
    throw error;
  } finally {
    await (temporary ? temporary.remove() : handle.close());
  }
}
