import { CsvError, type ErrorCode, messageOf } from '../core/errors';
import { isDate, tagOf } from '../core/kinds';
import { refusePromise } from '../core/promises';
import { plural, printable, showValue } from '../core/show';
import type { WriteSettings } from '../options/write-settings';
import { settingOf } from '../values/dates/calendar';
import { dateFormatter } from '../values/dates/format-date';
import { type CellValue, cellValue, Unwritable } from './cell-value';
import type { ColumnSet } from './column-set';
import { isInstance } from './instances';

type Keyed = Record<string, unknown>;

/** Has the last word on a column's values. */
export type Respell = (value: unknown, place: number) => unknown;

function badRow(record: number, finding: string, code: ErrorCode = 'invalid-input'): CsvError {
  return new CsvError(code, `Row ${record} ${finding}`, { record });
}

/** Takes any row apart into the values of its columns, through the converters. */
export class RowCells {
  /** That of the last row. */
  kind: 'objects' | 'arrays' | undefined;
  /** The column of the cell in hand, for errors. */
  place = 0;
  /** The stated columns that no row has had so far. */
  unseen: Set<string> | undefined;
  readonly converts: boolean;
  readonly #spellDate: (date: Date) => string;

  readonly #settings: WriteSettings;
  readonly #columns: ColumnSet;
  readonly #respell: Respell | undefined;
  readonly #addColumn: (key: string, record: number) => number;

  /** `addColumn` gives the place for a new key. */
  constructor(
    settings: WriteSettings,
    columns: ColumnSet,
    respell: Respell | undefined,
    addColumn: (key: string, record: number) => number,
  ) {
    const { dateFormat, converters, convertAll } = settings;
    this.#settings = settings;
    this.#columns = columns;
    this.#respell = respell;
    this.#addColumn = addColumn;
    this.unseen = new Set(columns.statedKeys.filter((key) => !Object.hasOwn(converters ?? {}, key)));
    this.converts = Boolean(converters ?? convertAll ?? respell);
    this.#spellDate = dateFormatter(dateFormat === 'auto' ? undefined : dateFormat, settingOf(settings));
  }

  spell(value: unknown): CellValue {
    return cellValue(value, this.#spellDate);
  }

  /** `whole` is the row that converters get. */
  of(row: unknown, record: number, whole: unknown): CellValue[] {
    const kind = Array.isArray(row) ? 'arrays' : 'objects';
    if (
      kind === 'objects' &&
      (typeof row !== 'object' ||
        row === null ||
        (Symbol.iterator in row && tagOf(row) !== 'Object') ||
        isDate(row) ||
        row instanceof Promise)
    ) {
      throw badRow(record, `must be a plain object or an array, not ${showValue(row)}.`);
    }
    if (kind !== (this.kind ?? kind) && !this.#columns.isStated) {
      throw badRow(record, "mixes arrays with objects. Set columns to say where an array's cells go.");
    }
    this.kind = kind;
    return Array.isArray(row) ? this.#cellsOfArray(row, record) : this.#cellsOfObject(row as Keyed, record, whole);
  }

  #cellsOfArray(row: readonly unknown[], record: number): CellValue[] {
    const { isStated, statedPlaces, keys } = this.#columns;
    const width = isStated ? statedPlaces.length : keys.length || row.length;
    if (row.length > width) {
      throw badRow(
        record,
        `has ${plural(row.length, 'cell')}, but there are only ${plural(width, 'column')}.`,
        'too-many-cells',
      );
    }
    const cells: CellValue[] = [];
    this.unseen = undefined;
    for (let i = 0; i < width; i++) {
      const place = isStated ? statedPlaces[i] : i;
      cells[place] = this.#convert(row[i], place, row);
    }
    return cells;
  }

  #cellsOfObject(row: Keyed, record: number, whole: unknown): CellValue[] {
    const columns = this.#columns;
    const cells: CellValue[] = [];
    if (columns.isStated) {
      for (const key of this.unseen ?? []) if (key in row) this.unseen?.delete(key);
      if (this.unseen?.size === 0) this.unseen = undefined;
      for (const place of columns.statedPlaces) {
        const key = columns.keys[place] as string;
        // A getter of the row's class counts, but not what every object inherits.
        cells[place] = this.#convert(
          key in Object.prototype && !Object.hasOwn(row, key) ? undefined : row[key],
          place,
          whole,
        );
      }
      return cells;
    }
    const keys = Object.keys(row);
    if (keys.length === 0 && isInstance(row))
      throw badRow(record, `is ${showValue(row)} with no keys of its own. Name its getters in columns.`);
    for (const key of keys) {
      const place = columns.placeOf(key) ?? this.#addColumn(key, record);
      cells[place] = this.#convert(row[key], place, whole);
    }
    return cells;
  }

  #convert(value: unknown, place: number, row: unknown): CellValue {
    this.place = place;
    if (!this.converts) return this.spell(value);
    const { converters, convertAll } = this.#settings;
    const key = this.#columns.nameAt(place);
    let converted = value;
    try {
      if (converters && Object.hasOwn(converters, key))
        converted = refusePromise(converters[key](converted, row), 'it');
      if (convertAll) converted = refusePromise(convertAll(converted, key), 'it');
    } catch (error) {
      throw new Unwritable('invalid-value', `its converter failed: ${printable(messageOf(error))}`, error);
    }
    return this.spell(this.#respell ? this.#respell(converted, place) : converted);
  }
}
