import { detached } from '../core/promises';
import { setKey } from '../core/set-key';
import { printable, sentence, show } from '../core/show';
import type { Warning } from '../core/warnings';
import type { ReadContext } from '../guess/types/pending-column';
import { awaiting, isPending } from '../plan/columns/awaiting';
import { Invalid } from '../plan/columns/column';
import type { AnyRow, Declaration } from './declaration';

export type Warn = (warning: Warning) => void;

/** Reports the failures of `warn`. */
export function reporter({ settings: { onRowWarning }, warnings, unawaited }: ReadContext): Warn {
  if (!onRowWarning) return (warning) => warnings.add(warning);
  const listener: Warn = unawaited
    ? (warning) => unawaited.add(onRowWarning(warning))
    : detached(onRowWarning, 'onRowWarning');
  // A row that waits for an async callback is built twice.
  let told = { line: 0 as number | undefined, messages: new Set<string>() };
  return (warning) => {
    if (told.line !== warning.line) told = { line: warning.line, messages: new Set() };
    if (told.messages.has(warning.message)) return;
    told.messages.add(warning.message);
    warnings.add(warning);
    listener(warning);
  };
}

/** Runs a user's test for one row, as `awaiting` counts turns, and gives what is wrong if it fails or throws. */
export type Judge<Value> = (turn: unknown, value: Value) => Invalid | undefined;

export function judging<Value>(
  test: ((value: Value) => unknown) | undefined,
  general: string,
): Judge<Value> | undefined {
  if (!test) return undefined;
  const call = awaiting(test);
  return (turn, value) => {
    try {
      const verdict = call(turn, value);
      if (verdict === undefined || verdict === true) return undefined;
      if (isPending(verdict)) return verdict;
      if (verdict instanceof Error) return new Invalid(general, verdict);
      return typeof verdict === 'string' || !verdict ? new Invalid((verdict as string) || general) : undefined;
    } catch (error) {
      return new Invalid(general, error);
    }
  };
}

export function suspectValue({ problem }: Invalid, line: number, column?: { key: string; header: string }): Warning {
  const message = `Line ${line}${column ? `, column ${show(column.header)}` : ''}: ${printable(problem)}`;
  return {
    code: 'suspect-value',
    message,
    line,
    reason: sentence(`${column ? `column ${show(column.header)}: ` : ''}${printable(problem)}`),
    ...(column && { key: column.key }),
  };
}

/** Gives a function that checks a row whose cells have passed, and adds its derived keys. */
export function rowCompleter(
  declaration: Declaration,
  report: Warn,
): (row: AnyRow, line: number) => Invalid | undefined {
  const validate = judging(declaration.validate, 'the row is not valid');
  const warn = judging(declaration.warn, 'the row looks wrong');
  const derive = declaration.derive && awaiting(declaration.derive);
  return (row, line) => {
    const invalid = validate?.(row, row);
    if (invalid) return invalid;
    const doubt = warn?.(row, row);
    if (isPending(doubt)) return doubt;
    if (doubt) report(suspectValue(doubt, line));
    try {
      const derived = derive ? derive(row, row) : {};
      if (isPending(derived)) return derived;
      for (const [key, value] of Object.entries(derived as object)) setKey(row, key, value);
    } catch (error) {
      return new Invalid('a derived value could not be computed', error);
    }
    return undefined;
  };
}
