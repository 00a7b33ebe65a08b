import { asBytes } from '../core/bytes';
import { CsvError, isCsvError } from '../core/errors';
import { detached } from '../core/promises';
import type { Report, Sniffed } from '../core/report';
import { showValue } from '../core/show';
import { invalidOption } from '../options/option-rules';
import type { Cell, ReadOptions } from '../options/read-options';
import { type ReadSettings, readSettings } from '../options/read-settings';
import { byteLength } from '../source/intake';
import { type Consumer, rowConsumer } from './consumer';
import { FINISHED, Parser } from './parser';
import { warnIfPath } from './path-warning';
import type { Claimed, Exact, NoOptions, OptionsBeside, Row } from './row-type';

/** CSV text, or its bytes in any encoding. A string is never a path. */
export type Input = string | Uint8Array;

const HOOKS = ['onStart', 'onProgress', 'onComplete', 'onWarning', 'onRowWarning'] as const;

/** Reads all rows at once. `parse<Item>` takes your word for their type, and checks nothing. */
export function parse<Item = Row>(input: Input): NoInfer<Item>[];
/** Reads all rows at once. Their type follows from the options. */
export function parse<const Options extends ReadOptions = NoOptions>(
  input: Input,
  options?: Exact<Options>,
): Row<Options>[];
/** Reads all rows at once, and takes your word for their type. */
export function parse<Item, Unstated extends ReadOptions = never>(
  input: Input,
  options?: OptionsBeside<Unstated>,
): Claimed<Item, Unstated>[];
export function parse(input: Input, options?: ReadOptions): unknown[] {
  return parseAll(input, readSettings(options)).rows;
}

/** Like `parse`, with what was detected, the bad rows and the warnings. */
export function parseWithReport<Item = Row>(input: Input): { rows: NoInfer<Item>[]; report: Report };
export function parseWithReport<const Options extends ReadOptions = NoOptions>(
  input: Input,
  options?: Exact<Options>,
): { rows: Row<Options>[]; report: Report };
export function parseWithReport<Item, Unstated extends ReadOptions = never>(
  input: Input,
  options?: OptionsBeside<Unstated>,
): { rows: Claimed<Item, Unstated>[]; report: Report };
export function parseWithReport(input: Input, options?: ReadOptions): { rows: unknown[]; report: Report } {
  const { rows, parser } = parseAll(input, readSettings(options));
  return { rows, report: parser.report };
}

export function parseAll(input: Input, settings: ReadSettings): { rows: unknown[]; parser: Parser } {
  const runs: unknown[][] = [];
  const consumer = rowConsumer({ keepsRows: true, text: typeof input === 'string' ? input : undefined });
  const parser = consumeAll(input, settings, consumer, runs);
  return { rows: joinRuns(runs), parser };
}

/** Reads the whole input. `runs` gets the rows, if the consumer makes any. */
export function consumeAll(input: Input, settings: ReadSettings, consumer: Consumer, runs?: unknown[][]): Parser {
  const parser = parserOf(input, settings, consumer);
  warnIfPath(input, parser.warnings);
  drain(parser, settings, runs);
  parser.report.totalBytes ??= parser.report.bytes;
  return parser;
}

/** The cells of the first record; none if there is no record. */
export function parseLine<const Options extends ReadOptions = NoOptions>(
  input: Input,
  options?: Exact<Options>,
): Extract<Row<Omit<Options, 'header'> & { header: false }>, unknown[]> {
  const given = readSettings(options);
  if (options?.header)
    throw invalidOption('parseLine gives an array of cells, so header can only be false. Use parse for objects.');
  if (Array.isArray(given.header))
    throw invalidOption(
      'parseLine gives an array of cells, but this schema makes objects. Use parse with header: false.',
    );
  // A line of nothing but delimiters is still the record that was asked for.
  const settings = readSettings({ skipEmptyRows: false, ...options, header: false, limit: 1 });
  const runs: Cell[][][] = [];
  drain(parserOf(input, settings, rowConsumer()), settings, runs);
  return (runs[0]?.[0] ?? []) as never;
}

/** What reading would detect, with the types that `infer` would give unless it is set otherwise. */
export function sniff(input: Input, options?: ReadOptions): Sniffed {
  const given = readSettings(options);
  const infer = options?.infer === undefined ? {} : given.infer;
  return sniffDespiteFaults(input, { ...given, limit: 0, infer: given.schema ? given.infer : infer }, infer);
}

/** Neither a broken header nor one that does not fit the schema keeps the rest from being told. */
function sniffDespiteFaults(input: Input, settings: ReadSettings, infer: ReadSettings['infer']): Sniffed {
  try {
    return sniffWith(input, settings);
  } catch (error) {
    if (!isCsvError(error)) throw error;
    const { code, line } = error;
    if (code.endsWith('-quote') && settings.quoteMode !== 'lenient')
      return sniffDespiteFaults(input, { ...settings, quoteMode: 'lenient' }, infer);
    if (!settings.schema || (code !== 'missing-column' && code !== 'ambiguous-column')) throw error;
    // The schema has helped to find the header.
    const skipLines = line === undefined || (settings.table ?? 1) > 1 ? settings.skipLines : line - 1;
    return sniffWith(input, { ...settings, schema: undefined, skipLines, infer });
  }
}

function sniffWith(input: Input, settings: ReadSettings): Sniffed {
  const { parser } = parseAll(input, settings);
  settleEncoding(parser);
  const { encoding, bom, delimiter, quote, escape: style, newline, skipLines, headers, keys, types } = parser.report;
  const sniffed = { encoding, bom, delimiter, quote, escape: style, newline, skipLines, headers, keys, types };
  return parser.report.mergeDelimiters ? { ...sniffed, mergeDelimiters: true } : sniffed;
}

/** After the rows: goes on through the input, unread, until the encoding is certain. */
function settleEncoding({ window, transcoder, intake, report }: Parser): void {
  do window.keepFrom = window.end;
  while (!transcoder.settled && intake.feed());
  report.encoding = transcoder.marks.notices[0]?.encoding ?? report.encoding;
}

function parserOf(input: Input, settings: ReadSettings, consumer: Consumer): Parser {
  const chunk = typeof input === 'string' ? input : asBytes(input);
  if (chunk === undefined) {
    const message = `The input must be a string or a Uint8Array, not ${showValue(input)}. For a stream, a Blob or a file, use read.`;
    throw new CsvError('invalid-input', message);
  }
  const parser = new Parser(withDetachedHooks(settings), consumer);
  // Measuring a string takes a pass of its own, which only a hook or an early end makes necessary.
  const { onStart, onProgress, onComplete, limit } = settings;
  if (typeof chunk !== 'string' || onStart || onProgress || onComplete || limit < Infinity)
    parser.report.totalBytes = byteLength(chunk);
  parser.intake.push(chunk);
  parser.intake.end();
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

/** Sized once: an array that grows to millions of rows is copied, and rescanned by the collector, many times. */
export function joinRuns<Item>(runs: readonly Item[][]): Item[] {
  if (runs.length === 1) return runs[0];
  if (runs.length === 2) return runs[0].concat(runs[1]);
  const all = new Array<Item>(runs.reduce((length, run) => length + run.length, 0));
  let at = 0;
  for (const run of runs) for (let i = 0; i < run.length; i++) all[at++] = run[i];
  return all;
}
