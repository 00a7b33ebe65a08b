// Has the kernel write the rows of an array, in batches. "imports" in package.json keeps this folder out of web bundles,
// so it takes nothing but types from the rest of write/.
import type { WriteSettings } from '../../options/write-settings';
import type { ByteWriter } from '../byte-writer';
import type { ColumnSet, Flattener } from '../column-set';
import type { RowCells } from '../row-cells';
import { Gatherer, type RowForm } from './gatherer';
import { openWriteKernel, type WriteKernel } from './kernel';
import { MAX_CELLS, OUTPUT_AT } from './layout';

/** For fewer rows than this, compiling the kernel costs more than it saves. */
const WORTH_FROM = 200;
/** After a stretch of which the kernel has missed much, this many rows go the usual way. */
const PAUSE = 10_000;
/** The fewest rows in such a stretch. A batch is too short to judge by, since one odd row ends it. */
const STRETCH = 200;

/** The writer that a batch belongs to, which takes the rows that the kernel refuses. */
export interface BatchOwner {
  readonly out: ByteWriter;
  readonly columns: ColumnSet;
  readonly values: RowCells;
  readonly flattener: Flattener | undefined;
  readonly hasStarted: boolean;
  rowCount: number;
  add(row: unknown): void;
  addValues(values: readonly unknown[]): void;
  located(error: unknown, record: number): unknown;
}

/** A getter or a listener may write CSV itself, and must not find the one kernel in use. */
let isBusy = false;

/** Undefined for options under which the kernel would not write the same. */
export function batchWriterFor(owner: BatchOwner, settings: WriteSettings): BatchWriter | undefined {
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
  readonly #owner: BatchOwner;
  readonly #settings: WriteSettings;
  #gatherer: Gatherer | undefined;
  #pausedUntil = 0;
  #stretchStart = 0;
  /** The rows of the stretch that have gone the usual way. */
  #missed = 0;

  constructor(owner: BatchOwner, settings: WriteSettings) {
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
    this.#gatherer ??= new Gatherer(kernel, (value) => values.spell(value), dateFormat === 'auto' && !timeZone);
    isBusy = true;
    try {
      const count = this.#gatherer.gather(rows, from, form);
      this.#write(kernel, this.#gatherer, count, form.width);
      if (count === 0) this.#missed++;
      this.#pauseIfMissingMuch();
      return from + count;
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

  #pauseIfMissingMuch(): void {
    const { rowCount } = this.#owner;
    const length = rowCount - this.#stretchStart;
    if (length < STRETCH) return;
    if (this.#missed * 4 >= length) this.#pausedUntil = rowCount + PAUSE;
    this.#stretchStart = Math.max(rowCount, this.#pausedUntil);
    this.#missed = 0;
  }

  /** A row that the kernel refuses goes the usual way, with the values that have been read. */
  #write(kernel: WriteKernel, gatherer: Gatherer, count: number, width: number): void {
    const owner = this.#owner;
    const { out } = owner;
    const { delimiter, decimal, newline } = this.#settings;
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
      this.#missed++;
      owner.addValues(gatherer.valuesOf(row, width));
    }
    const { failure } = gatherer;
    if (!failure) return;
    // A schema words its own refusals.
    if (failure.row) owner.add(failure.row);
    owner.values.place = failure.place ?? 0;
    throw owner.located(failure.error, owner.rowCount + 1);
  }
}

/** Undefined where a look-up could find what every object inherits. */
function byName(keys: readonly (string | undefined)[]): RowForm | undefined {
  return keys.every((key) => key !== undefined && !(key in Object.prototype))
    ? { kind: 'by-name', width: keys.length, keys }
    : undefined;
}
