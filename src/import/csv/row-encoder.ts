// Turns the rows of one file into cells for its table, once its header is known.

import { setKey } from '../../core/set-key';
import { showValue } from '../../core/show';
import { isPlainObject } from '../../options/option-rules';
import { missingColumns } from '../../plan/columns/keys';
import type { RowFeed } from '../../read/row-feed';
import type { Cells } from '../dialects/connection';
import type { AnyRow } from '../engine/outcomes';
import { Refusal } from '../engine/session/refusal';
import { type FixedValues, type Stamps, setValues } from '../engine/table/added-values';
import type { DbTable, Key } from '../engine/table/db-table';
import { isMomentKind } from '../engine/table/moments';
import { checkHeader, hasMadeRows, unsuppliedColumns } from './header-check';
import type { ImportOptions } from './import-options';
import { MAY_BE_THOUSANDS, StatedSpelling } from './stated-spelling';

/** Whether a point may group thousands in this file, with no option to say whether it does. */
export function doubtsPoint({ report, settings: { decimal, locale } }: RowFeed): boolean {
  return report.delimiter === ';' && !decimal && !locale;
}

/** What the schema has put under the keys that the file lacks. Take it before a callback can change the row. */
export function defaultsOf(row: AnyRow, absentKeys: readonly string[]): Map<string, unknown> | undefined {
  return absentKeys.length > 0 ? new Map(absentKeys.map((key) => [key, row[key]])) : undefined;
}

/** The keys of a schema that the file has no column for. */
export function absentKeysOf({ plan }: RowFeed): string[] {
  return (plan?.columns ?? []).filter(({ index, parts }) => index < 0 && !parts).map(({ key }) => key);
}

export class RowEncoder {
  readonly #table: DbTable;
  readonly #values: FixedValues;
  readonly #stamps: Stamps;
  readonly #headers: readonly string[];
  readonly #unsupplied: Key;
  readonly #hasSchema: boolean;
  /** Keys whose text goes to columns of numbers as it is, in a file where a point may group thousands. */
  readonly #doubtfulKeys: readonly string[];
  /** Keys whose text goes to columns of numbers or dates, in a file whose spelling of those is stated. */
  readonly #respelt: [key: string, respell: (text: string) => string][] = [];

  /** Throws if the header does not fit the table. */
  constructor(table: DbTable, feed: RowFeed, values: FixedValues, stamps: Stamps, settings: ImportOptions) {
    const { report } = feed;
    const filled = [...values.keys(), ...stamps.values.keys()];
    checkHeader(feed, table, filled, settings);
    this.#table = table;
    this.#values = values;
    this.#stamps = stamps;
    this.#headers = report.headers;
    this.#hasSchema = feed.settings.schema !== undefined;
    this.#unsupplied = unsuppliedColumns(feed, table, filled, settings);
    const stated = new StatedSpelling(feed.settings);
    const isDoubted = doubtsPoint(feed) || (stated.mark === ',' && hasMadeRows(settings));
    this.#doubtfulKeys = report.keys.filter(
      (key) => isDoubted && report.types[key] === 'string' && table.find(key)?.kind === 'number',
    );
    // Text that a function has made is no longer the file's.
    for (const key of report.keys.filter((each) => report.types[each] === 'string' && !hasMadeRows(settings))) {
      const { kind = 'text', isArray } = table.find(key) ?? {};
      if (isArray) continue;
      if (stated.mark && (kind === 'number' || kind === 'integer'))
        this.#respelt.push([key, (text) => stated.number(text)]);
      else if (stated.statesDates && isMomentKind(kind)) this.#respelt.push([key, (text) => stated.date(text)]);
    }
  }

  /** The row with its numbers and dates as the database reads them. */
  respelt(row: AnyRow): AnyRow {
    if (this.#respelt.length === 0) return row;
    const copy = { ...row };
    for (const [key, respell] of this.#respelt) if (typeof row[key] === 'string') setKey(copy, key, respell(row[key]));
    return copy;
  }

  /** Throws a Refusal. `updateCells` lack what only a schema's default has filled, which is no reason to change a stored row. */
  encode(row: AnyRow, defaults: ReadonlyMap<string, unknown> | undefined): { cells: Cells; updateCells: Cells } {
    const table = this.#table;
    if (this.#hasSchema && !isPlainObject(row))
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
    const cells = table.encode(this.respelt(row));
    if (!defaults) {
      this.#complete(cells);
      return { cells, updateCells: cells };
    }
    const updateCells = [...cells];
    for (const [key, fallback] of defaults) {
      const column = row[key] === fallback ? table.find(key) : undefined;
      if (!column) continue;
      updateCells[column.place] = undefined;
      if (cells[column.place] === null) cells[column.place] = undefined;
    }
    this.#complete(cells);
    this.#complete(updateCells);
    return { cells, updateCells };
  }

  #complete(cells: Cells): void {
    this.#stamps.fill(cells);
    setValues(cells, this.#values);
  }
}
