// Writes the loop that makes rows of regular records, with one literal for the whole row.
//
// The only text from a file or a user in the source is a key, as a JSON string literal in key position.
// The rows must equal those of RowBuilder.build, which stands in wherever generating is forbidden.

import type { ReadSettings } from '../options/read-settings';
import type { Block } from '../tokenizer/block';
import { FIRST_CELL, RECORD_FIELDS, WIDTH } from '../tokenizer/layout';
import type { Column, Shortcut, Sieve } from './column';
import { ownString } from './own-string';
import type { RowPlan } from './plan';
import type { StringSharing } from './string-sharing';

/** What generated code calls back for the cells that it cannot read itself. */
export interface CellSource {
  readonly failures: readonly unknown[];
  readonly sharing: StringSharing;
  readCell(block: Block, record: number, position: number): unknown;
}

export type GeneratedBuilder = (block: Block, from: number, to: number, rows: unknown[], source: CellSource) => number;

/** All that the source says about a column. */
type CellShape = [
  key: string,
  index: number,
  way: Shortcut | 'date' | 'boolean' | Sieve | undefined,
  isCopied: boolean,
];

/** All that it says about the row. */
interface Layout {
  width: number;
  makesArrays: boolean;
  lineKey: string | undefined;
  dropsEmpty: boolean;
}

/** Past this, compiling the function takes longer than it saves. */
const MAX_COLUMNS = 2000;
const CACHED_SHAPES = 32;
/** V8 takes a second to optimise one function for 500 columns. Wider rows than this are filled by many small ones. */
const MAX_IN_LITERAL = 64;
const PER_FILLER = 20;
/** A wide object is copied faster than its literal is evaluated, until at about this many keys it becomes a hash table. */
const MAX_COPIED = 1000;

const LOCALS = `const { spans, numbers, twins, text } = block, { isShared, strings } = source.sharing;
  let start = 0, end = 0, twin = 0, number = 0;`;

/** Generating a builder costs about as much as building this many cells without one. */
const CELLS_BEFORE_GENERATING = 2000;

// Reads of one shape share a builder, which by the second is optimised; and many short ones earn one together.
const shapes = new Map<string, RowShape>();
let isForbidden = false;

/** A kind of row, and its builder once enough of them have been built. */
export class RowShape {
  #source: (() => string) | undefined;
  #builder: GeneratedBuilder | undefined;
  #cells = 0;

  static of(
    columns: readonly Column[],
    { width, makesArrays }: RowPlan,
    { lineKey, dropCells }: ReadSettings,
  ): RowShape | undefined {
    if (isForbidden || columns.length > MAX_COLUMNS || typeof dropCells === 'function') return undefined;
    // A row that lacks keys gets them by assignment.
    if (
      dropCells &&
      (columns.length > MAX_IN_LITERAL || lineKey === '__proto__' || columns.some(({ key }) => key === '__proto__'))
    )
      return undefined;
    const cells = columns.map(
      (column): CellShape => [column.key, column.index, wayOf(column), column.isCopied ?? false],
    );
    const layout = { width, makesArrays, lineKey, dropsEmpty: dropCells === 'empty' };
    const signature = JSON.stringify([cells, layout]);
    let shape = shapes.get(signature);
    if (!shape) {
      if (shapes.size === CACHED_SHAPES) shapes.delete(shapes.keys().next().value as string);
      shape = new RowShape();
      shape.#source = () => builderSource(cells, layout);
      shapes.set(signature, shape);
    }
    return shape;
  }

  /** Notes that this many more cells are about to be built. */
  builderFor(cells: number): GeneratedBuilder | undefined {
    this.#cells += cells;
    if (this.#source && this.#cells >= CELLS_BEFORE_GENERATING) {
      try {
        this.#builder = new Function('ownString', this.#source())(ownString) as GeneratedBuilder;
      } catch (error) {
        if (error instanceof SyntaxError) throw error;
        isForbidden = true;
      }
      this.#source = undefined;
    }
    return this.#builder;
  }
}

function wayOf({ type, shortcut, readBytes, sieve, verify }: Column): CellShape[2] {
  if (verify) return undefined;
  return readBytes && (type === 'date' || type === 'boolean') ? type : (sieve ?? shortcut);
}

