// Writes the loop that makes rows of regular records, with one literal for the whole row.
//
// The only text from a file or a user in the source is a key, as a JSON string literal in key position.
// The rows must equal those of RowBuilder.build, which stands in wherever generating is forbidden.
import type { Block } from '../tokenizer/block';
import { FIRST_CELL, LINE, RECORD_FIELDS, WIDTH } from '../tokenizer/layout';
import type { Column } from './column';
import type { RowPlan } from './plan';
import type { StringSharing } from './string-sharing';

/** What generated code calls back for the cells that it cannot read itself. */
export interface CellSource {
  readonly failures: readonly unknown[];
  readonly sharing: StringSharing;
  readCell(block: Block, record: number, position: number): unknown;
}

export type GeneratedBuilder = (block: Block, from: number, to: number, rows: unknown[], source: CellSource) => number;

/** Past this, compiling the function takes longer than it saves. */
const MAX_COLUMNS = 2000;
const CACHED_BUILDERS = 32;

// A second file of the same shape gets code that is already optimised.
const cache = new Map<string, GeneratedBuilder>();
let isForbidden = false;

export function generateBuilder(
  columns: readonly Column[],
  plan: RowPlan,
  lineKey: string | undefined,
): GeneratedBuilder | undefined {
  if (isForbidden || columns.length > MAX_COLUMNS) return undefined;
  const source = builderSource(columns, plan, lineKey);
  let builder = cache.get(source);
  try {
    builder ??= new Function(source)() as GeneratedBuilder;
  } catch (error) {
    if (error instanceof SyntaxError) throw error;
    isForbidden = true;
    return undefined;
  }
  cache.delete(source);
  cache.set(source, builder);
  if (cache.size > CACHED_BUILDERS) cache.delete(cache.keys().next().value as string);
  return builder;
}

function builderSource(
  columns: readonly Column[],
  { width, makesArrays }: RowPlan,
  lineKey: string | undefined,
): string {
  const values = columns.map(valueSource);
  const entries = columns.map(({ key }, position) => `${keySource(key)}: ${values[position]}`);
  if (lineKey !== undefined) entries.push(`${keySource(lineKey)}: block.line + records[fields + ${LINE}]`);
  const hasExtras = makesArrays ? 'true' : `(width < ${width} || block.filledWidth(record) > ${width})`;
  return `'use strict';
    return function buildRows(block, from, to, rows, source) {
      const { records, spans, numbers, twins, text } = block;
      const { failures, sharing: { isShared, strings } } = source;
      let start = 0, end = 0, twin = 0, number = 0;
      for (let record = from; record < to; record++) {
        const fields = record * ${RECORD_FIELDS};
        const width = records[fields + ${WIDTH}];
        if (width !== ${width} && ${hasExtras}) return record;
        const cell = records[fields + ${FIRST_CELL}], span = 2 * cell;
        const row = ${makesArrays ? `[${values.join(',\n')}]` : `{${entries.join(',\n')}}`};
        if (failures.length !== 0) return record;
        rows.push(row);
      }
      return to;
    };`;
}

/** In a literal, a plain `__proto__` key would set the prototype. */
function keySource(key: string): string {
  return key === '__proto__' ? '["__proto__"]' : JSON.stringify(key);
}

function valueSource({ index, shortcut, verify }: Column, position: number): string {
  const read = `source.readCell(block, record, ${position})`;
  const [start, end] = [`spans[span + ${2 * index}]`, `spans[span + ${2 * index + 1}]`];
  const textOf = (slice: string): string =>
    `isShared[${position}] === 0 ? ${slice} : strings[twin = twins[cell + ${index}]] ?? (strings[twin] = ${slice})`;
  switch (verify ? undefined : shortcut) {
    case 'text':
      return textOf(`text.substring(${start}, ${end})`);
    case 'filled-text':
      return `(start = ${start}) !== (end = ${end}) ? (${textOf('text.substring(start, end)')}) : ${read}`;
    case 'number':
      return `(number = numbers[cell + ${index}]) === number ? number : ${read}`;
    case 'integer':
      // A small integer needs no box on the heap.
      return `(start = (number = numbers[cell + ${index}]) | 0) === number ? start : number === number ? number : ${read}`;
    default:
      return read;
  }
}
