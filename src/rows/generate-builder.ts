// Writes the loop that makes rows of regular records, with one literal for the whole row.
//
// The only text from a file or a user in the source is a key, as a JSON string literal in key position.
// The rows must equal those of RowBuilder.build, which stands in wherever generating is forbidden.

import { cached } from '../core/cache';
import { generate, keySource } from '../core/generated-code';
import { ownString } from '../core/own-string';
import type { ReadSettings } from '../options/read-settings';
import type { CellPlace, Column, Shortcut, Sieve } from '../plan/columns/column';
import type { RowPlan } from '../plan/columns/row-plan';
import type { Block } from '../tokenizer/block';
import { FIRST_CELL, RECORD_FIELDS, WIDTH } from '../tokenizer/layout';
import type { StringSharing } from './string-sharing';

/** What generated code calls back for the cells that it cannot read itself. */
export interface CellSource {
  readonly failures: readonly unknown[];
  readonly sharing: StringSharing;
  readonly columns: readonly Column[];
  readCell(block: Block, record: number, position: number): unknown;
  placeOf(block: Block, record: number, cell: number): CellPlace;
  checked(value: unknown, block: Block, record: number, position: number): unknown;
}

export type GeneratedBuilder = (block: Block, from: number, to: number, rows: unknown[], source: CellSource) => number;

/** All that the source says about a column. */
type CellShape = [
  key: string,
  index: number,
  way: Shortcut | 'date' | 'boolean' | 'reader' | Sieve | null,
  isCopied: boolean,
  isInferred: boolean,
];

/** All that it says about the row. */
interface Layout {
  width: number;
  makesArrays: boolean;
  lineKey: string | undefined;
  dropsEmpty: boolean;
  sharesStrings: boolean;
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

interface Shared {
  /** How many cells of this shape have been built, or are about to be. */
  cells: number;
  isGenerated: boolean;
  builder: GeneratedBuilder | undefined;
}

// Reads of one shape share a builder, which by the second is optimised; and many short ones earn one together.
const sharedBy = cached(
  CACHED_SHAPES,
  (_signature: string): Shared => ({ cells: 0, isGenerated: false, builder: undefined }),
);

/** A kind of row, and its builder once enough of them have been built. */
export class RowShape {
  readonly #columns: readonly CellShape[];
  readonly #layout: Layout;
  readonly #shared: Shared;

  static of(
    columns: readonly Column[],
    { width, makesArrays }: RowPlan,
    { lineKey, dropCells }: ReadSettings,
    sharesStrings: boolean,
  ): RowShape | undefined {
    if (columns.length > MAX_COLUMNS || typeof dropCells === 'function') return undefined;
    // A row that lacks keys gets them by assignment.
    if (
      dropCells &&
      (columns.length > MAX_IN_LITERAL || lineKey === '__proto__' || columns.some(({ key }) => key === '__proto__'))
    )
      return undefined;
    const cells = columns.map(
      (column): CellShape => [
        column.key,
        column.index,
        wayOf(column),
        column.isCopied ?? false,
        column.isInferred ?? false,
      ],
    );
    const layout = { width, makesArrays, lineKey, dropsEmpty: dropCells === 'empty', sharesStrings };
    return new RowShape(cells, layout);
  }

  constructor(columns: readonly CellShape[], layout: Layout) {
    this.#columns = columns;
    this.#layout = layout;
    this.#shared = sharedBy(signatureOf(columns, layout));
  }

  /** Notes that this many more cells are about to be built. */
  builderFor(cells: number): GeneratedBuilder | undefined {
    const shared = this.#shared;
    shared.cells += cells;
    if (!shared.isGenerated && shared.cells >= CELLS_BEFORE_GENERATING) {
      shared.builder = generate(builderSource(this.#columns, this.#layout), ownString);
      shared.isGenerated = true;
    }
    return shared.builder;
  }
}

/** Equal only for equal arguments, since each key comes behind its length. JSON would take a sixth of a short read. */
function signatureOf(columns: readonly CellShape[], layout: Layout): string {
  const { width, makesArrays, lineKey, dropsEmpty, sharesStrings } = layout;
  let signature = `${width} ${+makesArrays}${+dropsEmpty}${+sharesStrings} ${lineKey?.length}:${lineKey}`;
  for (const [key, index, way, isCopied, isInferred] of columns) {
    const wayName = typeof way === 'object' && way !== null ? `${way.lengths}/${way.starts}` : way;
    signature += ` ${key.length}:${key} ${index} ${wayName} ${+isCopied}${+isInferred}`;
  }
  return signature;
}

function wayOf({ type, shortcut, readBytes, sieve, verify, index }: Column): CellShape[2] {
  if (verify || index < 0) return null;
  return readBytes && (type === 'date' || type === 'boolean') ? type : (sieve ?? shortcut ?? 'reader');
}

function builderSource(columns: readonly CellShape[], layout: Layout): string {
  const { width, makesArrays, lineKey, dropsEmpty, sharesStrings } = layout;
  const cells = columns.map((column, position) => ({
    key: column[0],
    value: valueSource(column, position, sharesStrings),
  }));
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
  return `${isCopied ? `const template = ${literal};` : ''}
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

function valueSource(
  [, index, way, isCopied, isInferred]: CellShape,
  position: number,
  sharesStrings: boolean,
): string {
  const read = `source.readCell(block, record, ${position})`;
  const [start, end] = [`spans[span + ${2 * index}]`, `spans[span + ${2 * index + 1}]`];
  const number = `(number = numbers[cell + ${index}])`;
  // V8 makes shorter code of `slice` than of `substring`.
  const textOf = (range: string): string => {
    const text = isCopied ? `helper(text.slice(${range}))` : `text.slice(${range})`;
    return sharesStrings
      ? `(isShared[${position}] === 0 ? ${text} : strings[twin = twins[cell + ${index}]] ?? (strings[twin] = ${text}))`
      : text;
  };
  // With a call of its own for each column, V8 can inline the reader.
  const place = `source.placeOf(block, record, cell + ${index})`;
  const readDirectly = `source.checked(source.columns[${position}].read(text.slice(${start}, ${end}), ${place}), block, record, ${position})`;
  const isEmpty = `(start = ${start}) === (end = ${end})`;
  const unparsed = isInferred ? `${start} === ${end} ? null : ${read}` : read;
  if (way && typeof way === 'object') {
    const mayBeMarker = `${way.lengths} >> Math.min(end - start, 31) & ${way.starts} >> text.charCodeAt(start) & 1`;
    return `${isEmpty} || (${mayBeMarker}) !== 0 ? ${readDirectly} : ${textOf('start, end')}`;
  }
  switch (way) {
    case 'date':
      return `${number} === number ? new Date(number) : ${unparsed}`;
    case 'boolean':
      return `${number} === number ? number === 1 : ${unparsed}`;
    case 'text':
      return textOf(`${start}, ${end}`);
    case 'filled-text':
      return `${isEmpty} ? ${read} : ${textOf('start, end')}`;
    case 'number':
      return `${number} === number ? number : ${unparsed}`;
    case 'integer':
      // A small integer needs no box on the heap.
      return `(start = ${number} | 0) === number ? start : number === number ? number : ${unparsed}`;
    case 'reader':
      return readDirectly;
    default:
      return read;
  }
}
