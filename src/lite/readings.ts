import type { DecimalMark } from '../options/read-options';
import { Invalid, type Reading } from '../plan/columns/column';
import type { ChosenColumn } from '../plan/columns/column-choice';
import { convertedReading, stepsOf } from '../plan/columns/converters';
import { cellByCellReading, fixedReading, PLAIN_TEXT } from '../plan/columns/fixed-readings';
import { bigIntOf, integerOf, isPlainNumeral, numberOf, splitNumeral } from '../values/numbers/numerals';
import type { LiteConverterName } from './options';

const NUMERIC = {
  number: { convert: numberOf, expected: 'a plain number that a double can hold', shortcut: 'number' },
  integer: { convert: integerOf, expected: 'a plain whole number that a double can hold', shortcut: 'integer' },
  bigint: { convert: bigIntOf, expected: 'a plain whole number', shortcut: undefined },
} as const;

export function readingOf({ converter, key, index }: ChosenColumn, mark: DecimalMark = '.'): Reading {
  if (!converter) return PLAIN_TEXT;
  const steps = stepsOf(converter).map((step) =>
    typeof step === 'function' ? step : namedReading(step as LiteConverterName, mark),
  );
  return convertedReading(steps, key, index);
}

function namedReading(type: LiteConverterName, mark: DecimalMark): Reading {
  if (type === 'auto') return cellByCellReading(mark);
  if (type === 'string' || type === 'boolean' || type === 'json') return fixedReading(type);
  const { convert: read, expected, shortcut } = NUMERIC[type];
  const advice = " (see decimal; for groups of thousands and amounts, import from 'rowmill')";
  const misfit = new Invalid(`is not ${expected}, with '${mark}' as its decimal mark`, undefined, advice);
  return {
    type,
    shortcut,
    // Without a mark, the block's parser leaves all but integers to `read`.
    decimalMark: type === 'number' ? mark : undefined,
    read: (text) =>
      text === '' ? null : (read(isPlainNumeral(text, mark) ? splitNumeral(text, mark) : undefined) ?? misfit),
  };
}
