// What the options `values` and `timestamps` add to each row.
import { show } from '../../../core/show';
import { BOOLEAN, checkOptions, either, invalidOption, isPlainObject, rule, TEXT } from '../../../options/option-rules';
import type { Bound, Cells } from '../../dialects/connection';
import { orRefusal, Refusal } from '../session/refusal';
import type { DbColumn, DbTable } from './db-table';

export type Values = Readonly<Record<string, unknown>>;
export type FixedValues = ReadonlyMap<DbColumn, Bound>;
export type Timestamps = boolean | { created?: string; updated?: string };

export const VALUES = rule('an object', isPlainObject);
export const TIMESTAMPS = either(BOOLEAN, rule('{ created, updated }', isPlainObject));

export function encodeValues(table: DbTable, values: Values = {}): FixedValues {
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

export function setValues(cells: Cells, values: FixedValues): void {
  if (values.size > 0) for (const [{ place }, value] of values) cells[place] = value;
}

export function stampNames(timestamps: Timestamps | undefined): { created?: string; updated?: string } {
  if (timestamps === true) return { created: 'created_at', updated: 'updated_at' };
  return timestamps ? checkOptions(timestamps, { created: TEXT, updated: TEXT }) : {};
}

export class Stamps {
  readonly created: DbColumn | undefined;
  readonly updated: DbColumn | undefined;
  readonly values: FixedValues;

  constructor(table: DbTable, timestamps: Timestamps | undefined, now: Date) {
    const { created, updated } = stampNames(timestamps);
    const columnOf = (name: string | undefined): DbColumn | undefined =>
      timestamps === true ? table.find(name as string) : table.optionKey(name ?? [], 'timestamps')[0];
    [this.created, this.updated] = [created, updated].map(columnOf);
    const columns = [this.created ?? [], this.updated ?? []].flat();
    if (timestamps === true && columns.length === 0) {
      const advice = 'Name the columns in timestamps.';
      throw invalidOption(`The table ${show(table.name)} has neither created_at nor updated_at. ${advice}`);
    }
    this.values = encodeValues(table, Object.fromEntries(columns.map(({ name }) => [name, now])));
  }

  /** Fills the cells that the row lacks. */
  fill(cells: Cells): void {
    if (this.values.size > 0) for (const [{ place }, value] of this.values) cells[place] ??= value;
  }
}
