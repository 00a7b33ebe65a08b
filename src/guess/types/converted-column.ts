import { isDate } from '../../core/kinds';
import type { ConverterName } from '../../core/report';
import type { Converter, ConverterFunction } from '../../options/read-options';
import { awaiting } from '../../plan/columns/awaiting';
import {
  type CellPlace,
  Invalid,
  isInvalid,
  type PendingColumn,
  type ReadContext,
  type Reading,
} from '../../plan/columns/column';
import { ColumnWarnings } from './column-warnings';
import { declaredType } from './declared-types';

type Step = (value: unknown, place: CellPlace, raw: string) => unknown;

/** A column that goes through a converter, or a list of them. */
export function convertedColumn(key: string, index: number, converter: Converter, context: ReadContext): PendingColumn {
  const spelling = {
    decimal: context.settings.decimal,
    dates: context.dates,
    formatOption: 'dateFormat',
    warnings: new ColumnWarnings(key, context),
  };
  const steps = ([converter].flat() as (ConverterName | ConverterFunction<unknown>)[]).map((step) =>
    typeof step === 'function' ? step : declaredType(step, spelling),
  );
  return {
    key,
    index,
    // Later steps get other text than the file's, so the sample says nothing about it.
    tally: typeof steps[0] === 'function' ? undefined : steps[0].tally,
    isInferred: false,
    settle(hints) {
      const settled = steps.map((step) => (typeof step === 'function' ? step : step.settle(hints)));
      const last = settled[settled.length - 1];
      if (settled.length === 1 && typeof last !== 'function') return last;
      return { type: typeof last === 'function' ? 'custom' : last.type, read: chain(settled, key, index) };
    },
  };
}

function chain(steps: readonly (Reading | ConverterFunction<unknown>)[], key: string, index: number): Reading['read'] {
  const calls = steps.map((step): Step => {
    if (typeof step !== 'function')
      return (value, place) => step.read(isDate(value) ? value.toISOString() : String(value ?? ''), place);
    const call = awaiting(step);
    return (value, { line, quoted }, raw) => call(line, value, { key, index, line, quoted, raw });
  });
  // Most chains have one step, which V8 can then inline.
  const all = calls.reduce((first, next) => (given, place, raw) => {
    const value = first(given, place, raw);
    return isInvalid(value) ? value : next(value, place, raw);
  });
  return (raw, place) => {
    try {
      return all(raw, place, raw);
    } catch (error) {
      return new Invalid('was refused by its converter', error);
    }
  };
}
