export { fromFile } from './from-file';
export { createParseStream } from './parse-transform';
