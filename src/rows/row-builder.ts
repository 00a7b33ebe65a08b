import { ownString } from '../core/own-string';
import { refusePromise } from '../core/promises';
import { setKey } from '../core/set-key';
import type { ReadSettings } from '../options/read-settings';
import type { Failure } from '../plan/columns/column';
import { type BytesReader, type CellPlace, type Column, type Invalid, isInvalid } from '../plan/columns/column';
import type { RowPlan } from '../plan/columns/row-plan';
import type { Block } from '../tokenizer/block';
import { type GeneratedBuilder, RowShape } from './generate-builder';
import type { GivenText } from './given-text';
import { StringSharing } from './string-sharing';

/** The strings of a shorter block are too few to weigh on the garbage collector. */
const SHARE_FROM = 4096;
/** V8 turns an object into a hash table when about this many keys are added one by one, but not when it is copied. */
const TEMPLATE_FROM = 20;
/** Where at most one column in this many is wanted, decoding its cells one by one costs less than decoding the block. */
const SPARSE_FROM = 50;

/** What the assembler has its good records turned into rows by. */
export interface Builder {
  /** The cells of the last row that failed. Whoever handles them empties the list. */
  readonly failures: Failure[];
  /** Call once for each block, before building any of its rows. */
  prepare(block: Block): void;
  /** Adds rows from `from` on, and returns the first record that it leaves or that has failures, else `to`. */
  buildRun(block: Block, from: number, to: number, rows: unknown[]): number;
  /** The row of any record, with its cells past the plan's width as far as `extraEnd`. */
  build(block: Block, record: number, extraEnd: number): unknown;
}

/** Builds rows from records: runs of regular ones with a generated function where it can, any one without. */
export class RowBuilder implements Builder {
  readonly failures: Failure[] = [];

  readonly sharing: StringSharing;

  readonly #keepsRows: boolean;
  readonly #givenText: GivenText | undefined;
  readonly #isSparse: boolean;
  readonly #plan: RowPlan;
  readonly #settings: ReadSettings;
  /** The columns that a regular record has. */
  readonly columns: Column[];
  readonly #numberColumns: Column[];
  readonly #byteColumns: Column[];
  readonly #single: unknown[] = [];
  readonly #place: CellPlace = { line: 0, quoted: false, escaped: undefined };
  #generated: GeneratedBuilder | undefined;
  #shape: RowShape | undefined;
  #template: Record<string, unknown> | undefined;

