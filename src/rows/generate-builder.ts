// Writes the loop that makes rows of regular records, with one literal for the whole row.
//
// The only text from a file or a user in the source is a key, as a JSON string literal in key position.
// The rows must equal those of RowBuilder.build, which stands in wherever generating is forbidden.

import type { Block } from '../tokenizer/block';
import { FIRST_CELL, RECORD_FIELDS, WIDTH } from '../tokenizer/layout';
import type { Column, Shortcut } from './column';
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
type CellShape = [key: string, index: number, shortcut: Shortcut | undefined, isCopied: boolean];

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
    lineKey: string | undefined,
  ): RowShape | undefined {
    if (isForbidden || columns.length > MAX_COLUMNS) return undefined;
    const cells = columns.map(
      ({ key, index, shortcut, verify, isCopied = false }): CellShape => [
        key,
        index,
        verify ? undefined : shortcut,
        isCopied,
      ],
    );
    const signature = JSON.stringify([cells, width, makesArrays, lineKey]);
    let shape = shapes.get(signature);
    if (!shape) {
      if (shapes.size === CACHED_SHAPES) shapes.delete(shapes.keys().next().value as string);
      shape = new RowShape();
      shape.#source = () => builderSource(cells, width, makesArrays, lineKey);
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

function builderSource(
  columns: readonly CellShape[],
  width: number,
  makesArrays: boolean,
  lineKey: string | undefined,
): string {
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
          const row = ${isCopied ? '{ ...template }' : literal};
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

function valueSource([, index, shortcut, isCopied]: CellShape, position: number): string {
  const read = `source.readCell(block, record, ${position})`;
  const [start, end] = [`spans[span + ${2 * index}]`, `spans[span + ${2 * index + 1}]`];
  const textOf = (slice: string): string => {
    const text = isCopied ? `ownString(${slice})` : slice;
    return `isShared[${position}] === 0 ? ${text} : strings[twin = twins[cell + ${index}]] ?? (strings[twin] = ${text})`;
  };
  switch (shortcut) {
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
