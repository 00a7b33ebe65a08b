import { columns, scanning, selection, threads } from './columns.mjs';
import { everyday, strings } from './everyday.mjs';
import { firstRead, firstStream } from './first-read.mjs';
import { importing, importingByKey } from './importing.mjs';
import { bytesToArrays, bytesToObjects, stringToObjects, tenRows } from './in-memory.mjs';
import { readingOptions, writingOptions } from './options.mjs';
import { pagePause, pageRead, pageStringify } from './pages.mjs';
import { withSchema } from './schema.mjs';
import { nodePipeline, stream, withoutWasm } from './streaming.mjs';
import { cursorToBytes, objectsToBytes, objectsToString } from './writing.mjs';

export const JOBS = {
  stream,
  strings,
  everyday,
  'read-options': readingOptions,
  objects: bytesToObjects,
  arrays: bytesToArrays,
  string: stringToObjects,
  pipeline: nodePipeline,
  schema: withSchema,
  small: tenRows,
  'first-read': firstRead,
  'first-stream': firstStream,
  plain: withoutWasm,
  columns,
  threads,
  selection,
  scanning,
  write: objectsToBytes,
  cursor: cursorToBytes,
  'write-options': writingOptions,
  stringify: objectsToString,
  'page-read': pageRead,
  'page-pause': pagePause,
  'page-stringify': pageStringify,
  import: importing,
  'import-keys': importingByKey,
};
