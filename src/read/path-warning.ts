import { show } from '../core/show';
import type { Warnings } from '../core/warnings';

const PATH =
  /^[^\r\n,;\t|"]*\.(?:csv|tsv|txt|tab|psv|dat)(?:\.gz)?$|^(?:\.{0,2}\/|~\/|[a-z]:\\|(?:https?|file):\/\/)[^\r\n,;\t|"]+$/i;
const MAX_PATH_LENGTH = 1024;

export function warnIfPath(source: unknown, warnings: Warnings): void {
  if (typeof source !== 'string' || source.length > MAX_PATH_LENGTH || !PATH.test(source)) return;
  const message = `${show(source)} looks like a path, but a string is read as CSV text. For a file, use read(fromFile(path)).`;
  warnings.add({ code: 'looks-like-path', message, reason: 'The name of a file was given in place of its contents.' });
}
