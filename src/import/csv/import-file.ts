import type { BadRow } from '../../core/errors';
import { plural } from '../../core/show';
import { type Warning, Warnings } from '../../core/warnings';
import { GUESSING } from '../../full/guessing';
import { openFeed } from '../../read/read';
import type { RowFeed } from '../../read/row-feed';
import { rowConsumer } from '../../rows/row-consumer';
import type { Source } from '../../source/source';
import { settingOf } from '../../values/dates/calendar';
import type { ImportCounts } from '../engine/outcomes';
import type { Host } from '../engine/session/host';
import { Session } from '../engine/session/session';
import { tell } from '../engine/session/value-changes';
import { Aborted, FileRun } from './file-run';
import { type ImportOptions, importSettings } from './import-options';
import { RowTrace } from './row-trace';
import { withoutTableAdvice } from './second-table';

export interface ImportResult extends ImportCounts {
  /** Unless it is `'done'`, the database is as it was. */
  status: 'done' | 'aborted' | 'invalid-header' | 'invalid-file';
  /** For the person who uploaded the file. */
  message: string;
  badRows: BadRow[];
}

/** For the command. */
export interface ImportHooks {
  /** Gets the read before it begins, to learn from it how the file is written. */
  onFeed?(feed: RowFeed): void;
  /** Called when all rows are saved, before the commit. It is told the columns of a table that was made. */
  onSaved?(newColumns: ReadonlyMap<string, string> | undefined): Promise<void>;
}

const HEADER_CODES = ['missing-column', 'unknown-column', 'ambiguous-column', 'duplicate-key'];

/** `importCsv`, for any way to a database. */
export async function importFile(
  host: Host,
  source: Source,
  options: ImportOptions,
  { onFeed, onSaved }: ImportHooks = {},
): Promise<ImportResult> {
  const { settings, reading } = importSettings(options);
  const { dryRun, signal } = settings;
  const { zone } = settingOf(settings);
  const printed = new Warnings(undefined);
  const { onWarning = (warning: Warning) => printed.add(warning) } = settings;
  let run: FileRun | undefined;
  const tracer = new RowTrace();
  const feed = openFeed(
    GUESSING,
    source,
    {
      ...reading,
      onWarning: (warning) => onWarning(withoutTableAdvice(warning)),
      onBadRow: (badRow) => run?.addBadRow(withoutTableAdvice(badRow)),
    },
    rowConsumer({ tracer }),
  );
  try {
    onFeed?.(feed);
    return await Session.run(host, { keeps: !dryRun, zone, signal }, async (session) => {
      run = await FileRun.open(session, feed, settings);
      await run.run(tracer);
      await session.changes.report('Line', settings.onWarning);
      for (const warning of run.newTable?.warnings() ?? []) await tell(settings.onWarning, warning);
      await onSaved?.(run.newTable?.types());
      if (!dryRun) await run.newTable?.make();
      const message = `${dryRun ? 'Dry run' : 'Import'} completed: ${listCounts(run.counts)}`;
      return { status: 'done', message, ...run.counts, badRows: run.badRows };
    });
  } catch (error) {
    if (!run) throw error;
    const { failed } = run.counts;
    const nothing = { created: 0, updated: 0, skipped: 0, failed, badRows: run.badRows };
    if (error instanceof Aborted) {
      const count = failed > 1 ? ` after ${plural(failed, 'bad row')}` : '';
      const message = `Import aborted${count}, and nothing was saved. ${error.badRow.message}`;
      return { status: 'aborted', message, ...nothing };
    }
    if (!run.isFaultOfFile(error)) throw error;
    const status = HEADER_CODES.includes(error.code) ? 'invalid-header' : 'invalid-file';
    return { status, message: `Nothing was imported. ${error.message}`, ...nothing };
  } finally {
    await feed.close();
  }
}

function listCounts(counts: ImportCounts): string {
  const outcomes = ['created', 'updated', 'skipped', 'failed'] as const;
  const parts = outcomes.flatMap((outcome) => (counts[outcome] > 0 ? `${counts[outcome]} ${outcome}` : []));
  return parts.join(', ') || 'the file has no rows';
}
