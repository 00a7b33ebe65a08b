// Tries an append out: the reader must find the old rows and then the new ones in the file as it would be.
import { decodeUtf8 } from '#platform';
import { isCsvError } from '../../core/errors';
import type { Report } from '../../core/report';
import type { Warning } from '../../core/warnings';
import { parseWithReport } from '../../full/functions';
import type { ReadOptions } from '../../options/read-options';
import { appendRefusal, belowTableWarning, damagedFileWarning } from './append-findings';
import type { ExistingFile } from './existing-file';

interface Reading {
  /** The cells of each row, without the empty ones at its end. */
  rows: string[];
  report: Report;
}

/**
 * Throws if a file that reads right would no longer do so. Resolves to a warning if the new rows land where a reader
 * may miss them. `pieces` are the new rows in UTF-8, each ending with a row.
 */
export async function checkAppend(
  existing: ExistingFile,
  pieces: AsyncIterable<Uint8Array>,
): Promise<Warning | undefined> {
  const { excerpt, readOptions, lacksNewline, settings } = existing;
  const before = readingOf(excerpt.text, readOptions);
  if (!before) return undefined;
  for await (const piece of pieces) {
    const text = decodeUtf8(piece);
    const added = readingOfNewRows(text, existing);
    const after = readingOf(excerpt.text + (lacksNewline ? settings.newline : '') + text, readOptions);
    if (added && !(after && isSum(after, before, added))) {
      if (before.report.badRowCount > 0) return damagedFileWarning();
      throw appendRefusal(existing, before.report, after?.report);
    }
    // Only where an empty cell vanishes can a later row spoil what the first ones have not.
    if (!before.report.mergeDelimiters) break;
  }
  return belowTableWarning(existing, before.report);
}

function isSum(whole: Reading, first: Reading, second: Reading): boolean {
  const rows = [...first.rows, ...second.rows];
  return (
    whole.report.badRowCount === first.report.badRowCount + second.report.badRowCount &&
    whole.rows.length === rows.length &&
    whole.rows.every((row, i) => row === rows[i])
  );
}

/** Reads the new rows in the dialect in which they were written, with nothing left to guess. */
function readingOfNewRows(text: string, existing: ExistingFile): Reading | undefined {
  const { delimiter, quote, escape: style, newline, header } = existing.settings;
  // Behind a line of text, no row is taken for a `sep=` line or for another format.
  return readingOf(`text${newline}${text}`, {
    ...existing.readOptions,
    delimiter,
    quote,
    escape: style,
    mergeDelimiters: false,
    skipLines: 1,
    header: false,
    // A file of nothing but blank lines gets its header now.
    headerRows: header && !existing.header ? 1 : 0,
  });
}

/** Undefined if the text cannot be read at all. */
function readingOf(text: string, options: ReadOptions): Reading | undefined {
  try {
    const { rows, report } = parseWithReport<string[] | Record<string, string>>(text, {
      ...options,
      onBadRow: 'skip',
      onWarning() {},
    });
    const cellsOf = (row: (typeof rows)[number]): string[] =>
      Array.isArray(row) ? row : report.keys.map((key) => row[key]);
    const filled = (cells: string[]): string[] => cells.slice(0, cells.findLastIndex(Boolean) + 1);
    return { rows: rows.map((row) => JSON.stringify(filled(cellsOf(row)))), report };
  } catch (error) {
    if (!isCsvError(error)) throw error;
    return undefined;
  }
}
