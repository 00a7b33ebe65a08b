import { utf8 } from '../core/bytes';
import { CsvError } from '../core/errors';
import { show } from '../core/show';
import { Warnings } from '../core/warnings';
import { isPlainObject } from '../options/option-rules';
import { hooksOf } from '../options/schema-protocol';
import type { WriteSettings } from '../options/write-settings';
import type { ByteWriter } from './byte-writer';
import { type CellValue, Unwritable } from './cell-value';
import { CellWriter } from './cell-writer';
import { ColumnSet, type ExistingHeader, type Flattener, type WritingHooks } from './column-set';
import { hasJustKeys, hidesKeys, withOwnKeys } from './instances';
import { type BatchWriter, batchWriterFor } from './kernel/batch';
import type { RowForm } from './kernel/gatherer';
import { type Respell, RowCells } from './row-cells';
import { Unnester } from './unnesting';

/** Output is handed on in pieces of about this size. */
export const CHUNK_SIZE = 64 * 1024;

const hasOwn = Object.prototype.hasOwnProperty;

type Keyed = Record<string, unknown>;

export interface Target {
  /** Whether rows may get wider after the header is written, because the caller can mend what came before. */
  widens?: boolean;
  /** The header of a file that is appended to. */
  existingHeader?: ExistingHeader;
  /** For such a file, where some columns spell their values in a way of their own. */
  respell?: Respell;
}

/** The one writer, synchronous and without I/O: rows in, UTF-8 out. It holds rows back until the header is known. */
export class RowWriter {
  /** Lacks the rows that are gathered for the kernel, so take output with `drain`. */
  readonly out: ByteWriter;
  readonly cells: CellWriter;
  readonly columns: ColumnSet;
  readonly values: RowCells;
  readonly warnings: Warnings;
  readonly flattener: Flattener | undefined;
  rowCount = 0;
  /** Whether the header has been written. */
  hasStarted = false;
  /** Whether a column has been added or renamed since. */
  isHeaderStale = false;

  readonly #settings: WriteSettings;
  readonly #target: Target;
  readonly #unnester: Unnester | undefined;
  /** The keys that `quoting` and `excelText` list. */
  readonly #quotedKeys: ReadonlySet<string>;
  readonly #excelKeys: ReadonlySet<string>;
  readonly #listsKeys: boolean;
  readonly #batches: BatchWriter | undefined;
  #held: { cells: CellValue[]; record: number }[] = [];
  /** Falls when a row's keys are not the columns in order, and rises when they are. */
  #inOrderCredit = 8;
  #hasReportedFormula = false;
  /** Of a gathered row that `drain` could not write. */
  #failure: { error: unknown } | undefined;

