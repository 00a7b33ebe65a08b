// Warns of a column that stays text though most of its cells are numbers or dates. A sum over it would come out wrong.
import type { Fix } from '../../core/fix';
import { declaredDecimal } from '../../values/numbers/read-number';
import { hasDigit } from '../lines/words';
import { type ColumnWarnings, formatFixes } from './column-warnings';
import type { Example } from './example';
import type { ColumnTally } from './tally';

/** `unit` is that of the column's amounts. */
export function warnOfHiddenValues(tally: ColumnTally, warnings: ColumnWarnings, unit: string | undefined): void {
  const { count, placeholders, numbers, dates, dashedDates, firstNonNumber, firstNonDate } = tally;
  const isMost = (values = 0): boolean => values * 2 > count - placeholders;
  const warn = (example: Example, problem: string, fix: Fix | false): void => {
    const advice = 'Name such cells in nullValues, or give the column a converter.';
    const fixes = [fix, warnings.converting('string')];
    warnings.add('text-among-values', example, `${problem}, so the whole column stays text.`, advice, fixes);
  };
  if (firstNonNumber && numbers && !tally.onlyCodes && isMost(numbers.count)) {
    const arePlain = !unit && !numbers.needsComma && !numbers.commaInDoubt && !numbers.groupsByCommas;
    const markers = fixForMarkers(tally, numbers.count, warnings);
    // A cell such as "<0.5" says more than null would, and 'auto' keeps it.
    const keepsText = arePlain && (!markers || tally.markers?.some(hasDigit)) && warnings.converting('auto');
    warn(firstNonNumber, whyNoNumber(firstNonNumber.text), keepsText || markers);
  } else if (firstNonDate && dates && isMost(dates.count)) {
    warn(firstNonDate, 'is not a date', fixForMarkers(tally, dates.count, warnings));
  } else if (firstNonDate && dashedDates?.count === count) {
    const problem = 'may be a date or a code, so the column stays text.';
    const fixes = [...formatFixes(dashedDates), warnings.converting('string')];
    warnings.add('date-or-code', firstNonDate, problem, "If it is a date, set dateFormat, such as 'DD-MM-YY'.", fixes);
  }
}

/** The fix that reads as null all cells but the `values`. */
function fixForMarkers(tally: ColumnTally, values: number, warnings: ColumnWarnings): Fix | false {
  const { count, others, placeholders, markers } = tally;
  if (values + others < count) return false;
  return (
    (placeholders === others && warnings.inferringPlaceholders()) ||
    (markers !== undefined && warnings.nulling(markers))
  );
}

export function whyNoNumber(text: string): string {
  if (/^[+-]?0\d[\d.,]*$/.test(text)) return 'would lose its leading zero as a number';
  const isNumeral =
    /^[+-]?[\d.,]+(?:e[+-]?\d+)?$/i.test(text) && (declaredDecimal(text, '.') ?? declaredDecimal(text, ','));
  if (!isNumeral) return 'is not a number';
  return /(?:\d\D?){16}/.test(text) ? 'has more digits than a number keeps' : 'would not be the same as a number';
}
