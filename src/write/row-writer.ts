import { utf8 } from '../core/bytes';
import { CsvError } from '../core/errors';
import { show } from '../core/show';
import { Warnings } from '../core/warnings';
import { createEncoder, type Encoder } from '../encoding/encoders';
import { isPlainObject } from '../options/option-rules';
import { hooksOf } from '../options/schema-protocol';
import type { WriteSettings } from '../options/write-settings';
import type { ByteWriter } from './byte-writer';
import { type CellValue, cellValue, Unwritable } from './cell-value';
import { CellWriter } from './cell-writer';
import { ColumnSet, type Flattener, type WritingHooks } from './column-set';
import { withOwnKeys } from './instances';
import { BatchWriter } from './kernel/batch';
import { RowCells } from './row-cells';
import { Unnester } from './unnesting';

/** Output is handed on in pieces of about this size. */
export const CHUNK_SIZE = 64 * 1024;

const { hasOwnProperty: hasOwn } = Object.prototype;

type Keyed = Record<string, unknown>;

export interface Target {
  /** Whether rows may get wider after the header is written, because the caller can mend what came before. */
  widens?: boolean;
  /** The header of a file that is appended to. */
  existingHeader?: readonly string[];
  /** By place: the columns of such a file whose numbers have another decimal mark than the rest. */
  decimalMarks?: ReadonlyMap<number, string>;
}

/** The one writer, synchronous and without I/O: rows in, UTF-8 out. It holds rows back until the header is known. */
export class RowWriter {
  readonly out: ByteWriter;
  readonly encoder: Encoder;
  readonly columns: ColumnSet;
  rowCount = 0;
  /** The number of columns when the header was written. */
  headerWidth: number | undefined;
  /** Whether a column has been added or renamed since. */
  isHeaderStale = false;

  readonly #settings: WriteSettings;
  readonly #target: Target;
  readonly #values: RowCells;
  readonly #cells: CellWriter;
  readonly #warnings: Warnings;
  readonly #flattener: Flattener | undefined;
  readonly #unnester: Unnester | undefined;
  /** The keys that `quoting` and `excelText` list. */
  readonly #quotedKeys: ReadonlySet<string>;
  readonly #excelKeys: ReadonlySet<string>;
  readonly #listsKeys: boolean;
  readonly #batches: BatchWriter | undefined;
  #held: { cells: CellValue[]; record: number }[] = [];
  /** Falls when a row's keys are not the columns in order, and rises when they are. */
  #inOrderCredit = 8;

