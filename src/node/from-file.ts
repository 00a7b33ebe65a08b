import { fileSource, sourceOf } from './files/file-source';
import { checkPath } from './files/paths';
import { checkPart, type Part, partReader } from './parts/part';

/**
 * A file, or a part of one from `splitFile`, as a source. It is opened on the first read, always closed, and can
 * be read more than once.
 */
export function fromFile(path: string | URL, part?: Part): AsyncIterable<Uint8Array> {
  checkPath(path);
  if (part === undefined) return fileSource(path);
  checkPart(part);
  return sourceOf(() => partReader(path, part));
}
