// Takes the rows of a file through callbacks and batches into a table.
import { type BadRow, type CsvError, isCsvError } from '../../core/errors';
import { isPlainObject } from '../../options/option-rules';
import type { RowFeed } from '../../read/row-feed';
import type { Tokenizer } from '../../tokenizer/tokenizer';
import { insert } from '../engine/saving/insert';
import { type MergeRules, merge } from '../engine/saving/merge';
import { Batch } from '../engine/session/batches';
import { orRefusal, Refusal } from '../engine/session/refusal';
import type { Cells, DbTable, Entry, Key } from '../engine/table/db-table';
import { changeFor, keyChooser } from '../engine/table/identifier';
import { publicId } from '../engine/table/ids';
import type { AnyRow, ImportCounts, ImportOptions } from './import-options';
import { encodeValues, type FixedValues, RowEncoder } from './row-encoder';
import { originOf, type RowTrace, type Trace } from './row-trace';

interface FileEntry extends Entry {
  row: AnyRow;
  trace: Trace;
  keys: readonly Key[];
  updateCells: Cells;
  badRow?: BadRow;
}

/** Thrown to take everything back. */
export class Aborted {
  readonly badRow: BadRow;

  constructor(badRow: BadRow) {
    this.badRow = badRow;
  }
}

export class CsvImport {
  readonly counts: ImportCounts = { created: 0, updated: 0, skipped: 0, failed: 0 };
  readonly badRows: BadRow[] = [];

  readonly #table: DbTable;
  readonly #feed: RowFeed;
  readonly #settings: ImportOptions;
  readonly #batch: Batch<FileEntry | BadRow>;
  readonly #values: FixedValues;
  readonly #keysOf: (row: AnyRow, cells: Cells) => readonly Key[];
  readonly #rules: MergeRules<FileEntry>;
  readonly #toleratedBadRows: number;
  #encoder: RowEncoder | undefined;
  #badRowsInBatch = 0;
  /** The last batch, and whether it has thrown. */
  #saving: Promise<void> | undefined;
  #hasSavingFailed = false;

  constructor(table: DbTable, feed: RowFeed, settings: ImportOptions) {
    const { values = {}, identifier, existing = 'update', onBadRow, maxBadRows = Infinity } = settings;
    this.#table = table;
    this.#feed = feed;
    this.#settings = settings;
    this.#batch = new Batch(settings.batchSize);
    this.#values = encodeValues(table, values);
    this.#keysOf = keyChooser(table, identifier, 'identifier', [...this.#values.keys()]);
    this.#toleratedBadRows = onBadRow === 'abort' ? 0 : maxBadRows;
    const change = changeFor(table, existing);
    this.#rules = {
      keysOf: ({ keys }) => keys,
      changeOf: () => change,
      updateCellsOf: ({ cells, updateCells, keys: [key] }) =>
        existing === 'update' && key.every(({ place }) => updateCells[place] === cells[place]) ? updateCells : cells,
      needsIds: settings.afterSave !== undefined && !settings.dryRun,
    };
  }

  async run(tracer: RowTrace): Promise<void> {
    try {
      for (let rows = await this.#feed.next(); rows; rows = await this.#feed.next())
        await this.#addRows(rows as AnyRow[], tracer);
      this.#start();
      await this.#flush();
    } finally {
      // After an abort the reader no longer waits for a batch, whose statements must not outlive the transaction.
      await this.#saving?.catch(() => {});
    }
  }

  /** For a row that could not be read. It waits in the batch, so that bad rows are reported in the file's order. */
  async addBadRow(badRow: BadRow): Promise<void> {
    this.#start();
    if (this.#addBadRow(badRow)) await this.#flush();
  }

  /** Whether the file is to blame for an error, and not an option or a callback. */
  isFaultOfFile(error: unknown): error is CsvError {
    return isCsvError(error) && !this.#hasSavingFailed && error.code !== 'invalid-option';
  }

  /** Checks the header, the first time. */
  #start(): RowEncoder {
    this.#encoder ??= new RowEncoder(this.#table, this.#feed, this.#values, this.#settings);
    return this.#encoder;
  }

  async #addRows(rows: readonly AnyRow[], tracer: RowTrace): Promise<void> {
    const { beforeSave } = this.#settings;
    const { session } = this.#table;
    const encoder = this.#start();
    for (const given of rows) {
      const trace = tracer.take();
      const defaults = encoder.defaultsOf(given);
      const result =
        beforeSave &&
        (await session.callOnRow('the row could not be prepared', () =>
          beforeSave(given, { line: trace.line, db: session.db }),
        ));
      if (result === false || result === null) {
        this.counts.skipped++;
        continue;
      }
      const entry =
        result instanceof Refusal
          ? result
          : orRefusal(() => this.#entryOf(isPlainObject(result) ? result : given, trace, defaults));
      const isDue =
        entry instanceof Refusal ? this.#addBadRow(this.#describe(entry, trace)) : this.#batch.add(entry, entry.size);
      if (isDue) await this.#flush();
    }
  }

  /** Returns whether the batch is due. */
  #addBadRow(badRow: BadRow): boolean {
    const isFull = this.#batch.add(badRow, badRow.raw?.length ?? 0);
    return this.counts.failed + ++this.#badRowsInBatch > this.#toleratedBadRows || isFull;
  }

  #entryOf(row: AnyRow, trace: Trace, defaults: unknown[] | undefined): FileEntry {
    const { cells, updateCells } = this.#start().encode(row, defaults);
    return { cells, updateCells, size: this.#table.sizeOf(cells), row, trace, keys: this.#keysOf(row, cells) };
  }

  #flush(): Promise<void> {
    this.#badRowsInBatch = 0;
    this.#saving = this.#save(this.#batch.take()).catch((error) => {
      this.#hasSavingFailed = true;
      throw error;
    });
    return this.#saving;
  }

  async #save(items: readonly (FileEntry | BadRow)[]): Promise<void> {
    const table = this.#table;
    const { identifier, afterSave, onProgress } = this.#settings;
    const entries = items.filter((item) => 'trace' in item);
    const save = (some: FileEntry[]): Promise<void> =>
      identifier ? merge(table, some, this.#rules) : insert(table, some, this.#rules.needsIds);
    const badRows = (): BadRow[] => items.flatMap((item) => ('trace' in item ? (item.badRow ?? []) : item));
    let refused = 0;
    await table.session.saveEach(entries, save, async (entry, refusal) => {
      entry.badRow = this.#describe(refusal, entry.trace);
      if (this.counts.failed + ++refused > this.#toleratedBadRows) await this.#report(badRows());
    });
    if (refused > 0 || entries.length < items.length) await this.#report(badRows());

    for (const { badRow, action = 'skipped', row, id, trace } of entries) {
      if (badRow) continue;
      this.counts[action]++;
      if (afterSave && this.#rules.needsIds && action !== 'skipped')
        await afterSave(row, { id: publicId(table, id), action, line: trace.line, db: table.session.db });
    }
    const { bytes, totalBytes } = this.#feed.report;
    await onProgress?.({ ...this.counts, bytes, totalBytes });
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
    const { parser, settings } = this.#feed;
    const origin = originOf(trace, (parser.tokenizer as Tokenizer).syntax, settings.keepRaw);
    const described = refusal.describe(`Line ${trace.line}`, settings.keepRaw);
    return { ...described, ...origin, reason: refusal.reason };
  }
}
