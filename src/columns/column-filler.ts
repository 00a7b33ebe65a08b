import { show } from '../core/show';
import { invalidOption } from '../options/option-rules';
import { type CellPlace, type Column, Invalid } from '../plan/columns/column';
import type { Block } from '../tokenizer/block';
import type { Kernel } from '../tokenizer/kernel/kernel';
import { NO_BYTE } from '../tokenizer/layout';
import type { StorageType } from './column';
import { Gathered } from './gathered';
import { type Draft, noteSpelling, pushMissing, turnToText } from './spelling';
import { createStore, pushValue, reserveBytes, reserveCells, setNull, textSize } from './store';

const STORAGE: Readonly<Record<string, StorageType | undefined>> = {
  ...{ string: 'string', decimal: 'string', enum: 'string', number: 'number', integer: 'number', percent: 'number' },
  ...{ boolean: 'boolean', date: 'date', bigint: 'bigint' },
};
const TOO_LARGE = new Invalid('does not fit the 64 bits of a column');

export function isFallible({ isInferred, type, header }: Column): boolean {
  return !isInferred && (type !== 'string' || header !== undefined);
}

/** Fills one column: runs of cells through the kernel where it can, and any one cell without. */
export class ColumnFiller {
  readonly draft: Draft;
  readonly column: Column;
  /** Whether a cell can make its row bad. Such a cell is read before any column is filled. */
  readonly isFallible: boolean;

  readonly #place: CellPlace = { line: 0, quoted: false };
  /** Whether the kernel may copy its text, or parse its numbers. */
  #gathers: 'text' | 'numbers' | undefined;

  constructor(column: Column) {
    const { key, type, shortcut, verify, isInferred } = column;
    const storage = STORAGE[type];
    if (!storage) {
      throw invalidOption(
        `The column ${show(key)} is of type ${type}, which has no column layout. Leave it out, or use read.`,
      );
    }
    const isText = shortcut === 'text' || shortcut === 'filled-text';
    const checkSize = (value: unknown): Invalid | undefined =>
      typeof value === 'bigint' && BigInt.asIntN(64, value) !== value ? TOO_LARGE : undefined;
    this.column =
      type === 'bigint' ? { ...column, verify: (value, place) => checkSize(value) ?? verify?.(value, place) } : column;
    this.isFallible = isFallible(column);
    this.#gathers = verify || !shortcut ? undefined : isText ? 'text' : 'numbers';
    this.draft = { key, store: createStore(storage) };
    if (isInferred && storage !== 'string')
      this.draft.spelling = { texts: createStore('string'), decimalMark: column.decimalMark ?? '.' };
  }

