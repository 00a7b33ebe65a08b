// A program may import this only for `fromFile`. So what an async function alone needs is loaded on its first call.
export { type DirectoryFile, readDirectory } from './directory/read-directory';
export { writeDirectory } from './directory/write-directory';
export { fromFile } from './from-file';
export { createWriter, type WriteResult, type Writer, writeFile } from './output/writer';
export type { Part } from './parts/part';
export { splitFile } from './parts/split-file';
export { createParseStream } from './streams/parse-transform';
export { createStringifyStream } from './streams/stringify-transform';
export { readColumns } from './threads/read-columns';
