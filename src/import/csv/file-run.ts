// Takes the rows of a file through callbacks and batches into a table.

import { type BadRow, type CsvError, isCsvError } from '../../core/errors';
import { isPlainObject } from '../../options/option-rules';
import type { TablePlan } from '../../plan/table-plan';
import type { RowFeed } from '../../read/row-feed';
import type { AnyRow, ImportCounts } from '../engine/outcomes';
import { columnsOf } from '../engine/saving/grouping';
import { Batch, rowsToLoad } from '../engine/session/batches';
import { orRefusal, Refusal } from '../engine/session/refusal';
import type { Session } from '../engine/session/session';
import { DbTable } from '../engine/table/db-table';
import { publicId } from '../engine/table/ids';
import { Existence, NEW_ROW } from './existence';
import { FileOrphans } from './file-orphans';
import { type FileEntry, FileTable } from './file-table';
import { requireContent } from './header-check';
import type { ImportOptions } from './import-options';
import { NewTable } from './new-table/new-table';
import { PackedRows } from './packed-rows';
import { absentKeysOf, defaultsOf } from './row-encoder';
import { originOf, type RowTrace, type Trace } from './row-trace';
import { type Probe, setAction, setActions } from './stored-rows';

/** So many rows without an id wait for those that bring one. */
const MAX_WAITING_ROWS = 20_000;

const byLine = (a: BadRow, b: BadRow): number => a.line - b.line;

/** Thrown to take everything back. */
export class Aborted {
  readonly badRow: BadRow;

  constructor(badRow: BadRow) {
    this.badRow = badRow;
  }
}

export class FileRun {
  readonly counts: ImportCounts = { created: 0, updated: 0, skipped: 0, failed: 0 };
  readonly badRows: BadRow[] = [];
  /** Where `create` has found no table. It is there from the first row on, which may show its columns. */
  newTable: NewTable | undefined;

  readonly #session: Session;
  readonly #feed: RowFeed;
  readonly #settings: ImportOptions;
  readonly #now = new Date();
  readonly #batch: Batch<FileEntry | BadRow>;
  readonly #waiting = new Batch<FileEntry>(MAX_WAITING_ROWS);
  readonly #toleratedBadRows: number;
  /** Reading may go on during a write only if no callback of a row can use the connection. */
  readonly #readsAhead: boolean;
  /** Only where no callback would notice. */
  readonly #batchMayGrow: boolean;
  /** Only new rows that nobody needs again can be packed. */
  readonly #mayPack: boolean;
  readonly #existence: Existence | undefined;
  /** For the bad rows of the batch that never got to the database: how to tell whether they were to update a row. */
  #probes = new Map<BadRow, Probe>();
  #orphans: FileOrphans | undefined;
  #target: FileTable | undefined;
  #packed: PackedRows | undefined;
  /** If so, the next batch is likely to have some too, and packing it would be in vain. */
  #lastBatchHadRefusals = false;
  #badRowsInBatch = 0;
  /** The last batch, and whether it has thrown. */
  #saving: Promise<void> | undefined;
  #hasSavingFailed = false;

  static async open(session: Session, feed: RowFeed, settings: ImportOptions): Promise<FileRun> {
    const table = await (settings.create ? DbTable.find : DbTable.open)(session, settings.table);
    return new FileRun(session, table, feed, settings);
  }

  private constructor(session: Session, table: DbTable | undefined, feed: RowFeed, settings: ImportOptions) {
    const {
      onBadRow,
      maxBadRows = Infinity,
      beforeSave,
      afterSave,
      onProgress,
      batchSize,
      identifier,
      copy,
    } = settings;
    this.#session = session;
    this.#feed = feed;
    this.#settings = settings;
    this.#toleratedBadRows = onBadRow === 'abort' ? 0 : maxBadRows;
    this.#readsAhead = session.connection.isOwn && !beforeSave && !afterSave;
    this.#batchMayGrow = batchSize === undefined && !onProgress && typeof onBadRow !== 'function';
    this.#mayPack = !identifier && !afterSave && copy !== false;
    this.#existence = beforeSave && identifier ? new Existence() : undefined;
    this.#batch = new Batch(batchSize);
    this.#target = table && new FileTable(table, settings, this.#now);
  }