  constructor(settings: WriteSettings, target: Target = {}) {
    this.#settings = settings;
    this.#target = target;
    this.encoder = createEncoder(settings.encoding);
    this.#cells = new CellWriter(settings, this.encoder);
    this.out = this.#cells.out;
    this.#flattener = hooksOf<WritingHooks>(settings.schema)?.flattener(settings);
    this.columns = new ColumnSet(settings, target.existingHeader, this.#flattener);
    this.#warnings = new Warnings(settings.onWarning);
    const { converters = {}, quoting, excelText } = settings;
    const { isStated, statedKeys } = this.columns;
    this.#unnester = settings.nested
      ? new Unnester(isStated ? statedKeys : undefined, Object.keys(converters))
      : undefined;
    this.#values = new RowCells(settings, this.columns, target.decimalMarks, (key, record) =>
      this.#addColumn(key, record),
    );
    this.#quotedKeys = new Set(typeof quoting === 'string' ? [] : quoting);
    this.#excelKeys = new Set(excelText);
    this.#listsKeys = this.#quotedKeys.size + this.#excelKeys.size > 0;
    if (!this.#values.converts && !this.#listsKeys && !this.#flattener && !this.#unnester)
      this.#batches = BatchWriter.for(this, settings, this.#values.spellDate);
  }

  /** Writes the header for all these rows, which must then be added. */
  discover(rows: readonly unknown[]): void {
    const { columns } = this;
    for (const given of columns.isFixed ? [] : rows) {
      const row = withOwnKeys(given);
      if (typeof row !== 'object' || Array.isArray(row)) continue;
      let place = 0;
      for (const key in row) {
        if (key !== columns.keys[place++] && hasOwn.call(row, key) && columns.placeOf(key) === undefined)
          columns.add(key);
      }
    }
    this.#start();
  }

  add(given: unknown): void {
    const row = withOwnKeys(given);
    if (this.headerWidth === undefined && this.columns.isFixed) this.#start();
    const record = ++this.rowCount;
    if (this.#flattener) for (const flat of this.#flattener.flatten(row, record)) this.#addFlat(flat, record);
    else this.#addFlat(this.#unnester && isPlainObject(row) ? this.#unnester.flatten(row, record) : row, record, row);
  }

  /** Adds one or more rows of an array, from `from` on, and returns the index of the next. */
  addSome(rows: readonly unknown[], from: number): number {
    const { keys, statedPlaces } = this.columns;
    const row = rows[from];
    let next = from;
    if (this.#batches && this.headerWidth !== undefined && !this.#values.unseen?.size) {
      if (this.#values.kind === 'objects') next = this.#batches.add(rows, from, keys);
      else if (
        Array.isArray(row) &&
        this.#values.kind === 'arrays' &&
        !(this.#target.existingHeader && statedPlaces.length > 0)
      )
        next = this.#batches.add(rows, from, keys.length || row.length);
    }
    if (next > from) return next;
    this.add(row);
    return from + 1;
  }

  #addFlat(row: unknown, record: number, whole = row): void {
    const start = this.out.length;
    try {
      if (this.#values.kind === 'objects' && this.#mayBeInOrder(row) && this.#writeInOrder(row as Keyed)) {
        this.#inOrderCredit++;
        this.#values.unseen = undefined;
        return;
      }
      this.out.length = start;
      const cells = this.#values.of(row, record, whole);
      if (this.headerWidth === undefined && this.#values.kind === 'objects') this.#held.push({ cells, record });
      else {
        this.#start();
        this.#writeCells(cells, record);
      }
    } catch (error) {
      this.out.length = start;
      throw this.#located(error, record);
    }
    if (this.#held.length >= this.#settings.sampleRows && this.columns.keys.length > 0) this.#start();
  }

  /** Call after the last row. */
  end(): void {
    this.#start();
    if (this.rowCount === 0) return;
    const names = new Set(this.#listsKeys ? this.columns.keys.map((_, place) => this.columns.nameAt(place)) : []);
    const lacking = (keys: Iterable<string>): string[] =>
      names.size > 0 ? [...keys].filter((key) => !names.has(key)) : [];
    const lists = {
      columns: this.#values.unseen ?? [],
      quoting: lacking(this.#quotedKeys),
      excelText: lacking(this.#excelKeys),
    };
    for (const [option, keys] of Object.entries(lists)) {
      for (const key of keys) {
        const message = `${option} names the key ${show(key)}, which no row has. Check its spelling.`;
        this.#warnings.add({ code: 'unknown-column', message, key, reason: `No row has a value for ${show(key)}.` });
      }
    }
  }

  /** Writes the byte-order mark and the header, as the columns stand now. */
  writeHeader(): void {
    const { bom, header, sepLine, delimiter } = this.#settings;
    this.#cells.rewind();
    if (bom) this.out.token(utf8('\ufeff'));
    if (sepLine) this.writeLine([utf8(`sep=${delimiter}`)]);
    if (!header || this.#target.existingHeader || this.columns.keys.length === 0) return;
    const { titles } = this.columns;
    const start = this.#cells.startRow(titles.length);
    try {
      titles.forEach((title, place) => {
        this.#values.place = place;
        if (place > 0) this.#cells.delimiter();
        this.#cells.title(title, place, titles.length);
        if (this.#cells.escapedFormula) this.#reportFormula(0);
      });
      this.#cells.endRow(start, titles.length);
    } catch (error) {
      throw this.#located(error, 0);
    }
  }

  /** Writes a line that is ready made. */
  writeLine(pieces: readonly Uint8Array[]): void {
    this.#cells.startRow(0);
    for (const piece of pieces) this.out.token(piece);
    this.#cells.endLine();
  }

  /** Writes what a row lacks for each column that came after it. */
  writeMissingCell(): void {
    this.#cells.rewind();
    this.#cells.startRow(this.columns.keys.length);
    this.#cells.delimiter();
    this.#cells.value(undefined);
  }

  #start(): void {
    if (this.headerWidth !== undefined) return;
    this.headerWidth = this.columns.keys.length;
    this.writeHeader();
    const held = this.#held;
    this.#held = [];
    for (const { cells, record } of held) {
      try {
        this.#writeCells(cells, record);
      } catch (error) {
        throw this.#located(error, record);
      }
    }
  }

  #mayBeInOrder(row: unknown): boolean {
    if (this.#inOrderCredit <= 0 || this.headerWidth === undefined || this.#values.converts || this.#listsKeys)
      return false;
    return typeof row === 'object' && !Array.isArray(row);
  }

  /**
   * The fast way, for a row whose keys are the columns in order: one for-in loop both proves that there
   * is no new key and gets each value without a look-up. False, with output to discard, for any other row.
   */
  #writeInOrder(row: Keyed): boolean {
    const cells = this.#cells;
    const { keys } = this.columns;
    const start = cells.startRow(keys.length);
    let place = 0;
    for (const key in row) {
      if (place === keys.length || key !== keys[place] || !hasOwn.call(row, key)) return this.#missOrder();
      if (place > 0) cells.delimiter();
      this.#values.place = place++;
      const value = row[key];
      if (typeof value === 'number') cells.number(value);
      else {
        if (typeof value === 'string') cells.string(value);
        else cells.value(cellValue(value, this.#values.spellDate));
        if (cells.escapedFormula) this.#reportFormula(this.rowCount);
      }
    }
    if (place === 0 || place < keys.length) return this.#missOrder();
    cells.endRow(start, place);
    return true;
  }

  #missOrder(): false {
    this.#inOrderCredit--;
    return false;
  }

  #addColumn(key: string, record: number): number {
    if (this.headerWidth === undefined || this.#target.widens || this.#target.existingHeader) {
      this.isHeaderStale ||= this.headerWidth !== undefined && !this.#target.existingHeader;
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
    const writer = this.#cells;
    const width = Math.max(this.columns.keys.length, cells.length);
    if (width === 0 && this.#values.kind === 'objects') return;
    const start = writer.startRow(width);
    for (let place = 0; place < width; place++) {
      if (place > 0) writer.delimiter();
      this.#values.place = place;
      if (this.#listsKeys) this.#writeListed(cells[place]);
      else writer.value(cells[place]);
      if (writer.escapedFormula) this.#reportFormula(record);
    }
    writer.endRow(start, width);
  }

  #writeListed(value: CellValue): void {
    const key = this.#keyInHand();
    if (this.#excelKeys.has(key)) this.#cells.textFormula(value, this.#quotedKeys.has(key));
    else if (this.#quotedKeys.has(key)) this.#cells.quoted(value);
    else this.#cells.value(value);
  }

  #keyInHand(): string {
    return this.columns.nameAt(this.#values.place);
  }

  /** Record 0 is the header. */
  #describe(record: number): string {
    return `${record === 0 ? 'The header' : `Row ${record}`}, column ${show(this.#keyInHand())}`;
  }

  #reportFormula(record: number): void {
    this.#cells.escapedFormula = false;
    if (this.#settings.escapeFormulas || this.#warnings.list.length > 0) return;
    const message =
      `${this.#describe(record)}: text that a spreadsheet would run as a formula got a leading apostrophe. ` +
      'Set escapeFormulas to true to silence this, or to false to write such text as it is.';
    this.#warnings.add({
      code: 'formula-escaped',
      message,
      key: this.#keyInHand(),
      reason: 'Text that a spreadsheet would run as a formula got an apostrophe in front.',
    });
  }

  #located(error: unknown, record: number): unknown {
    if (!(error instanceof Unwritable)) return error;
    const details = { key: this.#keyInHand(), cause: error.cause, ...(record > 0 && { record }) };
    return new CsvError(error.code, `${this.#describe(record)}: ${error.problem}`, details);
  }
}
