// Has the kernel write the rows of an array, in batches. "imports" in package.json keeps this folder out of web bundles,
// so it takes nothing but types from the rest of write/.
import type { WriteSettings } from '../../options/write-settings';
import type { RowWriter } from '../row-writer';
import { Gatherer, type RowForm } from './gatherer';
import { openWriteKernel, type WriteKernel } from './kernel';
import { MAX_CELLS, OUTPUT_AT } from './layout';

/** For fewer rows than this, compiling the kernel costs more than it saves. */
const WORTH_FROM = 200;
/** After a batch of which the kernel has refused much, this many rows go the usual way. */
const PAUSE = 10_000;

/** A getter or a listener may write CSV itself, and must not find the one kernel in use. */
let isBusy = false;

/** Undefined for options under which the kernel would not write the same. */
export function batchWriterFor(owner: RowWriter, settings: WriteSettings): BatchWriter | undefined {
  const { delimiter, newline, quote, quoting, nullValue, emptyValue, decimal, encoding } = settings;
  const quotesAsUsual = quote === '"' && settings.escape === 'double' && quoting === 'auto' && !settings.quoteEmpty;
  const hasUsualMarks = /^[,;|\t]$/.test(delimiter) && delimiter !== decimal && /^\r?\n$/.test(newline);
  const keepsValues =
    !owner.values.converts && !settings.nested && settings.excelText.length === 0 && nullValue + emptyValue === '';
  return quotesAsUsual && hasUsualMarks && keepsValues && settings.finalNewline && encoding.startsWith('utf-')
    ? new BatchWriter(owner, settings)
    : undefined;
}

export class BatchWriter {
  readonly #owner: RowWriter;
  readonly #settings: WriteSettings;
  #gatherer: Gatherer | undefined;
  #pausedUntil = 0;

  constructor(owner: RowWriter, settings: WriteSettings) {
    this.#owner = owner;
    this.#settings = settings;
  }

  /** Adds rows from `from` on, and returns the first that it has not. */
  add(rows: readonly unknown[], from: number): number {
    const { rowCount, hasStarted, values } = this.#owner;
    if (isBusy || rows.length < WORTH_FROM || rowCount < this.#pausedUntil || !hasStarted || values.unseen?.size)
      return from;
    const form = this.#formOf(rows[from]);
    const kernel = form && form.width > 1 && form.width <= MAX_CELLS && openWriteKernel();
    if (!kernel) {
      if (values.kind) this.#pausedUntil = rowCount + PAUSE;
      return from;
    }
    const { dateFormat = 'auto', timeZone } = this.#settings;
    this.#gatherer ??= new Gatherer(kernel, (value) => this.#textOf(value), dateFormat === 'auto' && !timeZone);
    isBusy = true;
    try {
      return from + this.#write(kernel, rows, from, this.#gatherer.gather(rows, from, form), form.width);
    } finally {
      isBusy = false;
    }
  }

  /** The form that the rows so far make likely. Undefined where the kernel cannot take them. */
  #formOf(row: unknown): RowForm | undefined {
    const { columns, values, flattener } = this.#owner;
    const { keys, isStated, statedPlaces } = columns;
    const width = keys.length;
    if (!values.kind) return undefined;
    if (flattener) {
      const cells = keys.map((title) => flattener.plainCells?.get(title as string));
      if (!cells.every((cell) => cell !== undefined) || flattener.plainCells?.size !== width) return undefined;
      const form = byName(cells.map(({ key }) => key));
      return form && { ...form, changes: cells.map(({ change }) => change) };
    }
    if (values.kind === 'objects') return isStated ? byName(keys) : { kind: 'in-order', width, keys };
    // Those of a file that is appended to may stand in another order.
    const isInPlace = !isStated || (statedPlaces.length === width && statedPlaces.every((place, i) => place === i));
    return Array.isArray(row) && isInPlace ? { kind: 'array', width: width || row.length, keys } : undefined;
  }

  #textOf(value: unknown): string {
    const spelt = this.#owner.values.spell(value);
    return typeof spelt === 'object' ? (spelt?.text ?? '') : String(spelt ?? '');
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

/** Undefined where a look-up could find what every object inherits. */
function byName(keys: readonly (string | undefined)[]): RowForm | undefined {
  return keys.every((key) => key !== undefined && !(key in Object.prototype))
    ? { kind: 'by-name', width: keys.length, keys }
    : undefined;
}
