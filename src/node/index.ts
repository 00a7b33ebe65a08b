export { fromFile } from './from-file';
export { createParseStream } from './parse-transform';
export { createStringifyStream } from './stringify-transform';
export { createWriter, type WriteResult, type Writer, writeFile } from './writer';
