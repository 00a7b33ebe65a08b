import { OPEN_SOURCE } from '../../source/source';
import { FileReader } from './file-reader';

/** On a source of a whole file: its path. Registered, so that ESM and CommonJS agree. */
export const FILE_PATH: unique symbol = Symbol.for('rowmill.filePath');

export function fileSource(path: string | URL): AsyncIterable<Uint8Array> {
  return Object.assign(
    sourceOf(() => new FileReader(path)),
    { [FILE_PATH]: path },
  );
}

/** A source that opens a new reader for each read. */
export function sourceOf(openReader: () => FileReader): AsyncIterable<Uint8Array> {
  const source = {
    [OPEN_SOURCE]: openReader,
    async *[Symbol.asyncIterator]() {
      const reader = openReader();
      try {
        if (reader.range) {
          await reader.next();
          reader.range.enter();
        }
        for (let chunk = await reader.next(); chunk; chunk = await reader.next()) yield new Uint8Array(chunk);
      } finally {
        await reader.close();
      }
    },
  };
  return source;
}
