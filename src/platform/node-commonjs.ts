// The Node side for CommonJS, which Jest may run in a sandbox that hides Node's own globals.
import * as libraries from './libraries.cjs';
import type { GlobalOf } from './platform';

export { copyUnits, createInflater, decodeUtf8, fromBase64, nextTask, platform } from './node';

export const globalOf: GlobalOf = (name) => globalThis[name] ?? libraries.webGlobals()[name];
