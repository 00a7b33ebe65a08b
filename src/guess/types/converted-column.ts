import type { Converter } from '../../options/read-options';
import { convertedReading, stepsOf } from '../../plan/columns/converters';
import { ColumnWarnings } from './column-warnings';
import { declaredType } from './declared-types';
import type { PendingColumn, ReadContext } from './pending-column';

/** A column that goes through a converter, or a list of them. */
export function convertedColumn(key: string, index: number, converter: Converter, context: ReadContext): PendingColumn {
  const spelling = {
    decimal: context.settings.decimal,
    dates: context.dates,
    formatOption: 'dateFormat',
    warnings: new ColumnWarnings(key, context),
  };
  const steps = stepsOf(converter).map((step) => (typeof step === 'function' ? step : declaredType(step, spelling)));
  return {
    key,
    index,
    // Later steps get other text than the file's, so the sample says nothing about it.
    tally: typeof steps[0] === 'function' ? undefined : steps[0].tally,
    isInferred: false,
    settle(hints) {
      const settled = steps.map((step) => (typeof step === 'function' ? step : step.settle(hints)));
      return convertedReading(settled, key, index);
    },
  };
}
