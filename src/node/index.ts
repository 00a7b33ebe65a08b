export { type DirectoryFile, readDirectory } from './directory/read-directory';
export { writeDirectory } from './directory/write-directory';
export { fromFile } from './from-file';
export { createParseStream } from './parse-transform';
export type { Part } from './part';
export { readColumns } from './read-columns';
export { splitFile } from './split-file';
export { createStringifyStream } from './stringify-transform';
export { createWriter, type WriteResult, type Writer, writeFile } from './writer';
