import type { Report } from '../core/report';
import { plural, printable, show } from '../core/show';
import type { ReadOptions } from '../options/read-options';
import { read } from '../read/read';
import { cellText, grid } from '../table/grid';
import { type Flags, withFlags } from './flags';
import { sourceOf, type Terminal } from './terminal';

const SHOWN_ROWS = 10;
const SHOWN_BAD_ROWS = 5;

/** Reads the whole input, since a totals row or the encoding may show only at its end, unless --limit is given. */
export async function inspect(file: string, flags: Flags, terminal: Terminal, signal: AbortSignal): Promise<number> {
  const problems: string[] = [];
  const options: Omit<ReadOptions, 'schema'> = {
    infer: true,
    ...flags.read,
    signal,
    onProgress: terminal.progress,
    onWarning() {},
    onBadRow: ({ message }) => problems.length < SHOWN_BAD_ROWS && problems.push(`bad row: ${message}`),
  };
  const reader = read(sourceOf(file), options);
  const shown: object[] = [];
  const wanted = options.limit ?? SHOWN_ROWS;
  for await (const rows of reader.chunks()) shown.push(...rows.slice(0, wanted - shown.length));

  const { report } = reader;
  const keys = [...new Set([...report.keys, ...shown.flatMap((row) => (Array.isArray(row) ? [] : Object.keys(row)))])];
  const cellsOf = (row: object): unknown[] =>
    Array.isArray(row) ? row : keys.map((key) => Object.getOwnPropertyDescriptor(row, key)?.value);
  const types = keys.map((key) => (Object.hasOwn(report.types, key) ? report.types[key] : ''));
  const table = grid([keys, types, ...shown.map((row) => cellsOf(row).map(cellText))], 2, process.stdout.columns);
  if (report.badRowCount > problems.length) problems.push('Run rowmill check to list every bad row.');
  const notes = [...report.warnings.map(({ message }) => `warning: ${message}`), ...problems]
    .map(withFlags)
    .map(printable);
  await terminal.print(
    [facts(report, options.limit), keys.length > 0 ? table : '', notes.join('\n')].filter(Boolean).join('\n\n'),
  );
  return 0;
}

function facts(report: Report, limit: number | undefined): string {
  const facts = {
    encoding: report.encoding + (report.bom ? ', with a byte-order mark' : ''),
    delimiter: show(report.delimiter),
    quote: report.quote === null ? 'none' : `${printable(report.quote)} (escape: ${report.escape})`,
    newline: show(report.newline),
    skipped: plural(report.skipLines, 'line'),
    columns: report.keys.length,
    rows: `${report.rows}${report.rows === limit ? ' (the limit)' : ''}${report.badRowCount > 0 ? `, and ${report.badRowCount} bad` : ''}`,
  };
  return Object.entries(facts)
    .map(([name, value]) => `${name.padEnd(11)}${value}`)
    .join('\n');
}
