import { once } from 'node:events';
import { Writable } from 'node:stream';
import { printable } from '../core/show';
import type { Warning } from '../core/warnings';
import { fromFile } from '../node/from-file';
import type { ReadOptions } from '../options/read-options';
import type { Source } from '../source/source';
import { withFlags } from './flags';

const PROGRESS_AFTER_MS = 500;
const PROGRESS_EVERY_MS = 100;

export function sourceOf(file: string): Source {
  return file === '-' ? process.stdin : fromFile(file);
}

/** Results go to standard output; messages and, on a terminal, progress go to standard error. */
export class Terminal {
  #nextProgress = performance.now() + PROGRESS_AFTER_MS;
  #showsProgress = false;

  readonly warn = ({ message }: Warning): void => this.tell(`warning: ${message}`);

  readonly progress = ({ rows, bytes, totalBytes }: { rows: number; bytes: number; totalBytes?: number }): void => {
    if (!process.stderr.isTTY || performance.now() < this.#nextProgress) return;
    this.#nextProgress = performance.now() + PROGRESS_EVERY_MS;
    this.#showsProgress = true;
    const share = totalBytes ? `${Math.floor((100 * bytes) / totalBytes)}%  ` : '';
    process.stderr.write(`\r\x1b[K${share}${(bytes / 1e6).toFixed(0)} MB  ${rows.toLocaleString('en')} rows`);
  };

  /** The options with which a read reports here. */
  get hooks(): Pick<ReadOptions, 'onWarning' | 'onProgress'> {
    return { onWarning: this.warn, onProgress: this.progress };
  }

  /** Resolves when there is room for more. */
  async write(chunk: string | Uint8Array): Promise<void> {
    if (process.stdout.isTTY) this.clearProgress();
    if (!process.stdout.write(chunk)) await once(process.stdout, 'drain');
  }

  /** Standard output for converted data. On a terminal, control codes are spelt out. */
  get output(): Writable {
    if (!process.stdout.isTTY) return process.stdout;
    return new Writable({
      write: (bytes: Buffer, _encoding, done) => {
        const text = bytes.toString().replace(/[^\t\r\n]+|\r(?!\n)/g, printable);
        this.write(text).then(() => done(), done);
      },
    });
  }

  print(text: string): Promise<void> {
    return this.write(`${text}\n`);
  }

  /** `prefix` is the user's own text, in which no option is turned into a flag. */
  tell(message: string, prefix = ''): void {
    this.clearProgress();
    process.stderr.write(`rowmill: ${printable(prefix + withFlags(message))}\n`);
  }

  clearProgress(): void {
    if (this.#showsProgress) process.stderr.write('\r\x1b[K');
    this.#showsProgress = false;
  }
}
