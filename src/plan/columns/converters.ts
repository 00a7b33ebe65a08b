import { isDate } from '../../core/kinds';
import type { ConverterName } from '../../core/report';
import type { Converter, ConverterFunction } from '../../options/read-options';
import { awaiting } from './awaiting';
import { type CellPlace, Invalid, isInvalid, type Reading } from './column';

type Step = (value: unknown, place: CellPlace, raw: string) => unknown;

export function stepsOf(converter: Converter): (ConverterName | 'auto' | ConverterFunction<unknown>)[] {
  return [converter].flat() as (ConverterName | 'auto' | ConverterFunction<unknown>)[];
}

/** The reading of a column that goes through these steps of a converter, each named one as its own reading. */
export function convertedReading(
  steps: readonly (Reading | ConverterFunction<unknown>)[],
  key: string,
  index: number,
): Reading {
  const last = steps[steps.length - 1];
  if (steps.length === 1 && typeof last !== 'function') return last;
  return { type: typeof last === 'function' ? 'custom' : last.type, read: chain(steps, key, index) };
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
