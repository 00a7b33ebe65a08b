export type { RowOf, Schema } from '../options/schema-protocol';
export { type Column, col } from './col';
export { parseForm, stringifyForm } from './form';
export { schema } from './schema';