  /** Sharing strings pays only if the caller keeps the rows. */
  constructor(plan: RowPlan, settings: ReadSettings, keepsRows = false, givenText?: GivenText) {
    this.#givenText = givenText;
    this.#keepsRows = keepsRows;
    this.#plan = plan;
    this.#settings = settings;
    this.columns = plan.columns.filter(({ index }) => index < plan.width);
    this.#numberColumns = (
      settings.schema ? this.columns.flatMap((column) => column.parts ?? column) : this.columns
    ).filter(({ shortcut }) => shortcut === 'number' || shortcut === 'integer');
    this.#byteColumns = this.columns.filter(({ readBytes }) => readBytes);
    this.sharing = new StringSharing(this.columns);
    this.#isSparse = this.columns.length * SPARSE_FROM <= plan.width && !this.columns.some(({ parts }) => parts);
  }

  prepare(block: Block): void {
    if (!this.#isSparse) {
      if (this.#givenText) this.#givenText.decode(block);
      else block.decode();
      this.#shape ??= RowShape.of(this.columns, this.#plan, this.#settings, this.#keepsRows);
    }
    for (const { index, decimalMark } of this.#numberColumns) block.parseNumbers(index, decimalMark);
    this.#generated ??= this.#shape?.builderFor(block.recordCount * this.columns.length);
    for (const { index, readBytes, shortcut } of this.#generated ? this.#byteColumns : [])
      block.readColumn(index, readBytes as BytesReader, shortcut !== undefined);
    if (this.#generated && this.#keepsRows && block.source.length >= SHARE_FROM) this.sharing.prepare(block);
    else this.sharing.isShared.fill(0);
  }

  buildRun(block: Block, from: number, to: number, rows: unknown[]): number {
    if (this.#generated) return this.#generated(block, from, to, rows, this);
    for (let record = from; record < to; record++) {
      if (block.width(record) !== this.#plan.width) return record;
      const row = this.build(block, record, 0);
      if (this.failures.length > 0) return record;
      rows.push(row);
    }
    return to;
  }

  build(block: Block, record: number, extraEnd: number): unknown {
    const { makesArrays, width: regularWidth } = this.#plan;
    const width = block.width(record);
    if (this.#generated && width === regularWidth) {
      this.#generated(block, record, record + 1, this.#single, this);
      return this.#single.pop();
    }
    const row: unknown[] | Record<string, unknown> = makesArrays ? [] : this.#emptyRow();
    for (const column of this.columns) {
      if (makesArrays && column.index >= width) break;
      this.#put(row, column.key, this.#value(block, record, column));
    }
    for (let index = regularWidth; index < extraEnd; index++) {
      const column = this.#plan.columnAt(index);
      if (column) this.#put(row, column.key, this.#value(block, record, column));
    }
    const { lineKey } = this.#settings;
    if (lineKey !== undefined) setKey(row as Record<string, unknown>, lineKey, block.lineOf(record));
    return row;
  }

  /** For generated builders: the value of a cell to which no shortcut applies. */
  readCell(block: Block, record: number, position: number): unknown {
    return this.#value(block, record, this.columns[position]);
  }

  /** For generated builders: what a column's reader is told of a cell that is present. */
  placeOf(block: Block, record: number, cell: number): CellPlace {
    const place = this.#place;
    place.line = block.lineOf(record);
    place.quoted = block.isQuoted(cell);
    place.escaped = block.escapedTextOf(cell);
    return place;
  }

  /** For generated builders: notes the value as a failure if it is one. */
  checked(value: unknown, block: Block, record: number, position: number): unknown {
    if (isInvalid(value)) this.#fail(value, block, record, this.columns[position]);
    return value;
  }

  #emptyRow(): Record<string, unknown> {
    if (!this.#settings.dropCells && this.columns.length >= TEMPLATE_FROM)
      this.#template ??= Object.fromEntries(this.columns.map(({ key }) => [key, null]));
    return this.#template ? { ...this.#template } : {};
  }

  #fail(invalid: Invalid, block: Block, record: number, { key, header, index }: Column): void {
    const text = index >= 0 && index < block.width(record) ? block.textOf(block.firstCell(record) + index) : '';
    this.failures.push({ key, header, text, invalid });
  }

  #put(row: unknown[] | Record<string, unknown>, key: string, value: unknown): void {
    const { dropCells } = this.#settings;
    if (Array.isArray(row)) row.push(value);
    else if (!dropCells || isInvalid(value)) setKey(row, key, value);
    else if (
      dropCells === 'empty' ? value !== '' && value !== null : !refusePromise(dropCells(value, key), 'dropCells')
    )
      setKey(row, key, value);
  }

  #value(block: Block, record: number, column: Column): unknown {
    const { index, shortcut, parts, verify } = column;
    const isPresent = index >= 0 && index < block.width(record);
    const cell = block.firstCell(record) + index;
    const failuresBefore = this.failures.length;
    let value: unknown;
    if (parts) {
      const group: Record<string, unknown> = {};
      for (const part of parts) setKey(group, part.header as string, this.#value(block, record, part));
      value = group;
    } else if (isPresent && shortcut && index < this.#plan.width) {
      if (shortcut === 'number' || shortcut === 'integer') {
        if (!Number.isNaN(block.numbers[cell])) value = block.numbers[cell];
      } else if (!block.isEmpty(cell)) value = column.isCopied ? ownString(block.textOf(cell)) : block.textOf(cell);
    }
    if (value !== undefined && !verify) return value;

    const place = isPresent
      ? this.placeOf(block, record, cell)
      : { line: block.lineOf(record), quoted: false, escaped: undefined };
    value ??= column.read(isPresent ? block.textOf(cell) : '', place);
    const invalid = isInvalid(value) ? value : this.failures.length === failuresBefore && verify?.(value, place);
    if (invalid) this.#fail(invalid, block, record, column);
    return value;
  }
}
