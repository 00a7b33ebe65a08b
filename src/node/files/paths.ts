import { isAbsolute, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CsvError } from '../../core/errors';
import { tagOf } from '../../core/kinds';
import { showValue } from '../../core/show';

export function pathText(path: string | URL): string {
  checkPath(path);
  return typeof path === 'string' ? path : fileURLToPath(path);
}

export function checkPath(path: unknown): void {
  if (typeof path === 'string' || tagOf(path) === 'URL') return;
  throw new CsvError('invalid-input', `A path must be a string or a file URL, not ${showValue(path)}.`);
}

/**
 * The path from the root, so that a later change of the working folder does not move it. It is not tidied, since `..`
 * behind a link does not undo it.
 */
export function anchored(path: string): string {
  if (path === '' || process.platform === 'win32') return path && resolve(path);
  return isAbsolute(path) ? path : `${process.cwd().replace(/\/$/, '')}/${path}`;
}
