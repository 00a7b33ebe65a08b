// Reads input that is all at hand, without waiting for anything.
import { asBytes } from '../core/bytes';
import { CsvError } from '../core/errors';
import { joinRuns } from '../core/lists';
import { detached } from '../core/promises';
import type { Report } from '../core/report';
import { showValue } from '../core/show';
import { invalidOption } from '../options/option-rules';
import type { ReadOptions } from '../options/read-options';
import type { ReadSettings } from '../options/read-settings';
import type { Planner } from '../plan/table-plan';
import type { Consumer } from '../rows/block-sink';
import { rowConsumer } from '../rows/row-consumer';
import { byteLength } from '../source/chunks';
import { FINISHED, Parser } from './parser';
import { warnIfPath } from './path-warning';

/** CSV text, or its bytes in any encoding. A string is never a path. */
export type Input = string | Uint8Array;

const HOOKS = ['onStart', 'onProgress', 'onComplete', 'onWarning', 'onRowWarning'] as const;

export function parseRows(
  planner: Planner,
  input: Input,
  options: ReadOptions | undefined,
): { rows: unknown[]; report: Report } {
  const { rows, parser } = parseAll(planner, input, planner.settingsOf(options));
  return { rows, report: parser.report };
}

export function parseAll(planner: Planner, input: Input, settings: ReadSettings): { rows: unknown[]; parser: Parser } {
  const runs: unknown[][] = [];
  const consumer = rowConsumer({ keepsRows: true, text: typeof input === 'string' ? input : undefined });
  const parser = consumeAll(planner, input, settings, consumer, runs);
  return { rows: joinRuns(runs), parser };
}

/** Reads the whole input. `runs` gets the rows, if the consumer makes any. */
export function consumeAll(
  planner: Planner,
  input: Input,
  settings: ReadSettings,
  consumer: Consumer,
  runs?: unknown[][],
): Parser {
  const parser = parserOf(planner, input, settings, consumer);
  warnIfPath(input, parser.warnings);
  drain(parser, settings, runs);
  parser.report.totalBytes ??= parser.report.bytes;
  return parser;
}

/** The cells of the first record; none if there is no record. */
export function parseFirstRecord(planner: Planner, input: Input, options: ReadOptions | undefined): unknown[] {
  const given = planner.settingsOf(options);
  if (options?.header)
    throw invalidOption('parseLine gives an array of cells, so header can only be false. Use parse for objects.');
  if (Array.isArray(given.header))
    throw invalidOption(
      'parseLine gives an array of cells, but this schema makes objects. Use parse with header: false.',
    );
  // A line of nothing but delimiters is still the record that was asked for.
  const settings = planner.settingsOf({ skipEmptyRows: false, ...options, header: false, limit: 1 });
  const runs: unknown[][][] = [];
  drain(parserOf(planner, input, settings, rowConsumer()), settings, runs);
  return runs[0]?.[0] ?? [];
}

function parserOf(planner: Planner, input: Input, settings: ReadSettings, consumer: Consumer): Parser {
  const chunk = typeof input === 'string' ? input : asBytes(input);
  if (chunk === undefined) {
    const message = `The input must be a string or a Uint8Array, not ${showValue(input)}. For a stream, a Blob or a file, use read.`;
    throw new CsvError('invalid-input', message);
  }
  const parser = new Parser(planner, withDetachedHooks(settings), consumer);
  // Measuring a string takes a pass of its own, which only a hook or an early end makes necessary.
  const { onStart, onProgress, onComplete, limit } = settings;
  if (typeof chunk !== 'string' || onStart || onProgress || onComplete || limit < Infinity)
    parser.report.totalBytes = byteLength(chunk);
  parser.push(chunk);
  parser.push(undefined);
  return parser;
}

/** Nothing can be awaited here. */
function withDetachedHooks(settings: ReadSettings): ReadSettings {
  let changed = settings;
  for (const name of HOOKS) {
    const hook = settings[name] as ((value: never) => unknown) | undefined;
    if (hook) changed = { ...changed, [name]: detached(hook, name) };
  }
  return changed;
}

function drain(parser: Parser, { onBadRow }: ReadSettings, runs: unknown[][] | undefined): void {
  for (let step = parser.next(); step !== FINISHED; step = parser.next()) {
    if (Array.isArray(step)) runs?.push(step);
    else if (step instanceof Promise)
      throw invalidOption('A converter or the schema is async, so it needs read or another async reader.');
    else if (typeof step === 'object' && typeof onBadRow === 'function') detached(onBadRow, 'onBadRow')(step);
  }
}