  constructor(settings: WriteSettings, target: Target = {}) {
    this.#settings = settings;
    this.#target = target;
    this.cells = new CellWriter(settings);
    this.out = this.cells.out;
    this.flattener = hooksOf<WritingHooks>(settings.schema)?.flattener(settings);
    this.columns = new ColumnSet(settings, target.existingHeader, this.flattener);
    this.warnings = new Warnings(settings.onWarning);
    const { converters = {}, quoting, excelText } = settings;
    const { isStated, statedKeys } = this.columns;
    this.#unnester = settings.nested
      ? new Unnester(isStated ? statedKeys : undefined, Object.keys(converters), (key) =>
          this.columns.hasColumnsInside(key),
        )
      : undefined;
    this.values = new RowCells(settings, this.columns, target.respell, (key, record) => this.#addColumn(key, record));
    this.#quotedKeys = new Set(typeof quoting === 'string' ? [] : quoting);
    this.#excelKeys = new Set(excelText);
    this.#listsKeys = this.#quotedKeys.size + this.#excelKeys.size > 0;
    this.#batches = batchWriterFor(this, settings);
  }

  /**
   * Writes the header for all these rows, which must then be added. It gives up at a row whose keys only its `toJSON`
   * tells, since that is to be called once. The rows are then held as they come.
   */
  discover(rows: readonly unknown[]): void {
    const { columns } = this;
    for (const row of columns.isFixed ? [] : rows) {
      if (hidesKeys(row)) return;
      if (typeof row !== 'object' || Array.isArray(row)) continue;
      let place = 0;
      for (const key in row) {
        if (key !== columns.keys[place++] && hasOwn.call(row, key) && columns.placeOf(key) === undefined)
          columns.add(key);
      }
    }
    this.#start();
  }

  /** About the number of bytes that `drain` would give. It is 0 only if there are none. */
  get size(): number {
    return this.out.length + (this.#batches?.size ?? 0);
  }

  /** About the memory that it holds. */
  get footprint(): number {
    return this.size + (this.#batches?.overhead ?? 0);
  }

  /** The bytes so far, valid until the next row. It may be called from a timer, so it leaves any error to the next call. */
  drain(): Uint8Array {
    try {
      this.#batches?.write();
    } catch (error) {
      this.#failure = { error };
    }
    return this.out.drain();
  }

  /** Gives up its buffers. Call it only when it is drained. */
  shrink(): void {
    this.out.shrink();
    this.#batches?.shrink();
  }

  /** The row is read at once, but it may be written, and fail, during a later call. */
  add(row: unknown): void {
    this.addSome([row], 0);
  }

  /** Adds one or more rows of an array, from `from` on, and returns the index of the next. */
  addSome(rows: readonly unknown[], from: number): number {
    if (this.#failure) throw this.#failure.error;
    const next = this.#batches?.add(rows, from) ?? from;
    if (next > from) return next;
    this.addByItself(rows[from]);
    return from + 1;
  }

  /** Call it only while no row is gathered. */
  addByItself(given: unknown): void {
    const row = withOwnKeys(given);
    if (!this.hasStarted && this.columns.isFixed) this.#start();
    const record = ++this.rowCount;
    if (this.flattener) for (const flat of this.flattener.flatten(row, record)) this.#addFlat(flat, record);
    else this.#addFlat(this.#unnester && isPlainObject(row) ? this.#unnester.flatten(row, record) : row, record, row);
  }

  /** For a row that is counted, and whose values have been read already, one for each column. */
  writeValues(values: readonly unknown[], record: number): void {
    const start = this.out.length;
    try {
      const rowStart = this.cells.startRow(values.length);
      for (let place = 0; place < values.length; place++) this.#writeValue(values[place], place, record);
      this.cells.endRow(rowStart, values.length);
    } catch (error) {
      this.out.length = start;
      throw this.located(error, record);
    }
  }

  #addFlat(row: unknown, record: number, whole = row): void {
    const start = this.out.length;
    try {
      if (this.#mayBeInOrder(row)) {
        const isInOrder = hasJustKeys(row as Keyed, this.columns.keys);
        this.#inOrderCredit += isInOrder ? 1 : -1;
        if (isInOrder) {
          this.#writeInOrder(row as Keyed);
          this.values.unseen = undefined;
          return;
        }
      }
      const cells = this.values.of(row, record, whole);
      if (!this.hasStarted && this.values.kind === 'objects') this.#held.push({ cells, record });
      else {
        this.#start();
        this.#writeCells(cells, record);
      }
    } catch (error) {
      this.out.length = start;
      throw this.located(error, record);
    }
    if (this.#held.length >= this.#settings.sampleRows && this.columns.keys.length > 0) this.#start();
  }

  /** Call after the last row. */
  end(): void {
    if (this.#failure) throw this.#failure.error;
    this.#batches?.write();
    this.#start();
    if (this.rowCount === 0) return;
    const names = new Set(this.columns.names);
    const lacking = (keys: Iterable<string>): string[] => [...keys].filter((key) => names.size > 0 && !names.has(key));
    const lists = {
      columns: this.values.unseen ?? [],
      quoting: lacking(this.#quotedKeys),
      excelText: lacking(this.#excelKeys),
    };
    for (const [option, keys] of Object.entries(lists)) {
      for (const key of keys) {
        const message = `${option} names the key ${show(key)}, which no row has. Check its spelling.`;
        this.warnings.add({ code: 'unknown-column', message, key, reason: `No row has a value for ${show(key)}.` });
      }
    }
  }

  /** Writes the byte-order mark and the header, as the columns stand now. */
  writeHeader(): void {
    const { bom, header, sepLine, delimiter } = this.#settings;
    this.cells.rewind();
    if (bom) this.out.token(utf8('\ufeff'));
    if (sepLine) this.writeLine([utf8(`sep=${delimiter}`)]);
    if (!header || this.#target.existingHeader || this.columns.keys.length === 0) return;
    const { titles } = this.columns;
    const start = this.cells.startRow(titles.length);
    try {
      titles.forEach((title, place) => {
        this.values.place = place;
        if (place > 0) this.cells.delimiter();
        this.cells.title(title, place, titles.length);
        if (this.cells.escapedFormula) this.#reportFormula(0);
      });
      this.cells.endRow(start, titles.length);
    } catch (error) {
      throw this.located(error, 0);
    }
  }

  /** Writes a line that is ready made. */
  writeLine(pieces: readonly Uint8Array[]): void {
    this.cells.startRow(0);
    for (const piece of pieces) this.out.token(piece);
    this.cells.endLine();
  }

  #start(): void {
    if (this.hasStarted) return;
    this.hasStarted = true;
    this.writeHeader();
    const held = this.#held;
    this.#held = [];
    // The batch numbers its rows by the count, and under a schema one record may have become several.
    const { rowCount } = this;
    const batches = this.flattener ? undefined : this.#batches;
    const form: RowForm = { kind: 'array', width: this.columns.keys.length, keys: [] };
    for (const { cells, record } of held) {
      this.rowCount = record - 1;
      try {
        if (!batches?.add([cells], 0, form)) this.#writeCells(cells, record);
      } catch (error) {
        throw this.located(error, record);
      }
    }
    batches?.close();
    this.rowCount = rowCount;
  }

  #mayBeInOrder(row: unknown): boolean {
    if (this.#inOrderCredit <= 0 || !this.hasStarted || this.values.converts || this.#listsKeys) return false;
    return this.values.kind === 'objects' && typeof row === 'object' && !Array.isArray(row);
  }

  /** The fast way, for a row whose keys are the columns in order: a for-in loop gets each value without a look-up. */
  #writeInOrder(row: Keyed): void {
    const { keys } = this.columns;
    const start = this.cells.startRow(keys.length);
    let place = 0;
    for (const key in row) {
      if (key !== keys[place]) break;
      this.#writeValue(row[key], place++);
    }
    // The loop above skips a key that a getter has deleted.
    for (; place < keys.length; place++) this.#writeValue(row[keys[place] as string], place);
    this.cells.endRow(start, place);
  }

  #writeValue(value: unknown, place: number, record = this.rowCount): void {
    const cells = this.cells;
    if (place > 0) cells.delimiter();
    this.values.place = place;
    if (typeof value === 'number') cells.number(value);
    else {
      if (typeof value === 'string') cells.string(value);
      else cells.value(this.values.spell(value));
      if (cells.escapedFormula) this.#reportFormula(record);
    }
  }

  #addColumn(key: string, record: number): number {
    if (!this.hasStarted || this.#target.widens || this.#target.existingHeader) {
      this.isHeaderStale ||= this.hasStarted && !this.#target.existingHeader;
      const old = this.#unnester?.replacedBy(key);
      return old !== undefined && this.columns.replace(old, key)
        ? (this.columns.placeOf(key) as number)
        : this.columns.add(key, record);
    }
    const message =
      `Row ${record} has the new key ${show(key)}, but the header has been sent. ` +
      'List all keys in columns, raise sampleRows, or use writeFile, which sees every row.';
    throw new CsvError('late-key', message, { key, record });
  }

  #writeCells(cells: readonly CellValue[], record: number): void {
    const writer = this.cells;
    const width = Math.max(this.columns.keys.length, cells.length);
    if (width === 0 && this.values.kind === 'objects') return;
    const start = writer.startRow(width);
    for (let place = 0; place < width; place++) {
      if (place > 0) writer.delimiter();
      this.values.place = place;
      if (this.#listsKeys) this.#writeListed(cells[place]);
      else writer.value(cells[place]);
      if (writer.escapedFormula) this.#reportFormula(record);
    }
    writer.endRow(start, width);
  }

  #writeListed(value: CellValue): void {
    const key = this.#keyInHand();
    if (this.#excelKeys.has(key)) this.cells.textFormula(value, this.#quotedKeys.has(key));
    else if (this.#quotedKeys.has(key)) this.cells.quoted(value);
    else this.cells.value(value);
  }

  #keyInHand(): string {
    return this.columns.nameAt(this.values.place);
  }

  /** Record 0 is the header. */
  #describe(record: number): string {
    return `${record === 0 ? 'The header' : `Row ${record}`}, column ${show(this.#keyInHand())}`;
  }

  #reportFormula(record: number): void {
    this.cells.escapedFormula = false;
    if (this.#settings.escapeFormulas || this.#hasReportedFormula) return;
    this.#hasReportedFormula = true;
    const message =
      `${this.#describe(record)}: text that a spreadsheet would run as a formula got a leading apostrophe. ` +
      'Set escapeFormulas to true to silence this, or to false to write such text as it is.';
    this.warnings.add({
      code: 'formula-escaped',
      message,
      key: this.#keyInHand(),
      reason: 'Text that a spreadsheet would run as a formula got an apostrophe in front.',
    });
  }

  /** Gives the failure of the cell in hand its row and its column. Any other error stays as it is. */
  located(error: unknown, record: number): unknown {
    if (!(error instanceof Unwritable)) return error;
    const details = { key: this.#keyInHand(), cause: error.cause, ...(record > 0 && { record }) };
    return new CsvError(error.code, `${this.#describe(record)}: ${error.problem}`, details);
  }
}
