import { CsvError } from '../core/errors';
import { plural } from '../core/show';
import type { WriteOptions } from '../options/write-options';
import { stringifyLine } from '../write/stringify';
import { cellText, grid } from './grid';
import { type ColumnName, keysOf, placeOf, requirePlace, sameValue } from './headers';

/** A row's contents, which its table reads and changes too. `headers` is shared between rows, and so never changed in place. */
export interface RowState<Value> {
  headers: readonly string[];
  cells: (Value | null)[];
  /** Tells the table that the row has a new header. */
  onWiden?: () => void;
}

export let stateOf: <Value>(row: TableRow<Value>) => RowState<Value>;

/** Cells under headers, which keep their order and may repeat. */
export class TableRow<Value = unknown> implements Iterable<[string, Value | null]> {
  readonly #state: RowState<Value>;

  static {
    stateOf = (row) => row.#state;
  }

  /** Missing cells are null. */
  constructor(headers: readonly string[], cells: readonly (Value | null)[] = []) {
    if (cells.length > headers.length) {
      throw new CsvError(
        'too-many-cells',
        `The row has ${plural(cells.length, 'cell')}, but there are only ${plural(headers.length, 'header')}.`,
      );
    }
    this.#state = {
      headers: Object.isFrozen(headers) ? headers : Object.freeze([...headers]),
      cells: headers.map((_, i) => cells[i] ?? null),
    };
  }

  get headers(): readonly string[] {
    return this.#state.headers;
  }

  get length(): number {
    return this.#state.cells.length;
  }

  /** The first such cell from `fromIndex` on, or undefined. */
  get(column: ColumnName, fromIndex?: number): Value | null | undefined {
    return this.#state.cells[placeOf(this.headers, column, fromIndex)];
  }

  /** Like `get`, but throws `missing-column` if there is no such cell. */
  fetch(column: ColumnName, fromIndex?: number): Value | null {
    return this.#state.cells[requirePlace(this.headers, column, fromIndex)];
  }

  has(column: ColumnName): boolean {
    return placeOf(this.headers, column) >= 0;
  }

  indexOf(header: string, fromIndex?: number): number {
    return this.headers.indexOf(header, fromIndex);
  }

  /** A new header is added at the end, and becomes a column of the row's table. */
  set(column: ColumnName, value: Value | null, fromIndex?: number): this {
    if (typeof column === 'string' && this.indexOf(column, fromIndex) < 0) this.push(column, value);
    else this.#state.cells[requirePlace(this.headers, column, fromIndex)] = value;
    return this;
  }

  /** Adds a cell at the end, even under a header that is there already, and returns the new length. */
  push(header: string, value: Value | null): number {
    this.#state.headers = Object.freeze([...this.headers, header]);
    this.#state.onWiden?.();
    return this.#state.cells.push(value);
  }

  /** Returns whether there was such a cell. Its table shows null in its place. */
  delete(column: ColumnName, fromIndex?: number): boolean {
    const place = placeOf(this.headers, column, fromIndex);
    if (place < 0) return false;
    this.#state.headers = Object.freeze(this.headers.filter((_, i) => i !== place));
    this.#state.cells.splice(place, 1);
    return true;
  }

  /** All cells, or those named. */
  values(): (Value | null)[];
  values(...columns: ColumnName[]): (Value | null | undefined)[];
  values(...columns: ColumnName[]): (Value | null | undefined)[] {
    return columns.length === 0 ? [...this.#state.cells] : columns.map((column) => this.get(column));
  }

  *[Symbol.iterator](): IterableIterator<[string, Value | null]> {
    for (let i = 0; i < this.length; i++) yield [this.headers[i], this.#state.cells[i]];
  }

  equals(other: TableRow<unknown>): boolean {
    return sameValue(this.headers, other.headers) && sameValue(this.#state.cells, other.values());
  }

  /** Repeated and empty headers get the keys that `parse` gives them. */
  toObject(): Record<string, Value | null> {
    return Object.fromEntries(keysOf(this.headers).map((key, i) => [key, this.#state.cells[i]]));
  }

  toJSON(): Record<string, Value | null> {
    return this.toObject();
  }

  /** One line, without the headers. */
  toCsv(options?: WriteOptions): string {
    return stringifyLine(this.#state.cells, options);
  }

  toString(): string {
    return grid([this.headers, this.#state.cells.map(cellText)], 1);
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString();
  }
}
