import { fileURLToPath } from 'node:url';
import { CsvError } from '../../core/errors';
import { showValue } from '../../core/show';

export function pathText(path: string | URL): string {
  checkPath(path);
  return typeof path === 'string' ? path : fileURLToPath(path);
}

export function checkPath(path: unknown): void {
  if (typeof path === 'string' || path instanceof URL) return;
  throw new CsvError('invalid-input', `A path must be a string or a file URL, not ${showValue(path)}.`);
}
