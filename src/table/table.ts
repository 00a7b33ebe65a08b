import { CsvError } from '../core/errors';
import { refusePromise } from '../core/promises';
import { plural, showValue } from '../core/show';
import { isPlainObject } from '../options/option-rules';
import type { WriteOptions } from '../options/write-options';
import { stringify } from '../write/stringify';
import { cellText, grid } from './grid';
import { align, type ColumnName, keysOf, placeOf, requirePlace, sameValue } from './headers';
import { stateOf, TableRow } from './table-row';

const PRINTED_ROWS = 50;

/** Cells in the order of the table's columns, or under headers, of which new ones become columns. */
export type RowInput<Value> = readonly (Value | null)[] | TableRow<Value> | Readonly<Record<string, Value | null>>;

/** Rows in memory, to edit. Headers keep their order and may repeat; a cell that a row lacks is null. */
export class Table<Value = unknown> implements Iterable<TableRow<Value>> {
  #headers: readonly string[];
  #rows: TableRow<Value>[] = [];

  constructor(headers: readonly string[] = [], rows: Iterable<RowInput<Value>> = []) {
    this.#headers = Object.freeze([...headers]);
    for (const row of rows) this.push(row);
  }

  get headers(): readonly string[] {
    return this.#headers;
  }

  get length(): number {
    return this.#rows.length;
  }

  /** The rows themselves: changing one changes the table. */
  [Symbol.iterator](): IterableIterator<TableRow<Value>> {
    return this.#rows.values();
  }

  /** A negative index counts from the end. */
  row(index: number): TableRow<Value> | undefined {
    return Number.isInteger(index) ? this.#rows.at(index) : undefined;
  }

  /** A new table with copies of the rows. */
  slice(start?: number, end?: number): Table<Value> {
    return new Table(
      this.#headers,
      this.#rows.slice(start, end).map((row) => this.#cellsOf(row)),
    );
  }

  /** The cells of the first such column. Throws `missing-column` if there is none. */
  column(column: ColumnName): (Value | null)[] {
    const place = requirePlace(this.#headers, column);
    return this.#rows.map((row) => this.#cellsOf(row)[place]);
  }

  /** The index may be the table's length, to add a row. */
  setRow(index: number, row: RowInput<Value>): this {
    const place = index < 0 ? index + this.length : index;
    if (!Number.isInteger(place) || place < 0 || place > this.length) {
      throw new CsvError('invalid-input', `There is no row ${index} in a table of ${plural(this.length, 'row')}.`);
    }
    const adopted = this.#adopt(row);
    release(this.#rows[place]);
    this.#rows[place] = adopted;
    return this;
  }

  /** From a list with a value for each row, a function of the row, or one value for all. A new header adds a column. */
  setColumn(
    column: ColumnName,
    values: readonly (Value | null)[] | ((row: TableRow<Value>, index: number) => Value | null) | Value | null,
  ): this {
    if (Array.isArray(values) && values.length > this.length) {
      throw new CsvError(
        'invalid-input',
        `There are ${plural(values.length, 'value')} for ${plural(this.length, 'row')}.`,
      );
    }
    const compute =
      typeof values === 'function' ? (values as (row: TableRow<Value>, index: number) => Value | null) : undefined;
    const cells = this.#rows.map(
      (row, i) =>
        (compute
          ? refusePromise(compute(row, i), 'The function for setColumn')
          : Array.isArray(values)
            ? values[i]
            : values) ?? null,
    );
    const isNew = typeof column === 'string' && !this.#headers.includes(column);
    const place = isNew ? this.#headers.length : requirePlace(this.#headers, column);
    this.#rewrite(isNew ? [...this.#headers, column] : this.#headers, (old, i) =>
      Object.assign(old, { [place]: cells[i] }),
    );
    return this;
  }

  /** Adds copies of the rows, and returns the new length. */
  push(...rows: RowInput<Value>[]): number {
    for (const row of rows) this.#rows.push(this.#adopt(row));
    return this.length;
  }

