// Gathers rows as they come, and has the kernel write them in batches.
import { utf8 } from '../../core/bytes';
import type { WriteSettings } from '../../options/write-settings';
import type { ByteWriter } from '../byte-writer';
import type { ColumnSet, Flattener } from '../column-set';
import type { RowCells } from '../row-cells';
import { GATHERER_BYTES, Gatherer, type RowForm } from './gatherer';
import { openWriteKernel, type WriteKernel } from './kernel';
import { MAX_CELLS, MAX_NULL_LENGTH, NULL_TEXT_AT, OUTPUT_AT } from './layout';

/** For fewer rows than this, setting up the kernel costs more than it saves. */
const WORTH_FROM = 200;
/** After a stretch of which the kernel has missed this share, so many rows go the usual way. */
const PAUSE = { stretch: 200, missedShare: 1 / 4, rows: 10_000 };
/** Text for null that needs no quotes and no escape. */
const PLAIN_NULL = /^[\w\\/.#?()<>-]*$/;

/** The writer that a batch belongs to, which takes the rows that the kernel refuses. */
export interface BatchOwner {
  readonly out: ByteWriter;
  readonly columns: ColumnSet;
  readonly values: RowCells;
  readonly flattener: Flattener | undefined;
  readonly hasStarted: boolean;
  /** With the rows that the batch holds. */
  rowCount: number;
  addByItself(row: unknown): void;
  writeValues(values: readonly unknown[], record: number): void;
  located(error: unknown, record: number): unknown;
}

/** A listener to a warning may write CSV itself, and must not find the one kernel in use. */
let isBusy = false;

/** Undefined for options under which the kernel would not write the same. */
export function batchWriterFor(owner: BatchOwner, settings: WriteSettings): BatchWriter | undefined {
  const { delimiter, newline, quote, quoting, nullValue, emptyValue, decimal, encoding } = settings;
  const quotesAsUsual =
    quote === '"' && settings.escape === 'double' && (quoting === 'auto' || quoting === 'all') && !settings.quoteEmpty;
  const hasUsualMarks = /^[,;|\t]$/.test(delimiter) && delimiter !== decimal && /^\r?\n$/.test(newline);
  const keepsValues =
    !owner.values.converts && !settings.nested && settings.excelText.length === 0 && emptyValue === '';
  const hasPlainNull = nullValue.length <= MAX_NULL_LENGTH && PLAIN_NULL.test(nullValue);
  return quotesAsUsual &&
    hasUsualMarks &&
    keepsValues &&
    hasPlainNull &&
    settings.finalNewline &&
    encoding.startsWith('utf-')
    ? new BatchWriter(owner, settings)
    : undefined;
}

export class BatchWriter {
  readonly #owner: BatchOwner;
  readonly #settings: WriteSettings;
  #gatherer: Gatherer | undefined;
  /** The gatherer, while no row has gone another way and so may have changed the columns. */
  #open: Gatherer | undefined;
  #pausedUntil = WORTH_FROM;
  #stretchStart = WORTH_FROM;
  /** The rows of the stretch that have gone the usual way. */
  #missed = 0;

  constructor(owner: BatchOwner, settings: WriteSettings) {
    this.#owner = owner;
    this.#settings = settings;
  }

  /** The fewest bytes that the rows which it holds will take. */
  get size(): number {
    return this.#gatherer?.size ?? 0;
  }

  /** The memory that it holds beside those. */
  get overhead(): number {
    return this.#gatherer ? GATHERER_BYTES : 0;
  }

  /**
   * Takes rows from `from` on, and returns the first that it has not. If that is the same one, it has to go the usual way,
   * and the rows before it have been written.
   */
  add(rows: readonly unknown[], from: number, form?: RowForm): number {
    const gatherer = this.#open ?? this.#openFor(rows[from], form);
    if (!gatherer) return from;
    const held = gatherer.count;
    let next: number;
    try {
      next = gatherer.add(rows, from);
    } catch (error) {
      this.#owner.rowCount += gatherer.count - held;
      throw this.#explained(error, gatherer);
    }
    this.#owner.rowCount += next - from;
    if (next === from) {
      this.#missed++;
      this.close();
    } else if (gatherer.isFull) this.write();
    return next;
  }

  /** Writes the rows that it holds. If one of them fails, those behind it are dropped. */
  write(): void {
    const gatherer = this.#gatherer;
    const wasBusy = isBusy;
    isBusy = true;
    try {
      if (gatherer?.count) this.#writeRows(gatherer, wasBusy ? undefined : openWriteKernel());
    } finally {
      isBusy = wasBusy;
      gatherer?.clear();
    }
    this.#pauseIfMissingMuch();
  }

  /** Writes the rows that it holds, before rows of another form come. */
  close(): void {
    this.#open = undefined;
    this.write();
  }

  /** Gives up its memory. Call it only when it holds no row. */
  shrink(): void {
    this.#gatherer = this.#open = undefined;
    this.#pausedUntil = this.#stretchStart = this.#owner.rowCount + WORTH_FROM;
  }

  #openFor(row: unknown, known: RowForm | undefined): Gatherer | undefined {
    const { rowCount, hasStarted, values } = this.#owner;
    if (rowCount < this.#pausedUntil || !hasStarted || values.unseen?.size) return undefined;
    const form = known ?? this.#formOf(row);
    if (!form || form.width < 2 || form.width > MAX_CELLS || !openWriteKernel()) {
      this.#pausedUntil = rowCount + PAUSE.rows;
      return undefined;
    }
    const { dateFormat = 'auto', timeZone } = this.#settings;
    // Columns are only ever added, so the kind and the width tell one writer's forms apart.
    const isSame = this.#gatherer?.form.kind === form.kind && this.#gatherer.form.width === form.width;
    if (!isSame)
      this.#gatherer = new Gatherer(form, (value) => values.spell(value), dateFormat === 'auto' && !timeZone);
    this.#open = this.#gatherer;
    return this.#open;
  }

  /** For a row that has failed while it was read. The rows before it come first, and may fail too. */
  #explained(error: unknown, { failure }: Gatherer): unknown {
    const owner = this.#owner;
    this.write();
    // A schema words its own refusals.
    if (failure?.row) owner.addByItself(failure.row);
    owner.values.place = failure?.place ?? 0;
    return owner.located(error, owner.rowCount + 1);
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
    if (length < PAUSE.stretch) return;
    if (this.#missed >= length * PAUSE.missedShare) {
      this.#pausedUntil = rowCount + PAUSE.rows;
      this.#open = undefined;
    }
    this.#stretchStart = Math.max(rowCount, this.#pausedUntil);
    this.#missed = 0;
  }

  /** A row that the kernel refuses goes the usual way, with the values that have been read. */
  #writeRows(gatherer: Gatherer, kernel: WriteKernel | undefined): void {
    const { count, form } = gatherer;
    const firstRecord = this.#owner.rowCount - count + 1;
    if (kernel) {
      gatherer.load(kernel);
      kernel.bytes.set(utf8(this.#settings.nullValue), NULL_TEXT_AT);
    }
    for (let row = 0; row < count; row++) {
      if (kernel) row = this.#runKernel(kernel, row, count, form.width);
      if (row === count) break;
      this.#missed++;
      this.#owner.writeValues(gatherer.valuesOf(row), firstRecord + row);
    }
  }

  /** Returns the first row that it has not written. */
  #runKernel(kernel: WriteKernel, from: number, to: number, width: number): number {
    const { out } = this.#owner;
    const { delimiter, decimal, newline, quoting, nullValue } = this.#settings;
    const next = kernel.writeRows(
      from,
      to,
      width,
      delimiter.charCodeAt(0),
      decimal.charCodeAt(0),
      Number(newline === '\r\n'),
      Number(quoting === 'all'),
      nullValue.length,
    );
    const length = kernel.outputLength();
    out.reserve(length);
    out.bytes.set(kernel.bytes.subarray(OUTPUT_AT, OUTPUT_AT + length), out.length);
    out.length += length;
    return next;
  }
}

/** Undefined where a look-up could find what every object inherits. */
function byName(keys: readonly (string | undefined)[]): RowForm | undefined {
  return keys.every((key) => key !== undefined && !(key in Object.prototype))
    ? { kind: 'by-name', width: keys.length, keys }
    : undefined;
}
