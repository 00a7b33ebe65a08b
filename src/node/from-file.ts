import { fileURLToPath } from 'node:url';
import { CsvError } from '../core/errors';
import { showValue } from '../core/show';
import { FileReader, sourceOf } from './file-reader';
import { checkPart, type Part, partReader } from './part';

/** On a source of a whole file: its path. Registered, so that ESM and CommonJS agree. */
export const FILE_PATH: unique symbol = Symbol.for('rowmill.filePath');

/**
 * A file, or a part of one from `splitFile`, as a source. It is opened on the first read, always closed, and can
 * be read more than once.
 */
export function fromFile(path: string | URL, part?: Part): AsyncIterable<Uint8Array> {
  checkPath(path);
  if (part === undefined)
    return Object.assign(
      sourceOf(() => new FileReader(path)),
      { [FILE_PATH]: path },
    );
  checkPart(part);
  return sourceOf(() => partReader(path, part));
}

export function pathText(path: string | URL): string {
  checkPath(path);
  return typeof path === 'string' ? path : fileURLToPath(path);
}

export function checkPath(path: unknown): void {
  if (typeof path === 'string' || path instanceof URL) return;
  throw new CsvError('invalid-input', `A path must be a string or a file URL, not ${showValue(path)}.`);
}
