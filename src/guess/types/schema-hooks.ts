// How one of our own schemas takes over the choice of columns.
import type { Column, Invalid } from '../../plan/columns/column';
import type { Gatherer } from '../../plan/columns/gatherer';
import type { PendingColumn, ReadContext } from './pending-column';

export interface PlanningHooks {
  /** `keys` are the headers after `keyCase` and `keyMap`. */
  bind(
    headers: readonly string[],
    keys: readonly (string | undefined)[],
    line: number | undefined,
    context: ReadContext,
  ): Binding;
}

/** Under a schema, a row of totals is a bad row. */
export interface TotalsRefusal {
  /** The file's columns in which a label of totals is looked for. */
  labelColumns: readonly number[];
  invalid: Invalid;
}

export interface Binding {
  pending: PendingColumn[];
  /** The file's columns that `copyCells` names, if it is a list. */
  copied: ReadonlySet<number> | undefined;
  totals: TotalsRefusal;
  /** `settled` has the column that each pending one became. */
  arrange(
    settled: ReadonlyMap<PendingColumn, Column>,
    width: number,
  ): { columns: Column[]; gatherer: Gatherer | undefined };
}
