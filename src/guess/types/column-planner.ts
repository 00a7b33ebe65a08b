// Chooses a table's columns by the options or by a schema. How their cells are read waits for the sample.
import type { NullTest } from '../../plan/columns/column';
import { type ChosenColumn, chooseColumns } from '../../plan/columns/column-choice';
import { finishColumn } from '../../plan/columns/finish-column';
import { PLAIN_TEXT } from '../../plan/columns/fixed-readings';
import type { ColumnKeys } from '../../plan/columns/keys';
import { nullTest } from '../../plan/columns/null-markers';
import { type FileColumns, planChosenColumns, type RowPlan, rowPlanOf } from '../../plan/columns/row-plan';
import { convertedColumn } from './converted-column';
import { INFERRED_TEXT, InferredColumn } from './inferred-column';
import type { PendingColumn, ReadContext, SampleHints } from './pending-column';
import type { Binding } from './schema-hooks';

export interface PendingRows {
  /** The columns whose cells in the sample are to be counted, each with the test for its cells that are null. */
  columns: ReadonlyMap<PendingColumn, NullTest | undefined>;
  settle(file: FileColumns, hints: SampleHints): RowPlan;
}

export function rowsByOptions(keys: ColumnKeys, context: ReadContext): PendingRows {
  const { settings } = context;
  const pendingOf = ({ key, index, converter, infers }: ChosenColumn): PendingColumn => {
    if (converter) return convertedColumn(key, index, converter, context);
    // A column past those that have keys is not in the sample.
    if (infers && index < keys.keys.length) return new InferredColumn(key, index, context);
    return { key, index, tally: undefined, isInferred: false, settle: () => (infers ? INFERRED_TEXT : PLAIN_TEXT) };
  };
  const chosen = chooseColumns(keys, settings);
  const pending = new Map(chosen.map((column) => [column, pendingOf(column)]));
  return {
    columns: new Map(chosen.map((column) => [pending.get(column) as PendingColumn, column.nulls])),
    settle: (file, hints) =>
      planChosenColumns(file, chosen, settings, (column) => (pending.get(column) ?? pendingOf(column)).settle(hints)),
  };
}

export function rowsBySchema(binding: Binding, { settings }: ReadContext): PendingRows {
  const columns = new Map(binding.pending.map((column) => [column, nullTest(settings, column.key)]));
  return {
    columns,
    settle(file, hints) {
      const settled = [...columns].map(([column, nulls]) => {
        const { key, index } = column;
        const isCopied = binding.copied?.has(index) ?? settings.copyCells === true;
        return [column, finishColumn({ key, index, nulls, isCopied }, column.settle(hints), settings)] as const;
      });
      return rowPlanOf(file, settings, { ...binding.arrange(new Map(settled), file.width), columnAt: () => undefined });
    },
  };
}
