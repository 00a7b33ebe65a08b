import type { ReadSettings } from '../../options/read-settings';
import { isStandardSchema } from '../../options/schema-protocol';
import type { Column, Reading } from './column';
import { type ChosenColumn, extraColumn } from './column-choice';
import { finishColumn } from './finish-column';
import type { Gatherer } from './gatherer';
import type { ColumnKeys } from './keys';
import { standardGatherer } from './standard-schema';
import type { Widths } from './widths';

/** The side of a plan that turns records into rows. */
export interface RowPlan {
  /** The columns that rows have, in the file's order. */
  readonly columns: readonly Column[];
  /** The cells of a regular record. More are fine in an object row if they are empty. */
  readonly width: number;
  /** The cells of the header: more than `width` where its last columns are unnamed and were left out. */
  readonly headerWidth: number;
  /** A record with fewer cells is a bad row. */
  readonly leastWidth: number;
  readonly makesArrays: boolean;
  /** The column of a cell at or past `width`; undefined if the options leave it out. */
  columnAt(index: number): Column | undefined;
  /** By place in the file: the name of a column whose key had to be invented. */
  readonly plainNames: ReadonlyMap<number, string>;
  readonly gatherer: Gatherer | undefined;
}

/** A file's columns, before it is known how their cells are read. */
export interface FileColumns {
  names: readonly string[];
  keys: ColumnKeys;
  widths: Widths;
  /** The cells of a regular record. */
  width: number;
}

export function rowPlanOf(
  { keys, widths, width }: FileColumns,
  { header, missingCells }: ReadSettings,
  { columns, columnAt, gatherer }: Pick<RowPlan, 'columns' | 'columnAt' | 'gatherer'>,
): RowPlan {
  return {
    columns,
    width,
    headerWidth: widths.header,
    leastWidth: widths.least < widths.named || missingCells === 'fill' ? widths.least : width,
    makesArrays: header === false,
    columnAt,
    plainNames: keys.plainNames,
    gatherer,
  };
}

/** The plan for the columns that the options have chosen. `readingOf` is also asked about any that come later. */
export function planChosenColumns(
  file: FileColumns,
  chosen: readonly ChosenColumn[],
  settings: ReadSettings,
  readingOf: (column: ChosenColumn) => Reading,
): RowPlan {
  const { names, keys, widths, width } = file;
  const finish = (column: ChosenColumn): Column => finishColumn(column, readingOf(column), settings);
  const byIndex: (Column | undefined)[] = [];
  const columns: Column[] = [];
  for (const each of chosen) {
    const column = finish(each);
    byIndex[column.index] = column;
    if (column.index < (settings.header === false ? widths.header : width)) columns.push(column);
  }
  const schema = isStandardSchema(settings.schema) ? settings.schema : undefined;
  if (schema) for (const column of columns) column.header = names[column.index] || undefined;

  return rowPlanOf(file, settings, {
    columns,
    columnAt(index) {
      const extra = byIndex[index] ? undefined : extraColumn(keys, index, settings);
      if (extra) byIndex[index] = finish(extra);
      return byIndex[index];
    },
    gatherer: schema && standardGatherer(schema, columns),
  });
}
