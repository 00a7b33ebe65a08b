// Turns the rows of one file into cells for its table, once its header is known.

import { show, showValue } from '../../core/show';
import { invalidOption, isPlainObject } from '../../options/option-rules';
import type { RowFeed } from '../../read/row-feed';
import { missingColumns } from '../../rows/keys';
import { orRefusal, Refusal } from '../engine/session/refusal';
import type { Cells, DbColumn, DbTable, Key } from '../engine/table/db-table';
import type { Bound } from '../engine/table/encode';
import { checkHeader, unsuppliedColumns } from './header-check';
import type { AnyRow, ImportOptions } from './import-options';

const MAY_BE_THOUSANDS = /^-?[1-9]\d{0,2}\.\d{3}$/;

export type FixedValues = ReadonlyMap<DbColumn, Bound>;

export function encodeValues(table: DbTable, values: Readonly<Record<string, unknown>>): FixedValues {
  const pairs = Object.entries(values).map(([key, value]): [DbColumn, Bound] => {
    const [column] = table.optionKey(key, 'values');
    // To leave it out would widen the look-up to everyone's rows.
    if (value === undefined)
      throw invalidOption(`The option values has undefined under ${show(key)}. Use null, or leave the key out.`);
    const cell = orRefusal(() => column.encode(value));
    if (cell instanceof Refusal) throw invalidOption(cell.describe('The option values').message);
    return [column, cell];
  });
  return new Map(pairs);
}

export class RowEncoder {
  readonly #table: DbTable;
  readonly #values: FixedValues;
  readonly #headers: readonly string[];
  /** The keys of a schema that the file has no column for. */
  readonly #absentKeys: readonly string[];
  readonly #unsupplied: Key;
  /** Keys whose text goes to columns of numbers as it is, in a file where a point may group thousands. */
  readonly #doubtfulKeys: readonly string[];

  /** Throws if the header does not fit the table. */
  constructor(
    table: DbTable,
    { parser, report, settings: { decimal } }: RowFeed,
    values: FixedValues,
    settings: ImportOptions,
  ) {
    const scope = [...values.keys()];
    checkHeader(parser, table, scope, settings);
    this.#table = table;
    this.#values = values;
    this.#headers = report.headers;
    this.#absentKeys = (parser.plan?.columns ?? [])
      .filter(({ index, parts }) => index < 0 && !parts)
      .map(({ key }) => key);
    this.#unsupplied = unsuppliedColumns(parser, table, scope, settings);
    const doubtsPoint = decimal ? decimal === ',' : report.delimiter === ';';
    this.#doubtfulKeys = report.keys.filter(
      (key) => doubtsPoint && report.types[key] === 'string' && table.find(key)?.kind === 'number',
    );
  }

  /** What the schema has put under the keys that the file lacks. Take it before a callback can change the row. */
  defaultsOf(row: AnyRow): unknown[] | undefined {
    return this.#absentKeys.length > 0 ? this.#absentKeys.map((key) => row[key]) : undefined;
  }

  /** Throws a Refusal. `updateCells` lack what only a schema's default has filled, which is no reason to change a stored row. */
  encode(row: AnyRow, defaults: readonly unknown[] | undefined): { cells: Cells; updateCells: Cells } {
    const table = this.#table;
    if (!isPlainObject(row))
      throw new Refusal('invalid-value', `the schema must give an object, not ${showValue(row)}`);
    for (const column of this.#unsupplied) {
      if (!Object.keys(row).some((key) => table.find(key) === column))
        throw missingColumns([column.name], this.#headers);
    }
    for (const key of this.#doubtfulKeys) {
      const text = row[key];
      if (typeof text === 'string' && MAY_BE_THOUSANDS.test(text))
        throw new Refusal(
          'invalid-value',
          "the point could group thousands. Set decimal to '.', or read the column with infer or a converter",
          { key },
        );
    }
    const cells = table.encode(row);
    const updateCells = defaults ? [...cells] : cells;
    this.#absentKeys.forEach((key, i) => {
      const column = row[key] === defaults?.[i] ? table.find(key) : undefined;
      if (!column) return;
      updateCells[column.place] = undefined;
      if (cells[column.place] === null) cells[column.place] = undefined;
    });
    for (const [{ place }, value] of this.#values) cells[place] = updateCells[place] = value;
    return { cells, updateCells };
  }
}