  /** For a fallible column: sets `hard` for each regular record whose cell might fail. */
  markHard(block: Block, width: number, hard: Uint8Array): void {
    const { index, decimalMark, verify, isRequired } = this.column;
    if (verify || index >= width || (index >= 0 && !this.#gathers)) {
      hard.fill(1, 0, block.recordCount);
      return;
    }
    if (this.#gathers === 'numbers') block.parseNumbers(index, decimalMark);
    // A schema may put a default in place of empty text, for which gathering leaves no room.
    const emptyIsHard =
      isRequired || this.column.computesDefault || (this.#gathers === 'text' && this.column.hasDefault);
    for (let record = 0; record < block.recordCount; record++) {
      if (index < 0 || block.width(record) < width) continue;
      const cell = block.firstCell(record) + index;
      if (block.isEmpty(cell) ? emptyIsHard : this.#gathers === 'numbers' && Number.isNaN(block.numbers[cell]))
        hard[record] = 1;
    }
  }

  /** Every record of the run has `width` cells, and none of them can fail. */
  fillRun(block: Block, from: number, to: number, width: number): void {
    if (!block.kernel || !this.#gathers || to - from < 2 || this.column.index >= width) {
      if (to - from > 1) block.decode();
      for (let record = from; record < to; record++) this.fillCell(block, record);
    } else if (this.#gathers === 'text') this.#gatherText(block, block.kernel, from, to);
    else this.#gatherNumbers(block, block.kernel, from, to);
  }

  /** The cell cannot fail. */
  fillCell(block: Block, record: number): void {
    const { draft } = this;
    const text = this.#locate(block, record);
    const value = this.column.read(text, this.#place);
    if (draft.spelling && typeof value === 'string') this.#turnToText();
    const written = this.#written(text, value);
    const { spelling, store } = draft;
    if (spelling && store.type === 'number') {
      reserveBytes(store, store.length, 1);
      noteSpelling(draft, store.length, value, written);
    } else if (spelling) pushValue(spelling.texts, written);
    pushValue(store, store.type === 'string' && this.column.type !== 'string' && !this.isFallible ? written : value);
  }

  /** For a row that came before the column. */
  fillMissing(): void {
    pushMissing(this.draft);
  }

  /** What the cell in hand would be in a column of text. */
  #written(text: string, value: unknown): string | null {
    if (value === null && this.column.nulls?.matches(text, this.#place) && text !== '') return null;
    if (value === null) return text !== '' || this.#place.quoted ? text : null;
    return typeof value === 'string' ? value : text;
  }

  #turnToText(): void {
    turnToText(this.draft);
    // Under nullValues and their like, each cell still has to be looked at.
    this.#gathers = undefined;
  }

  #locate(block: Block, record: number): string {
    const { index } = this.column;
    const isPresent = index >= 0 && index < block.width(record);
    const cell = block.firstCell(record) + index;
    this.#place.line = block.lineOf(record);
    this.#place.quoted = isPresent && block.isQuoted(cell);
    this.#place.escaped = isPresent ? block.escapedTextOf(cell) : undefined;
    return isPresent ? block.textOf(cell) : '';
  }

  #gatherText(block: Block, kernel: Kernel, from: number, to: number): void {
    const { store } = this.draft;
    const { index, read } = this.column;
    const count = to - from;
    const used = textSize(store);
    let empty = kernel.gatherText(from, to, index, used);
    const gathered = Gathered.in(kernel);
    const { ends } = gathered;
    // The ends are 32-bit, and have wrapped around if the column is too large.
    const size = (ends[count - 1] - used) | 0;
    reserveCells(store, count);
    reserveBytes(store, used, size);
    gathered.copyEnds(count, store.values as Int32Array, store.length + 1);
    gathered.copyBytes(size, store.bytes, used);
    for (let i = 0; empty > 0; i++) {
      if (ends[i] !== (i === 0 ? used : ends[i - 1])) continue;
      empty--;
      if (read(this.#locate(block, from + i), this.#place) === null) setNull(store, store.length + i);
    }
    store.length += count;
  }

  #gatherNumbers(block: Block, kernel: Kernel, from: number, to: number): void {
    const { store, spelling } = this.draft;
    const { index, decimalMark, read } = this.column;
    const count = to - from;
    let unread = kernel.gatherNumbers(from, to, index, decimalMark?.charCodeAt(0) ?? NO_BYTE);
    const gathered = Gathered.in(kernel);
    const start = store.length;
    reserveCells(store, count);
    const values = store.values as Float64Array;
    gathered.copyNumbers(count, values, start);
    if (spelling) {
      reserveBytes(store, start, count);
      gathered.copyBytes(count, store.bytes, start);
    }
    for (let i = 0; unread > 0; i++) {
      if (!Number.isNaN(values[start + i])) continue;
      unread--;
      // Decoding overwrites what was gathered, which has been copied by now.
      if (unread > 8 && !block.isEmpty(block.firstCell(from + i) + index)) block.decode();
      const text = this.#locate(block, from + i);
      const value = read(text, this.#place);
      if (typeof value === 'string') {
        store.length = start + i;
        this.#turnToText();
        this.fillRun(block, from + i, to, 0);
        return;
      }
      values[start + i] = (value as number | null) ?? 0;
      if (value === null) setNull(store, start + i);
      if (spelling) noteSpelling(this.draft, start + i, value, this.#written(text, value));
    }
    store.length += count;
  }
}
