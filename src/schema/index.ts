export type { RowOf, Schema } from '../options/schema-protocol';
export { type CellContext, type Column, col } from './col';
export { parseForm, stringifyForm } from './form';
export { type ColumnMatch, matchColumns } from './match-columns';
export { schema } from './schema';
