import { existsSync, statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import type { BadRow } from '../../core/errors';
import { plural, printable, show } from '../../core/show';
import { importFile } from '../../import/csv/import-file';
import { type ImportOptions, importSettings } from '../../import/csv/import-options';
import type { Host } from '../../import/engine/session/host';
import { Session } from '../../import/engine/session/session';
import { DbTable } from '../../import/engine/table/db-table';
import { invalidOption } from '../../options/option-rules';
import { readSettings } from '../../options/read-settings';
import type { RowFeed } from '../../read/row-feed';
import { BAD_INPUT } from '../exit-codes';
import { type Flags, shellWord } from '../flags';
import { peek } from '../input';
import type { Terminal } from '../terminal';
import { parseAddress } from './address';
import { openDatabase } from './drivers';
import { forRejectsFile, freeRejectsPath, isRejectsFile, RejectsFile, withoutRejectsSuffix } from './rejects';
import { withTextKept } from './resent-types';

const SHOWN_BAD_ROWS = 10;

export async function importCommand(
  file: string,
  flags: Flags,
  terminal: Terminal,
  signal: AbortSignal,
): Promise<number> {
  const { db = process.env.DATABASE_URL, rejects: rejectsPath, ...importing } = flags.importing;
  const address = parseAddress(db);
  const fileName = file === '-' ? undefined : basename(file).replace(/(?<=.)\.\w+(?:\.gz)?$/, '');
  const stem = fileName && withoutRejectsSuffix(fileName);
  // A dot would part a schema from the name.
  const name = importing.table ?? stem?.replaceAll('.', '_');
  if (!name) throw invalidOption('Standard input has no name, so import needs --table.');
  // The summary would print it, and it may hold a password.
  if (name.includes('://')) throw invalidOption('--table takes the name of a table. Give a URL as --db.');
  if (flags.read.keepRaw === false) throw invalidOption('import keeps rejected rows, so it cannot take --no-keep-raw.');
  const { dryRun } = importing;
  const table = address.kind !== 'sqlite' && address.schema && !name.includes('.') ? `${address.schema}.${name}` : name;

  // Neither a wrong flag nor a missing file is to leave a new database behind.
  readSettings(importSettings({ ...flags.read, ...importing, table }).reading);
  const { start, source } = await peek(file, signal);
  const isResent = isRejectsFile(start);
  const path = rejectsPath ?? (dryRun ? undefined : freeRejectsPath(stem ?? basename(name)));
  // Only rejects that are being saved may give way to what is left of them.
  const kept = [address.kind === 'sqlite' ? address.path : [], isResent && !dryRun ? [] : file].flat();
  if (path !== undefined && kept.some((other) => isSameFile(path, other)))
    throw invalidOption('--rejects names the input or the database, which it would replace. Choose another path.');
  const rejects = path === undefined ? undefined : new RejectsFile(path, isResent);
  let feed: RowFeed;
  let badRowCount = 0;
  let newColumns: ReadonlyMap<string, string> | undefined;
  const options: ImportOptions = {
    create: true,
    ...importing,
    table,
    signal,
    onWarning: terminal.warn,
    onProgress: ({ bytes, totalBytes, ...counts }) =>
      terminal.progress({ bytes, totalBytes, rows: Object.values(counts).reduce((sum, count) => sum + count) }),
    onBadRow(badRow: BadRow) {
      if (++badRowCount <= SHOWN_BAD_ROWS) terminal.tell(`rejected: ${badRow.message}`);
      return rejects?.add(badRow, feed);
    },
  };

  const isTrial = dryRun && address.kind === 'sqlite' && !existsSync(address.path);
  const database = await openDatabase(isTrial ? { kind: 'sqlite', path: ':memory:' } : address);
  try {
    // The name of such a file says nothing about the table that its rows were meant for.
    if (isResent && !importing.table && stem === fileName) await requireTable(database.host, table);
    const reading = isResent
      ? await withTextKept(forRejectsFile(flags.read), start as Uint8Array, database.host, table)
      : flags.read;
    const { status, message, failed } = await importFile(
      database.host,
      source,
      { ...reading, ...options } as ImportOptions,
      {
        onFeed(current) {
          feed = current;
        },
        // Rows that cannot be kept for mending are a reason not to commit the others.
        async onSaved(columns) {
          newColumns = columns;
          await rejects?.close();
        },
      },
    );
    if (status !== 'done') {
      terminal.tell(message);
      return BAD_INPUT;
    }
    await rejects?.publish();
    const lines = [...describeTable(table, newColumns, dryRun), `${message}.`];
    if (failed > 0) lines.push(describeRejects(failed, rejects, importing.table ? undefined : name));
    await terminal.print(lines.map(printable).join('\n'));
    return failed > 0 ? BAD_INPUT : 0;
  } finally {
    await rejects?.discard();
    await database.close().catch(() => {});
  }
}

async function requireTable(host: Host, table: string): Promise<void> {
  if (await Session.run(host, { keeps: false }, (session) => DbTable.find(session, table))) return;
  throw invalidOption(
    `This is a file of rejected rows, and there is no table ${show(table)}. Name theirs with --table.`,
  );
}

function isSameFile(first: string, second: string): boolean {
  const [a, b] = [first, second].map((path) => statSync(path, { throwIfNoEntry: false }));
  return a && b ? a.isFile() && a.ino === b.ino && a.dev === b.dev : resolve(first) === resolve(second);
}

function describeTable(table: string, columns: ReadonlyMap<string, string> | undefined, isDry = false): string[] {
  if (!columns) return [];
  const width = Math.max(...[...columns.keys()].map((name) => name.length));
  const lines = [...columns].map(([name, type]) => `  ${name.padEnd(width)}  ${type}`);
  return [`${isDry ? 'Would make' : 'Made'} the table ${show(table)}:`, ...lines];
}

/** `table` is undefined if a flag has named it already. */
function describeRejects(count: number, rejects: RejectsFile | undefined, table: string | undefined): string {
  if (!rejects) return 'Add --rejects OUT to get the rejected rows as a file.';
  const added = [
    table !== undefined && `--table ${shellWord(table)}`,
    rejects.hasDecimalCommas && "--decimal ','",
  ].filter(Boolean);
  const flags = added.length > 0 ? `the same flags and ${added.join(' ')}` : 'the same flags';
  return `Wrote ${plural(count, 'rejected row')} to ${rejects.path}. Mend that file, and import it with ${flags}.`;
}