  /** Returns the row, or undefined if there was none. */
  deleteRow(index: number): TableRow<Value> | undefined {
    return this.row(index) && release(this.#rows.splice(index, 1)[0]);
  }

  /** Deletes the first such column, and returns its cells, or undefined if there was none. */
  deleteColumn(column: ColumnName): (Value | null)[] | undefined {
    const place = placeOf(this.#headers, column);
    if (place < 0) return undefined;
    const cells = this.column(place);
    this.#keepColumns([...this.#headers.keys()].filter((other) => other !== place));
    return cells;
  }

  /** Returns how many were deleted. */
  deleteRows(test: (row: TableRow<Value>, index: number) => unknown): number {
    const doomed = new Set(
      this.#rows.filter((row, index) => refusePromise(test(row, index), 'The test for deleteRows')),
    );
    this.#rows = this.#rows.filter((row) => !doomed.has(row));
    for (const row of doomed) release(row);
    return doomed.size;
  }

  /** Returns how many were deleted. */
  deleteColumns(test: (header: string, cells: (Value | null)[], index: number) => unknown): number {
    const before = this.#headers.length;
    const rows = this.#rows.map((row) => this.#cellsOf(row));
    const isDoomed = (header: string, place: number): unknown =>
      refusePromise(
        test(
          header,
          rows.map((cells) => cells[place]),
          place,
        ),
        'The test for deleteColumns',
      );
    this.#keepColumns(this.#headers.flatMap((header, place) => (isDoomed(header, place) ? [] : place)));
    return before - this.#headers.length;
  }

  /** A new table of these columns, in this order. */
  select(...columns: ColumnName[]): Table<Value> {
    const selected = this.slice();
    selected.#keepColumns(columns.map((column) => requirePlace(this.#headers, column)));
    return selected;
  }

  equals(other: Table<unknown>): boolean {
    return sameValue(this.toArrays(), other.toArrays());
  }

  /** The headers, and then the cells of each row. */
  toArrays(): [string[], ...(Value | null)[][]] {
    return [[...this.#headers], ...this.#rows.map((row) => [...this.#cellsOf(row)])];
  }

  /** Repeated and empty headers get the keys that `parse` gives them. */
  toObjects(): Record<string, Value | null>[] {
    const keys = keysOf(this.#headers);
    return this.#rows.map((row) => Object.fromEntries(this.#cellsOf(row).map((cell, i) => [keys[i], cell])));
  }

  toJSON(): Record<string, Value | null>[] {
    return this.toObjects();
  }

  /** Options name columns by the keys of `toObjects`. A table without any named column has no header line. */
  toCsv(options?: WriteOptions): string {
    if (options?.columns || options?.schema) return stringify(this.toObjects(), options);
    const keys = keysOf(this.#headers);
    const headerOf = new Map(keys.map((key, i) => [key, this.#headers[i]]));
    const convert = options?.headerConverter ?? ((header: string) => header);
    return stringify(
      this.#rows.map((row) => this.#cellsOf(row)),
      {
        header: this.#headers.some(Boolean),
        ...options,
        columns: keys,
        headerConverter: (key) => convert(headerOf.get(key) as string),
      },
    );
  }

  /** A grid of the first rows. */
  toString(): string {
    const rows = this.#rows.slice(0, PRINTED_ROWS).map((row) => this.#cellsOf(row).map(cellText));
    const more = this.length > PRINTED_ROWS ? `\n… and ${this.length - PRINTED_ROWS} more of ${this.length} rows` : '';
    return grid([this.#headers, ...rows], 1) + more;
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString();
  }

  /** In the order of the table's columns. It may be the row's own array. */
  #cellsOf(row: TableRow<Value>): (Value | null)[] {
    const { headers, cells } = stateOf(row);
    return headers === this.#headers ? cells : align(this.#headers, headers).map((place) => cells[place] ?? null);
  }

  #adopt(input: RowInput<Value>): TableRow<Value> {
    let cells = input as readonly (Value | null)[];
    if (!Array.isArray(input)) {
      if (!isPlainObject(input))
        throw new CsvError(
          'invalid-input',
          `A row must be an array, an object or a TableRow, not ${showValue(input)}.`,
        );
      const pairs = input instanceof TableRow ? [...input] : Object.entries(input);
      const headers = pairs.map(([header]) => header);
      const known = new Set(this.#headers);
      // An object may spell repeated headers as `toObjects` does.
      const names =
        input instanceof TableRow || headers.every((header) => known.has(header))
          ? this.#headers
          : keysOf(this.#headers);
      const added = this.#widen(headers, names);
      cells = align([...names, ...added], headers).map((place) => pairs[place]?.[1] ?? null);
    }
    const row = new TableRow(this.#headers, cells);
    stateOf(row).onWiden = () => this.#widen(row.headers, this.#headers);
    return row;
  }

  /** Adds a column for each of `headers` that `known` lacks, and returns those. */
  #widen(headers: readonly string[], known: readonly string[]): string[] {
    const places = align(headers, known);
    const added = headers.filter((_, i) => places[i] < 0);
    if (added.length > 0) this.#headers = Object.freeze([...this.#headers, ...added]);
    return added;
  }

  #keepColumns(places: readonly number[]): void {
    this.#rewrite(
      places.map((place) => this.#headers[place]),
      (cells) => places.map((place) => cells[place]),
    );
  }

  #rewrite(headers: readonly string[], change: (cells: (Value | null)[], index: number) => (Value | null)[]): void {
    const frozen = Object.freeze(headers);
    this.#rows.forEach((row, index) => {
      Object.assign(stateOf(row), { cells: change(this.#cellsOf(row), index), headers: frozen });
    });
    this.#headers = frozen;
  }
}

function release<Value>(row: TableRow<Value> | undefined): TableRow<Value> | undefined {
  if (row) stateOf(row).onWiden = undefined;
  return row;
}
