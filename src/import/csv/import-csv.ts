import type { BadRow } from '../../core/errors';
import { plural } from '../../core/show';
import type { RowOf } from '../../options/schema-protocol';
import { rowConsumer } from '../../read/consumer';
import { openFeed } from '../../read/read';
import type { Source } from '../../read/source';
import { type Database, Session } from '../engine/session/session';
import { DbTable } from '../engine/table/db-table';
import { Aborted, CsvImport } from './file-run';
import {
  type AnyRow,
  type ImportCounts,
  type ImportOptions,
  type ImportReadOptions,
  importSettings,
} from './import-options';
import { RowTrace } from './row-trace';

export interface ImportResult extends ImportCounts {
  /** Unless it is `'done'`, the database is as it was. */
  status: 'done' | 'aborted' | 'invalid-header' | 'invalid-file';
  /** For the person who uploaded the file. */
  message: string;
  badRows: BadRow[];
}

/** The row that callbacks get: the schema's, if there is one. */
type RowUnder<Declared> = undefined extends Declared ? AnyRow : RowOf<Declared> & AnyRow;

const HEADER_CODES = ['missing-column', 'unknown-column', 'ambiguous-column', 'duplicate-key'];

/**
 * Streams a file into a table, in one transaction. What is wrong with the file is told in the result. The promise
 * rejects only for what its sender cannot mend, such as a bad option or a lost connection.
 */
export async function importCsv<Declared extends ImportReadOptions['schema'] = undefined>(
  db: Database,
  source: Source,
  options: Omit<ImportOptions<NoInfer<RowUnder<Declared>>>, 'schema'> & { schema?: Declared },
): Promise<ImportResult> {
  const { settings, reading } = importSettings(options as ImportOptions);
  let run: CsvImport | undefined;
  const tracer = new RowTrace();
  const feed = openFeed(source, { ...reading, onBadRow: (badRow) => run?.addBadRow(badRow) }, rowConsumer({ tracer }));
  try {
    return await Session.run(db, { keeps: !settings.dryRun, signal: settings.signal }, async (session) => {
      run = new CsvImport(await DbTable.open(session, settings.table), feed, settings);
      await run.run(tracer);
      const message = `${settings.dryRun ? 'Dry run' : 'Import'} completed: ${listCounts(run.counts)}`;
      return { status: 'done', message, ...run.counts, badRows: run.badRows };
    });
  } catch (error) {
    if (!run) throw error;
    const {
      counts: { failed },
      badRows,
    } = run;
    const ended = (status: ImportResult['status'], message: string): ImportResult => ({
      status,
      message,
      created: 0,
      updated: 0,
      skipped: 0,
      failed,
      badRows,
    });
    if (error instanceof Aborted) {
      const count = failed > 1 ? ` after ${plural(failed, 'bad row')}` : '';
      return ended('aborted', `Import aborted${count}, and nothing was saved. ${error.badRow.message}`);
    }
    if (!run.isFaultOfFile(error)) throw error;
    return ended(
      HEADER_CODES.includes(error.code) ? 'invalid-header' : 'invalid-file',
      `Nothing was imported. ${error.message}`,
    );
  } finally {
    await feed.close();
  }
}

function listCounts(counts: ImportCounts): string {
  const outcomes = ['created', 'updated', 'skipped', 'failed'] as const;
  const parts = outcomes.flatMap((outcome) => (counts[outcome] > 0 ? `${counts[outcome]} ${outcome}` : []));
  return parts.join(', ') || 'the file has no rows';
}