  async run(tracer: RowTrace): Promise<void> {
    try {
      for (let rows = await this.#feed.next(); rows; rows = await this.#feed.next())
        await this.#addRows(rows as AnyRow[], tracer);
      this.#takeHeader();
      if (!this.#target) await this.#stage(undefined);
      await this.#addWaitingRows();
      await this.#flush();
      await this.#saving;
      await this.#retryOrphans();
    } finally {
      // The statements of a batch must not outlive the transaction, and its failure came before any of the reader's.
      await this.#saving;
      this.badRows.sort(byLine);
    }
  }

  /** For a row that could not be read. It waits in the batch, so that bad rows are reported in the file's order. */
  async addBadRow(badRow: BadRow): Promise<void> {
    this.#takeHeader();
    if (this.#addBadRow(badRow, this.#rowIn(badRow))) await this.#flush();
  }

  /** Whether the file is to blame for an error, and not an option, a callback or the database. */
  isFaultOfFile(error: unknown): error is CsvError {
    const others = ['invalid-option', 'not-supported', 'transaction-lost'];
    return isCsvError(error) && !this.#hasSavingFailed && !others.includes(error.code);
  }

  #takeHeader(): void {
    requireContent(this.#feed, this.#settings);
    this.#target?.takeHeader(this.#feed);
  }

  async #stage(firstRow: AnyRow | undefined): Promise<FileTable> {
    await this.#saving;
    this.newTable = await NewTable.stage(this.#session, this.#feed, this.#settings, firstRow, this.#now);
    this.#target = new FileTable(this.newTable.stage, this.#settings, this.#now);
    this.#takeHeader();
    return this.#target;
  }

  async #addRows(rows: readonly AnyRow[], tracer: RowTrace): Promise<void> {
    const { beforeSave } = this.#settings;
    const session = this.#session;
    const absentKeys = absentKeysOf(this.#feed);
    this.#takeHeader();
    await this.#existence?.lookAhead(this.#target, rows);
    for (const given of rows) {
      const trace = tracer.take();
      const defaults = defaultsOf(given, absentKeys);
      const result =
        beforeSave &&
        (await session.callOnRow('the row could not be prepared', () =>
          beforeSave(given, {
            line: trace.line,
            db: session.db,
            ...(this.#existence?.of(this.#target, given) ?? NEW_ROW),
          }),
        ));
      if (result === false || result === null) {
        this.counts.skipped++;
        continue;
      }
      const row = result && isPlainObject(result) ? result : given;
      const target = result instanceof Refusal ? undefined : (this.#target ?? (await this.#stage(row)));
      const entry = target ? orRefusal(() => target.entryOf(row, trace, defaults)) : (result as Refusal);
      if (entry instanceof Refusal) {
        if (this.#addBadRow(this.#describe(entry, trace), row)) await this.#flush();
      } else if (target?.hadBetterWait(entry)) {
        if (this.#waiting.add(entry, entry.size)) await this.#addWaitingRows();
      } else {
        this.newTable?.add(row, entry);
        this.#existence?.noteAdded(entry);
        if (this.#addEntry(entry)) await this.#flush();
      }
    }
  }

  async #addWaitingRows(): Promise<void> {
    for (const entry of this.#waiting.take()) if (this.#addEntry(entry)) await this.#flush();
  }

  /** Returns whether the batch is due. */
  #addEntry(entry: FileEntry): boolean {
    if (this.#batch.isEmpty && this.#mayPack && !this.#lastBatchHadRefusals)
      this.#packed = PackedRows.like((this.#target as FileTable).table, entry);
    return this.#packed?.add(entry) ? this.#batch.reserve(entry.size) : this.#batch.add(entry, entry.size);
  }

  /** The text of a row that the reader has refused for a value, as far as its columns are the file's own. */
  #rowIn({ code, cells }: BadRow): AnyRow | undefined {
    const columns = this.#feed.plan?.columns.filter(({ index }) => index >= 0) ?? [];
    if (code !== 'invalid-value' || !cells || !this.#settings.identifier) return undefined;
    return Object.fromEntries(columns.map(({ key, index }) => [key, cells[index]]));
  }

  /** Returns whether the batch is due. */
  #addBadRow(badRow: BadRow, row: AnyRow | undefined): boolean {
    const probe = row && this.#settings.identifier ? this.#target?.probeOf(row) : undefined;
    if (probe) this.#probes.set(badRow, probe);
    const isFull = this.#batch.add(badRow, badRow.raw?.length ?? 0);
    return this.counts.failed + ++this.#badRowsInBatch > this.#toleratedBadRows || isFull;
  }

  /** Resolves when the batch is saved, or when the next one can be read while the database is busy with it. */
  async #flush(): Promise<void> {
    const isFull = this.#batch.isFull;
    const items = this.#batch.take();
    this.#existence?.noteSaved();
    const [packed, probes] = [this.#packed, this.#probes];
    this.#packed = undefined;
    this.#probes = new Map();
    if (this.#batchMayGrow) this.#batch.maxRows = rowsToLoad(packed?.isOpen ? packed.rowSize : Infinity);
    await this.#saving;
    this.#badRowsInBatch = 0;
    const saving = this.#save(items, packed, probes, isFull);
    this.#saving = saving;
    saving.catch(() => {
      this.#hasSavingFailed = true;
    });
    await new Promise<void>((resolve, reject) => {
      if (this.#readsAhead) this.#session.onBusy = resolve;
      saving.then(resolve, reject);
    });
  }

  async #save(
    held: (FileEntry | BadRow)[],
    packed: PackedRows | undefined,
    probes: ReadonlyMap<BadRow, Probe>,
    wasFull: boolean,
  ): Promise<void> {
    // Without a table there are only bad rows so far.
    const target = this.#target as FileTable;
    const { bytes, totalBytes } = this.#feed.report;
    let items = held;
    if (packed?.isOpen && (await packed.load())) this.counts.created += packed.count;
    else if (packed) items = [...packed.unpack(), ...held];

    const entries = items.filter((item) => 'trace' in item);
    if (probes.size > 0) await setActions(target.table, probes);
    const badRows = (): BadRow[] =>
      items.flatMap((item) => ('trace' in item ? (item.badRow ?? []) : item)).sort(byLine);
    let refused = 0;
    const refuse = async (entry: FileEntry, refusal: Refusal): Promise<void> => {
      this.#orphans ??= new FileOrphans(target);
      if (this.#orphans.hold(entry, refusal)) return;
      this.#refuse(entry, refusal);
      if (this.counts.failed + ++refused > this.#toleratedBadRows) await this.#report(badRows());
    };
    await this.#session.saveEach(entries, (some) => target.save(some), refuse);
    this.#lastBatchHadRefusals = refused > 0;
    if (refused > 0 || entries.length < items.length) await this.#report(badRows());
    await this.#afterSave(entries.filter((entry) => !entry.badRow && !this.#orphans?.has(entry)));
    // Finding out whether rows can be loaded pays only for a file of several batches.
    if (wasFull && this.#mayPack && entries.length > 0)
      await target.table.facts.tryLoading?.(columnsOf(target.table, entries));
    await this.#settings.onProgress?.({ ...this.counts, bytes, totalBytes });
  }

  async #retryOrphans(): Promise<void> {
    if (!this.#orphans || this.#orphans.isEmpty) return;
    const retried = await this.#orphans.retry();
    for (const [entry, refusal] of retried) if (refusal) this.#refuse(entry, refusal);
    await this.#report(retried.flatMap(([{ badRow }]) => badRow ?? []));
    await this.#afterSave(retried.flatMap(([entry]) => (entry.badRow ? [] : entry)));
    const { bytes, totalBytes } = this.#feed.report;
    await this.#settings.onProgress?.({ ...this.counts, bytes, totalBytes });
  }

  #refuse(entry: FileEntry, refusal: Refusal): void {
    entry.badRow = this.#describe(refusal, entry.trace);
    setAction(entry.badRow, entry);
  }

  /** For rows that the database has not refused. */
  async #afterSave(entries: readonly FileEntry[]): Promise<void> {
    const session = this.#session;
    const { afterSave, dryRun } = this.#settings;
    this.#orphans?.noteSaved(entries);
    for (const { action = 'skipped', cells, trace } of entries) {
      this.counts[action]++;
      if (action !== 'skipped') session.changes.count(cells, trace.line);
    }
    for (const { action = 'skipped', row, id, trace } of afterSave && !dryRun ? entries : []) {
      if (action === 'skipped') continue;
      const saved = { id: publicId((this.#target as FileTable).table, id), action, line: trace.line, db: session.db };
      await session.call(() => afterSave?.(row as AnyRow, saved));
    }
  }

  async #report(badRows: readonly BadRow[]): Promise<void> {
    const { onBadRow = 'collect' } = this.#settings;
    for (const badRow of badRows) {
      if (typeof onBadRow === 'function') await onBadRow(badRow);
      else if (onBadRow !== 'skip') this.badRows.push(badRow);
      if (++this.counts.failed > this.#toleratedBadRows) throw new Aborted(badRow);
    }
  }

  #describe(refusal: Refusal, trace: Trace): BadRow {
    const { plan, settings } = this.#feed;
    const origin = originOf(trace, (plan as TablePlan).syntax, settings.keepRaw);
    const described = refusal.describe(`Line ${trace.line}`, settings.keepRaw);
    return { ...described, ...origin, reason: refusal.reason };
  }
}