function builderSource(columns: readonly CellShape[], { width, makesArrays, lineKey, dropsEmpty }: Layout): string {
  const cells = columns.map((column, position) => ({ key: column[0], value: valueSource(column, position) }));
  if (lineKey !== undefined) cells.push({ key: lineKey, value: 'block.lineOf(record)' });
  const isWide = columns.length > MAX_IN_LITERAL;
  const entries = cells.map(({ key, value }) => (makesArrays ? '' : `${keySource(key)}: `) + (isWide ? 'null' : value));
  const literal = makesArrays ? `[${entries.join(',\n')}]` : `{${entries.join(',\n')}}`;
  const isCopied = isWide && !makesArrays && cells.length <= MAX_COPIED;
  const fillers = isWide
    ? fillerSources(cells.map(({ key, value }, i) => `row[${makesArrays ? i : JSON.stringify(key)}] = ${value};`))
    : [];
  const hasExtras = makesArrays ? 'true' : `(width < ${width} || block.filledWidth(record) > ${width})`;
  // Only a block's first run sizes the list ahead, or a block of bad rows would be quadratic. It is cut back also
  // when a callback throws, since the rows before that are still delivered.
  return `'use strict';
    ${isCopied ? `const template = ${literal};` : ''}
    ${fillers.join('\n')}
    return function buildRows(block, from, to, rows, source) {
      ${LOCALS}
      const { records } = block, { failures } = source;
      let count = rows.length, record = from;
      if (from === 0) rows.length = count + to;
      try {
        for (; record < to; record++) {
          const fields = record * ${RECORD_FIELDS};
          const width = records[fields + ${WIDTH}];
          if (width !== ${width} && ${hasExtras}) break;
          const cell = records[fields + ${FIRST_CELL}], span = 2 * cell;
          ${dropsEmpty ? droppingSource(cells) : `const row = ${isCopied ? '{ ...template }' : literal};`}
          ${fillers.map((_, i) => `fill${i}(row, block, record, cell, span, source);`).join('\n')}
          if (failures.length !== 0) break;
          rows[count++] = row;
        }
      } finally {
        if (rows.length !== count) rows.length = count;
      }
      return record;
    };`;
}

/** Most rows drop nothing, and are still made by one literal. */
function droppingSource(cells: readonly { key: string; value: string }[]): string {
  const keys = cells.map(({ key }) => JSON.stringify(key));
  const isKept = (i: number): string => `value${i} !== null && value${i} !== ''`;
  return `${cells.map(({ value }, i) => `const value${i} = ${value};`).join('\n')}
    let row;
    if (${keys.map((_, i) => isKept(i)).join(' && ') || 'true'}) row = {${keys.map((key, i) => `${key}: value${i}`)}};
    else {
      row = {};
      ${keys.map((key, i) => `if (${isKept(i)}) row[${key}] = value${i};`).join('\n')}
    }`;
}

/** The row has all its keys as own properties by now, so assigning `__proto__` is safe too. */
function fillerSources(assignments: readonly string[]): string[] {
  return Array.from(
    { length: Math.ceil(assignments.length / PER_FILLER) },
    (_, i) => `function fill${i}(row, block, record, cell, span, source) {
      ${LOCALS}
      ${assignments.slice(i * PER_FILLER, (i + 1) * PER_FILLER).join('\n')}
    }`,
  );
}

/** In a literal, a plain `__proto__` key would set the prototype. */
function keySource(key: string): string {
  return key === '__proto__' ? '["__proto__"]' : JSON.stringify(key);
}

function valueSource([, index, way, isCopied]: CellShape, position: number): string {
  const read = `source.readCell(block, record, ${position})`;
  const [start, end] = [`spans[span + ${2 * index}]`, `spans[span + ${2 * index + 1}]`];
  const textOf = (slice: string): string => {
    const text = isCopied ? `ownString(${slice})` : slice;
    return `isShared[${position}] === 0 ? ${text} : strings[twin = twins[cell + ${index}]] ?? (strings[twin] = ${text})`;
  };
  if (typeof way === 'object') {
    const mayBeMarker = `${way.lengths} >> Math.min(end - start, 31) & ${way.starts} >> text.charCodeAt(start) & 1`;
    return `(start = ${start}) === (end = ${end}) || (${mayBeMarker}) !== 0 ? ${read} : (${textOf('text.substring(start, end)')})`;
  }
  switch (way) {
    case 'date':
      return `(number = numbers[cell + ${index}]) === number ? new Date(number) : ${read}`;
    case 'boolean':
      return `(number = numbers[cell + ${index}]) === number ? number === 1 : ${read}`;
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
