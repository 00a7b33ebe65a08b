import { setKey } from '../core/set-key';
import { printable, show } from '../core/show';
import type { Warning } from '../core/warnings';
import { Invalid } from '../rows/column';
import type { Verdict } from './col';
import type { AnyRow, Declaration } from './declaration';

export type Warn = (warning: Warning) => void;

/** Runs a user's test, and gives what is wrong if it fails or throws. */
export function judge<Value>(
  test: ((value: Value) => Verdict) | undefined,
  value: Value,
  general: string,
): Invalid | undefined {
  try {
    const verdict: unknown = test?.(value);
    if (verdict instanceof Promise) {
      verdict.catch(() => {});
      return new Invalid('could not be checked: the checks of a schema cannot be async');
    }
    if (verdict === undefined || verdict === true) return undefined;
    if (verdict instanceof Error) return new Invalid(general, verdict);
    return typeof verdict === 'string' || !verdict ? new Invalid((verdict as string) || general) : undefined;
  } catch (error) {
    return new Invalid(general, error);
  }
}

export function suspectValue({ problem }: Invalid, line: number, column?: { key: string; header: string }): Warning {
  const message = `Line ${line}${column ? `, column ${show(column.header)}` : ''}: ${printable(problem)}`;
  return { code: 'suspect-value', message, line, ...(column && { key: column.key }) };
}

/** Checks a row whose cells have passed, and adds its derived keys. */
export function completeRow(
  { validate, warn, derive }: Declaration,
  row: AnyRow,
  line: number,
  report: Warn,
): Invalid | undefined {
  const invalid = judge(validate, row, 'the row is not valid');
  if (invalid) return invalid;
  const doubt = judge(warn, row, 'the row looks wrong');
  if (doubt) report(suspectValue(doubt, line));
  try {
    if (derive) for (const [key, value] of Object.entries(derive(row))) setKey(row, key, value);
  } catch (error) {
    return new Invalid('a derived value could not be computed', error);
  }
  return undefined;
}
