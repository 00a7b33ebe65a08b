import { stat } from 'node:fs/promises';
import { globalOf } from '#platform';
import type { Columns } from '../../columns/columns';
import { columnsOf } from '../../columns/finish-columns';
import { columnsFrom, inferring } from '../../columns/read-columns';
import { Abortable } from '../../core/abortable';
import { isCsvError } from '../../core/errors';
import { Unawaited } from '../../core/promises';
import type { Report } from '../../core/report';
import { type Warning, Warnings } from '../../core/warnings';
import { GUESSING } from '../../full/guessing';
import { invalidOption } from '../../options/option-rules';
import type { ReadOptions } from '../../options/read-options';
import { type ReadSettings, readSettings } from '../../options/read-settings';
import { hooksOf } from '../../options/schema-protocol';
import type { TablePlan } from '../../plan/table-plan';
import { quarantine } from '../../read/quarantine';
import { RowFeed } from '../../read/row-feed';
import { FileReader } from '../files/file-reader';
import { fileSource } from '../files/file-source';
import { checkSplittable, fileOffsets } from '../parts/file-start';
import { ColumnCrew, type Division, divide, MIN_STRETCH } from './column-crew';
import type { ColumnJob, TaskResult } from './column-task';
import { WorkerFailure } from './start-worker';
import { cutFinder } from './stretches';

/** Reads the file on this thread alone where the others cannot help, or do not work. */
export async function columnsOnThreads(path: string, threads: number, options: ReadOptions): Promise<Columns> {
  const warnings: Warning[] = [];
  const columns = await readOnThreads(path, threads, inferring(options) as ReadOptions).catch((error) => {
    if (!(error instanceof WorkerFailure)) throw error;
    const remedy = 'Keep rowmill out of the bundle to get threads, or set threads to 1.';
    const message = `The file was read on one thread, since threads do not work here: ${error.message}. ${remedy}`;
    warnings.push({ code: 'threads-unavailable', message, reason: 'The file was read more slowly than it could be.' });
    return undefined;
  });
  return columns ?? columnsFrom(fileSource(path), options, warnings);
}

/** Undefined, before any callback is called, for a file that turns out to need one thread. */
async function readOnThreads(path: string, threads: number, options: ReadOptions): Promise<Columns | undefined> {
  const startTime = performance.now();
  const settings = readSettings(options);
  const { onStart, onProgress, onComplete, onWarning, onRowWarning, onBadRow, signal, schema, ...plain } = options;
  const declaration = hooksOf<{ declaration: unknown }>(schema)?.declaration;
  try {
    globalOf('structuredClone')([plain, declaration ?? schema]);
  } catch {
    throw invalidOption(
      'A function cannot be sent to a thread. With threads, keyCase, converters and the schema must have none.',
    );
  }
  const maxBadRows = settings.onBadRow === 'throw' ? 0 : settings.maxBadRows;
  const keepsBadRows = settings.onBadRow !== 'skip' || maxBadRows < Infinity;
  const planned = await planThreads(path, threads, { ...plain, schema, signal });
  if (!planned) return undefined;

  const { report, division } = planned;
  const job = { ...planned.job, keepsBadRows, options: { ...plain, maxBadRows } };
  const crew = new ColumnCrew(path, division);
  const stretches = crew.read(job, { schema, signal }, declaration);
  const abortable = new Abortable(signal, () => {});
  const results: TaskResult[] = [];
  try {
    while (true) {
      const { done, value: result } = await abortable.race(() => stretches.next());
      if (done) break;
      if (result.doubtsEncoding || result.endedInQuotes || result.bearsOnNext) return undefined;
      results.push(result);
      // The bad rows of a second table get advice that only a read from the start can give.
      if (result.tableEnd.nextTableFrom && result.badRowCount > 0) return undefined;
      if (result.badRowCount > maxBadRows) break;
    }
  } catch (error) {
    // A worker's CsvError counts lines from its own start. One thread will meet it again.
    if (!signal?.aborted && (error as Error)?.name === 'CsvError') return undefined;
    throw error;
  } finally {
    abortable.release();
    crew.dismiss();
  }

  await replay(results, settings, report);
  Object.assign(report, { bytes: division.size, durationMs: performance.now() - startTime });
  const columns = columnsOf(results, report);
  await onProgress?.(report);
  await onComplete?.(report);
  return columns;
}

