// Hands the rows of an array to the kernel in batches: all their strings as one, and the rest in typed arrays.
import { openWriteKernel } from '#platform';
import type { WriteSettings } from '../../options/write-settings';
import type { WriteKernel } from '../../platform/platform';
import type { ByteWriter } from '../byte-writer';
import { cellValue, type Spelt } from '../cell-value';
import type { ColumnSet } from '../column-set';
import {
  LEFT_ALONE,
  LENGTHS_AT,
  MAX_CELLS,
  MAX_UNITS,
  NUMBER,
  NUMBERS_AT,
  OUTPUT_AT,
  ROW_STARTS_AT,
  TEXT_AT,
} from './layout';

const { hasOwnProperty: hasOwn } = Object.prototype;

/** For fewer rows than this, compiling the kernel costs more than it saves. */
const WORTH_FROM = 200;
/** After a batch of which the kernel has refused much, this many rows go the usual way. */
const PAUSE = 10_000;

/** The writer that a batch is for. */
export interface BatchOwner {
  readonly out: ByteWriter;
  readonly columns: ColumnSet;
  rowCount: number;
  add(row: unknown): void;
}

/** What rows must be like: arrays of this length, or objects with these keys in this order. */
export type RowForm = number | readonly (string | undefined)[];

/** A getter or a listener may write CSV itself, and must not find the one kernel in use. */
let isBusy = false;

export class BatchWriter {
  readonly #owner: BatchOwner;
  readonly #settings: WriteSettings;
  readonly #spellDate: (date: Date) => string;
  #pausedUntil = 0;

  /** Undefined for options under which the kernel would not write the same. */
  static for(owner: BatchOwner, settings: WriteSettings, spellDate: (date: Date) => string): BatchWriter | undefined {
    const { delimiter, newline, quote, quoting, nullValue, emptyValue, decimal, encoding } = settings;
    const isPlain = quote === '"' && settings.escape === 'double' && quoting === 'auto' && !settings.quoteEmpty;
    const hasUsualMarks = /^[,;|\t]$/.test(delimiter) && delimiter !== decimal && /^\r?\n$/.test(newline);
    return isPlain &&
      hasUsualMarks &&
      settings.finalNewline &&
      nullValue + emptyValue === '' &&
      encoding.startsWith('utf-')
      ? new BatchWriter(owner, settings, spellDate)
      : undefined;
  }

  private constructor(owner: BatchOwner, settings: WriteSettings, spellDate: (date: Date) => string) {
    this.#owner = owner;
    this.#settings = settings;
    this.#spellDate = spellDate;
  }

  /** Adds rows from `from` on, and returns the first that it has not. */
  add(rows: readonly unknown[], from: number, form: RowForm): number {
    const width = typeof form === 'number' ? form : form.length;
    const isDue = !isBusy && rows.length >= WORTH_FROM && this.#owner.rowCount >= this.#pausedUntil;
    const kernel = isDue && width > 1 && width <= MAX_CELLS ? openWriteKernel() : undefined;
    if (!kernel) return from;
    isBusy = true;
    try {
      return from + this.#write(kernel, rows, from, this.#gather(kernel, rows, from, form, width), width);
    } finally {
      isBusy = false;
    }
  }

  /** Returns the number of rows that it has put into the kernel's memory. */
  #gather(
    { memory, putText }: WriteKernel,
    rows: readonly unknown[],
    from: number,
    form: RowForm,
    width: number,
  ): number {
    const lengths = new Int32Array(memory.buffer, LENGTHS_AT, MAX_CELLS);
    const starts = new Int32Array(memory.buffer, ROW_STARTS_AT, MAX_CELLS);
    const numbers = new Float64Array(memory.buffer, NUMBERS_AT, MAX_CELLS);
    const most = Math.min(rows.length - from, Math.floor(MAX_CELLS / width));
    let text = '';
    let count = 0;
    try {
      for (; count < most; count++) {
        const row = rows[from + count] as Record<string, unknown>;
        const first = count * width;
        let longer = text;
        let cell = first;
        if (typeof form === 'number') {
          for (; Array.isArray(row) && row.length === width && cell < first + width; cell++) {
            const value: unknown = row[cell - first];
            if (typeof value === 'number') {
              lengths[cell] = NUMBER;
              numbers[cell] = value;
            } else {
              const piece = typeof value === 'string' ? value : this.#textOf(value);
              lengths[cell] = piece.length;
              longer += piece;
            }
          }
        } else if (typeof row === 'object' && !Array.isArray(row)) {
          // One for-in loop both proves that there is no new key and gets each value without a look-up.
          for (const key in row) {
            if (key !== form[cell - first] || !hasOwn.call(row, key)) {
              cell = first;
              break;
            }
            const value = row[key];
            if (typeof value === 'number') {
              lengths[cell] = NUMBER;
              numbers[cell++] = value;
            } else {
              const piece = typeof value === 'string' ? value : this.#textOf(value);
              lengths[cell++] = piece.length;
              longer += piece;
            }
          }
        }
        if (longer.length > MAX_UNITS) break;
        starts[count] = cell === first + width ? text.length : LEFT_ALONE;
        text = longer;
      }
    } catch {
      // The usual way meets the same fault, and knows how to tell it.
    }
    putText(text, TEXT_AT);
    return count;
  }

  #textOf(value: unknown): string {
    const spelt = cellValue(value, this.#spellDate) as string | Spelt | null | undefined;
    return typeof spelt === 'string' ? spelt : (spelt?.text ?? '');
  }

  /** Returns the number of rows that are written. A row that the kernel refuses goes the usual way. */
  #write(kernel: WriteKernel, rows: readonly unknown[], from: number, count: number, width: number): number {
    const owner = this.#owner;
    const { out } = owner;
    const { delimiter, decimal, newline } = this.#settings;
    let refused = 0;
    for (let row = 0; row < count; row++) {
      const next = kernel.writeRows(
        row,
        count,
        width,
        delimiter.charCodeAt(0),
        decimal.charCodeAt(0),
        newline.length - 1,
      );
      const length = kernel.outputLength();
      out.reserve(length);
      if (length > 0) out.bytes.set(new Uint8Array(kernel.memory.buffer, OUTPUT_AT, length), out.length);
      out.length += length;
      owner.rowCount += next - row;
      row = next;
      if (row === count) break;
      refused++;
      owner.add(rows[from + row]);
      // The rest of the batch lacks a new column.
      if (owner.columns.keys.length > width) return row + 1;
    }
    if (refused * 4 >= count) this.#pausedUntil = owner.rowCount + PAUSE;
    return count;
  }
}
