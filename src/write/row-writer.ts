import { utf8 } from '../core/bytes';
import { CsvError, messageOf } from '../core/errors';
import { isDate, tagOf } from '../core/kinds';
import { refusePromise } from '../core/promises';
import { plural, printable, show, showValue } from '../core/show';
import { Warnings } from '../core/warnings';
import { createEncoder, type Encoder } from '../encoding/encoders';
import { isPlainObject } from '../options/option-rules';
import { hooksOf } from '../options/schema-protocol';
import type { WriteSettings } from '../options/write-settings';
import { settingOf } from '../values/dates/calendar';
import { dateFormatter } from '../values/dates/format-date';
import type { ByteWriter } from './byte-writer';
import { type CellValue, cellValue, Spelt, Unwritable } from './cell-value';
import { CellWriter } from './cell-writer';
import { ColumnSet, type Flattener, type WritingHooks } from './column-set';
import { isInstance, withOwnKeys } from './instances';
import { BatchWriter } from './kernel/batch';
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
  readonly #cells: CellWriter;
  readonly #warnings: Warnings;
  readonly #converts: boolean;
  readonly #flattener: Flattener | undefined;
  readonly #unnester: Unnester | undefined;
  readonly #spellDate: (date: Date) => string;
  /** The keys that `quoting` and `excelText` list. */
  readonly #quotedKeys: ReadonlySet<string>;
  readonly #excelKeys: ReadonlySet<string>;
  readonly #listsKeys: boolean;
  readonly #batches: BatchWriter | undefined;
  /** The stated columns that no row has had so far. */
  #unseen: Set<string> | undefined;
  #held: { cells: CellValue[]; record: number }[] = [];
  #kind: 'objects' | 'arrays' | undefined;
  /** Falls when a row's keys are not the columns in order, and rises when they are. */
  #inOrderCredit = 8;
  /** The column of the cell in hand, for errors. */
  #place = 0;

  constructor(settings: WriteSettings, target: Target = {}) {
    this.#settings = settings;
    this.#target = target;
    this.encoder = createEncoder(settings.encoding);
    this.#cells = new CellWriter(settings, this.encoder);
    this.out = this.#cells.out;
    this.#flattener = hooksOf<WritingHooks>(settings.schema)?.flattener(settings);
    this.columns = new ColumnSet(settings, target.existingHeader, this.#flattener);
    this.#warnings = new Warnings(settings.onWarning);
    const stated = this.columns.statedPlaces.map((place) => this.columns.keys[place] as string);
    const { dateFormat, converters = {}, quoting, excelText } = settings;
    this.#unnester = settings.nested
      ? new Unnester(this.columns.isStated ? stated : undefined, Object.keys(converters))
      : undefined;
    this.#unseen = new Set(stated.filter((key) => !hasOwn.call(converters, key)));
    this.#spellDate = dateFormatter(dateFormat === 'auto' ? undefined : dateFormat, settingOf(settings));
    this.#quotedKeys = new Set(typeof quoting === 'string' ? [] : quoting);
    this.#excelKeys = new Set(excelText);
    this.#listsKeys = this.#quotedKeys.size + this.#excelKeys.size > 0;
    this.#converts =
      settings.converters !== undefined || settings.convertAll !== undefined || Boolean(target.decimalMarks?.size);
    if (!this.#converts && !this.#listsKeys && !this.#flattener && !this.#unnester)
      this.#batches = BatchWriter.for(this, settings, this.#spellDate);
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
    if (this.#batches && this.headerWidth !== undefined && !this.#unseen?.size) {
      if (this.#kind === 'objects') next = this.#batches.add(rows, from, keys);
      else if (
        Array.isArray(row) &&
        this.#kind === 'arrays' &&
        !(this.#target.existingHeader && statedPlaces.length > 0)
      )
        next = this.#batches.add(rows, from, keys.length || row.length);
    }
    if (next > from) return next;
    this.add(row);
    return from + 1;
  }

  /** `whole` is the row that converters get. */
  #addFlat(row: unknown, record: number, whole = row): void {
    const start = this.out.length;
    try {
      if (this.#kind === 'objects' && this.#mayBeInOrder(row) && this.#writeInOrder(row as Keyed)) {
        this.#inOrderCredit++;
        this.#unseen = undefined;
        return;
      }
      this.out.length = start;
      const cells = this.#cellsOf(row, record, whole);
      if (this.headerWidth === undefined && this.#kind === 'objects') this.#held.push({ cells, record });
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
      columns: this.#unseen ?? [],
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
        this.#place = place;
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
    if (this.#inOrderCredit <= 0 || this.headerWidth === undefined || this.#converts || this.#listsKeys) return false;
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
      this.#place = place++;
      const value = row[key];
      if (typeof value === 'number') cells.number(value);
      else {
        if (typeof value === 'string') cells.string(value);
        else cells.value(cellValue(value, this.#spellDate));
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

  #cellsOf(row: unknown, record: number, whole: unknown): CellValue[] {
    const kind = Array.isArray(row) ? 'arrays' : 'objects';
    if (
      kind === 'objects' &&
      (typeof row !== 'object' ||
        row === null ||
        (Symbol.iterator in row && tagOf(row) !== 'Object') ||
        isDate(row) ||
        row instanceof Promise)
    ) {
      throw new CsvError('invalid-input', `Row ${record} must be a plain object or an array, not ${showValue(row)}.`, {
        record,
      });
    }
    if (kind !== (this.#kind ?? kind) && !this.columns.isStated) {
      throw new CsvError(
        'invalid-input',
        `Row ${record} mixes arrays with objects. Set columns to say where an array's cells go.`,
        { record },
      );
    }
    this.#kind = kind;
    return Array.isArray(row) ? this.#cellsOfArray(row, record) : this.#cellsOfObject(row as Keyed, record, whole);
  }

  #cellsOfArray(row: readonly unknown[], record: number): CellValue[] {
    const { isStated, statedPlaces, keys } = this.columns;
    const width = isStated ? statedPlaces.length : keys.length || row.length;
    if (row.length > width) {
      throw new CsvError(
        'too-many-cells',
        `Row ${record} has ${plural(row.length, 'cell')}, but there are only ${plural(width, 'column')}.`,
        { record },
      );
    }
    const cells: CellValue[] = [];
    this.#unseen = undefined;
    for (let i = 0; i < width; i++) {
      const place = isStated ? statedPlaces[i] : i;
      cells[place] = this.#convert(row[i], place, row);
    }
    return cells;
  }

  #cellsOfObject(row: Keyed, record: number, whole: unknown): CellValue[] {
    const { columns } = this;
    const cells: CellValue[] = [];
    if (columns.isStated) {
      for (const key of this.#unseen ?? []) if (key in row) this.#unseen?.delete(key);
      if (this.#unseen?.size === 0) this.#unseen = undefined;
      for (const place of columns.statedPlaces) {
        const key = columns.keys[place] as string;
        // A getter of the row's class counts, but not what every object inherits.
        cells[place] = this.#convert(
          key in Object.prototype && !hasOwn.call(row, key) ? undefined : row[key],
          place,
          whole,
        );
      }
      return cells;
    }
    const keys = Object.keys(row);
    if (keys.length === 0 && isInstance(row))
      throw new CsvError(
        'invalid-input',
        `Row ${record} is ${showValue(row)} with no keys of its own. Name its getters in columns.`,
        { record },
      );
    for (const key of keys) {
      const place = columns.placeOf(key) ?? this.#addColumn(key, record);
      cells[place] = this.#convert(row[key], place, whole);
    }
    return cells;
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

  #convert(value: unknown, place: number, row: unknown): CellValue {
    this.#place = place;
    if (!this.#converts) return cellValue(value, this.#spellDate);
    const { converters, convertAll } = this.#settings;
    const key = this.#keyInHand();
    let converted = value;
    try {
      if (converters && hasOwn.call(converters, key)) converted = refusePromise(converters[key](converted, row), 'it');
      if (convertAll) converted = refusePromise(convertAll(converted, key), 'it');
    } catch (error) {
      throw new Unwritable('invalid-value', `its converter failed: ${printable(messageOf(error))}`, error);
    }
    const mark = this.#target.decimalMarks?.get(place);
    return mark && typeof converted === 'number'
      ? new Spelt(String(converted).replace('.', mark))
      : cellValue(converted, this.#spellDate);
  }

  #writeCells(cells: readonly CellValue[], record: number): void {
    const writer = this.#cells;
    const width = Math.max(this.columns.keys.length, cells.length);
    if (width === 0 && this.#kind === 'objects') return;
    const start = writer.startRow(width);
    for (let place = 0; place < width; place++) {
      if (place > 0) writer.delimiter();
      this.#place = place;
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
    return this.columns.nameAt(this.#place);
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