interface Planned {
  job: Omit<ColumnJob, 'options' | 'keepsBadRows'>;
  division: Division;
  report: Report;
}

async function planThreads(path: string, threads: number, options: ReadOptions): Promise<Planned | undefined> {
  const stats = await stat(path);
  const { size } = stats;
  const count = Math.min(threads, Math.floor(size / MIN_STRETCH));
  const mayEndEarly = options.limit !== undefined || options.table !== undefined || Boolean(options.skipFooter);
  // A line end may be escaped, and a thread could not tell that it has begun behind such a one.
  if (!stats.isFile() || count < 2 || mayEndEarly || options.escape === 'backslash-all') return undefined;

  const probe = new RowFeed(GUESSING, new FileReader(path), { ...options, limit: 0, onWarning() {} });
  try {
    await probe.next();
    checkSplittable(probe);
    const plan = probe.plan as TablePlan;
    const { stored, decoding } = probe.summary();
    // The warning of a guessed encoding has to come with its line.
    if (decoding.hasUntoldFindings) return undefined;
    const [start] = await fileOffsets(probe, path, [plan.start]);
    if (size - start < count * (MIN_STRETCH / 2)) return undefined;
    const findCut = cutFinder(path, plan.syntax, plan.width);
    const division = await divide({ start, line: plan.start.line, size, threads: count, findCut });
    return { job: { path, stored, isSettled: decoding.isSettled }, division, report: probe.report };
  } catch (error) {
    if (isCsvError(error)) return undefined;
    throw error;
  }
}

/** Gives each stretch's findings the file's line numbers, and reports them as one thread would have. */
async function replay(results: readonly TaskResult[], settings: ReadSettings, report: Report): Promise<void> {
  const unawaited = new Unawaited();
  const warnings = new Warnings(settings.onWarning, unawaited);
  for (const warning of report.warnings) warnings.add(warning);
  report.warnings = warnings.list;
  await settings.onStart?.(report);
  let nextLine = results[0].firstLine;
  for (const { firstLine, drafts, rows, lines, badRows, badRowCount, warnings: found, tableEnd, footer } of results) {
    const shift = nextLine - firstLine;
    const recordsBefore = report.rows + report.badRowCount;
    const moved = <Finding extends { message: string; line?: number }>(finding: Finding): Finding => {
      const line = (finding.line ?? firstLine) + shift;
      return { ...finding, line, message: finding.message.replace(/^Line \d+/, `Line ${line}`) };
    };
    for (const warning of found) warnings.add(moved(warning));
    await unawaited.take();
    for (const badRow of badRows) {
      const placed = {
        ...moved(badRow),
        endLine: badRow.endLine + shift,
        record: (badRow.record ?? 0) + recordsBefore,
      };
      for (const handed of quarantine(placed, settings, report))
        if (typeof settings.onBadRow === 'function') await settings.onBadRow(handed);
    }
    const numbers = drafts.find(({ key }) => key === settings.lineKey)?.store.values as Float64Array | undefined;
    for (let row = 0; numbers && row < rows; row++) numbers[row] += shift;
    const { firstFooterFrom, footerFrom = firstFooterFrom, nextTableFrom } = tableEnd;
    if (footerFrom) report.starts.footer = footerFrom + shift;
    if (nextTableFrom) report.starts.nextTable = nextTableFrom + shift;
    report.footer = footer;
    report.rows += rows;
    report.badRowCount += badRowCount - badRows.length;
    nextLine += lines;
  }
}
