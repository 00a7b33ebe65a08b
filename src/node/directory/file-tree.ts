import { mkdir, realpath, rmdir } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { CsvError } from '../../core/errors';
import { show } from '../../core/show';
import { type Destination, findDestination } from '../output/destination';
import { realPathInside } from './root';

const IGNORES_CASE = process.platform === 'darwin' || process.platform === 'win32';

/** Finds places for new files under a root, and makes the folders for them. */
export class FileTree {
  readonly #root: string;
  /** The real path of each folder that has been checked. */
  readonly #folders = new Map<string, string>();
  readonly #madeFolders: string[] = [];
  readonly #namesByFile = new Map<string, string>();

  static async open(root: string): Promise<FileTree> {
    await mkdir(root, { recursive: true });
    return new FileTree(await realpath(root));
  }

  private constructor(root: string) {
    this.#root = root;
  }

  /** Call once for each file. */
  async place(segments: readonly string[]): Promise<Destination> {
    const name = segments.join('/');
    let folder = this.#root;
    // One at a time, so that none is made behind a link that leads outside.
    for (const segment of segments.slice(0, -1)) folder = await this.#folder(join(folder, segment), name);
    const destination = await findDestination(join(folder, segments[segments.length - 1]));
    const real = join(await realPathInside(this.#root, dirname(destination.path), name), basename(destination.path));

    const identity = IGNORES_CASE ? real.normalize().toLowerCase() : real;
    const other = this.#namesByFile.get(identity);
    if (other !== undefined)
      throw new CsvError('invalid-value', `${show(other)} and ${show(name)} would be the same file.`);
    this.#namesByFile.set(identity, name);
    return destination;
  }

  /** Removes the folders that it has made, where they are still empty. */
  async undo(): Promise<void> {
    for (const folder of this.#madeFolders.reverse()) await rmdir(folder).catch(() => {});
  }

  async #folder(path: string, name: string): Promise<string> {
    let real = this.#folders.get(path);
    if (real !== undefined) return real;
    try {
      await mkdir(path);
      this.#madeFolders.push(path);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    }
    real = await realPathInside(this.#root, path, name);
    this.#folders.set(path, real);
    return real;
  }
}
