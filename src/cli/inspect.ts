import type { BadRow } from '../core/errors';
import { MAX_REPORTED_LINES, type Report } from '../core/report';
import { plural, printable, show } from '../core/show';
import type { Warning } from '../core/warnings';
import { GUESSING } from '../full/guessing';
import type { ReadOptions } from '../options/read-options';
import type { Decision } from '../plan/body-filter';
import { openFeed, SourceReader } from '../read/read';
import { cellText, grid } from '../table/grid';
import { type Flags, flagsOf, withFlags } from './flags';
import { toPrintableJson } from './json';
import { sourceOf, type Terminal } from './terminal';

const SHOWN_ROWS = 10;
const SHOWN_BAD_ROWS = 5;
const SHOWN_LINES = 3;
const SHOWN_LENGTH = 68;

/** Reads the whole input, since a totals row or the encoding may show only at its end, unless --limit is given. */
export async function inspect(file: string, flags: Flags, terminal: Terminal, signal: AbortSignal): Promise<number> {
  const badRows: BadRow[] = [];
  const options: Omit<ReadOptions, 'schema'> = {
    infer: true,
    ...flags.read,
    signal,
    onProgress: terminal.progress,
    onWarning() {},
    onBadRow: (badRow) => badRows.length < SHOWN_BAD_ROWS && badRows.push(badRow),
  };
  const feed = openFeed(GUESSING, sourceOf(file), options);
  const reader = new SourceReader<object>(feed);
  const shown: object[] = [];
  const wanted = options.limit ?? SHOWN_ROWS;
  for await (const rows of reader.chunks()) shown.push(...rows.slice(0, wanted - shown.length));

  const { report } = reader;
  const why = flags.own.why ? feed.decisions() : undefined;
  if (flags.own.json) {
    const { chunks: _chunks, durationMs: _durationMs, ...facts } = report;
    const firstBadRows = badRows.map(({ cause: _cause, ...badRow }) => badRow);
    await terminal.print(
      toPrintableJson({ file, ...facts, badRows: firstBadRows, firstRows: shown, ...(why && { why }) }),
    );
    return 0;
  }
  const keys = [...new Set([...report.keys, ...shown.flatMap((row) => (Array.isArray(row) ? [] : Object.keys(row)))])];
  const cellsOf = (row: object): unknown[] =>
    Array.isArray(row) ? row : keys.map((key) => Object.getOwnPropertyDescriptor(row, key)?.value);
  const types = keys.map((key) => (Object.hasOwn(report.types, key) ? report.types[key] : ''));
  const table = grid([keys, types, ...shown.map((row) => cellsOf(row).map(cellText))], 2, process.stdout.columns);
  const notes = [
    ...report.warnings.flatMap((warning) => described('warning', warning)),
    ...badRows.flatMap((badRow) => described('bad row', badRow)),
  ];
  if (report.badRowCount > badRows.length) notes.push('Run rowmill check to list every bad row.');
  await terminal.print(
    [facts(report, options.limit), parts(report), explained(why ?? []), keys.length > 0 ? table : '', notes.join('\n')]
      .filter(Boolean)
      .join('\n\n'),
  );
  return 0;
}

function described(kind: string, { message, fixes = [] }: Warning | BadRow): string[] {
  const remedies = fixes
    .flatMap((fix) => flagsOf(fix) ?? [])
    .map((flags, i) => `    ${i === 0 ? 'fix:' : 'or: '} ${flags}`);
  return [printable(withFlags(`${kind}: ${message}`)), ...remedies];
}

function explained(decisions: readonly Decision[]): string {
  return decisions
    .map(
      ({ line, outcome, rule, why }) => `${line === undefined ? '' : `line ${line} `}${outcome} (${rule})\n    ${why}`,
    )
    .join('\n');
}

/** Which lines are what, with the first of those that were left out. */
function parts({ starts, preamble, footer }: Report): string {
  const { header, data, footer: footerStart, nextTable } = starts;
  const firstLine = header ?? data ?? 1;
  const all: [name: string, from: number | undefined, lines: string[]][] = [
    [
      'title',
      preamble.some((line) => line.trim())
        ? preamble.length < MAX_REPORTED_LINES
          ? firstLine - preamble.length
          : 1
        : undefined,
      preamble,
    ],
    ['header', header, []],
    ['data', data, []],
    ['footer', footerStart, footer],
    ['next table', nextTable, []],
  ];
  const present = all.filter(([, from]) => from !== undefined) as [string, number, string[]][];
  return present
    .flatMap(([name, from, lines], i) => {
      const to = (present[i + 1]?.[1] ?? Infinity) - 1;
      const range = to === Infinity ? `from line ${from}` : to > from ? `lines ${from} to ${to}` : `line ${from}`;
      const shown = lines.filter((line) => line.trim()).slice(0, SHOWN_LINES);
      return to < from
        ? []
        : [
            `${name.padEnd(11)}${range}`,
            ...shown.map((line) => `${' '.repeat(11)}│ ${printable(line.slice(0, SHOWN_LENGTH))}`),
          ];
    })
    .join('\n');
}

function facts(report: Report, limit: number | undefined): string {
  const facts = {
    encoding: report.encoding + (report.bom ? ', with a byte-order mark' : ''),
    delimiter: (report.mergeDelimiters ? 'runs of ' : '') + show(report.delimiter),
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
