// Takes the rows of a file through callbacks and batches into a table.
import { type BadRow, type CsvError, isCsvError } from '../core/errors';
import { invalidOption, isPlainObject } from '../core/option-rules';
import { show, showValue } from '../core/show';
import type { RowFeed } from '../read/row-feed';
import type { Tokenizer } from '../tokenizer/tokenizer';
import { Batch } from './batches';
import type { Cells, DbColumn, DbTable, Entry, Key } from './db-table';
import type { Bound } from './encode';
import { checkHeader } from './header-check';
import { changeFor, keyChooser } from './identifier';
import { publicId } from './ids';
import type { AnyRow, ImportCounts, ImportOptions } from './import-options';
import { insert } from './insert';
import { type MergeRules, merge } from './merge';
import { callOnRow, orRefusal, Refusal } from './refusal';
import { originOf, type RowTrace, type Trace } from './row-trace';

interface FileEntry extends Entry {
  row: AnyRow;
  trace: Trace;
  keys: readonly Key[];
  /** Columns that only a schema's default has filled, which is no reason to change a stored row. */
  defaulted: readonly DbColumn[] | undefined;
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
  readonly #values: readonly (readonly [DbColumn, Bound])[];
  readonly #keysOf: (row: AnyRow, cells: Cells) => readonly Key[];
  readonly #rules: MergeRules<FileEntry>;
  readonly #toleratedBadRows: number;
  /** The keys of a schema that the file has no column for. Undefined until the header has been checked. */
  #absentKeys: string[] | undefined;
  #badRowsInBatch = 0;
  #isSaving = false;
  #flushing: Promise<void> | undefined;

  constructor(table: DbTable, feed: RowFeed, settings: ImportOptions) {
    const { values = {}, identifier, existing = 'update', onBadRow, maxBadRows = Infinity } = settings;
    this.#table = table;
    this.#feed = feed;
    this.#settings = settings;
    this.#batch = new Batch(settings.batchSize);
    this.#values = encodeValues(table, values);
    this.#keysOf = keyChooser(
      table,
      identifier,
      'identifier',
      this.#values.map(([column]) => column),
    );
    this.#toleratedBadRows = onBadRow === 'abort' ? 0 : maxBadRows;
    const change = changeFor(table, existing);
    this.#rules = {
      keysOf: ({ keys }) => keys,
      changeOf: () => change,
      updateCellsOf: ({ cells, defaulted, keys: [key] }) =>
        defaulted && existing === 'update'
          ? defaulted.reduce(
              (kept, column) => (key.includes(column) ? kept : kept.with(column.place, undefined)),
              cells,
            )
          : cells,
      needsIds: settings.afterSave !== undefined && !settings.dryRun,
    };
  }

  async run(trace: RowTrace): Promise<void> {
    try {
      await this.#readAll(trace);
    } finally {
      // After an abort the reader no longer waits for a batch, whose statements must not outlive the transaction.
      await this.#flushing?.catch(() => {});
    }
  }

  async #readAll(trace: RowTrace): Promise<void> {
    const { beforeSave } = this.#settings;
    for (let rows = await this.#feed.next(); rows; rows = await this.#feed.next()) {
      const absentKeys = this.#checkHeader();
      for (const row of rows as AnyRow[]) {
        const place = trace.take();
        const defaults = absentKeys.length > 0 ? absentKeys.map((key) => row[key]) : undefined;
        const result =
          beforeSave &&
          (await callOnRow('the row could not be prepared', () =>
            beforeSave(row, { line: place.line, db: this.#table.session.db }),
          ));
        if (result === false || result === null) this.counts.skipped++;
        else if (this.#add(result instanceof Refusal || isPlainObject(result) ? result : row, place, defaults))
          await this.#flush();
      }
    }
    this.#checkHeader();
    await this.#flush();
  }

  /** For a row that could not be read. It waits in the batch, so that bad rows are reported in the file's order. */
  async addBadRow(badRow: BadRow): Promise<void> {
    this.#checkHeader();
    if (this.#addBadRow(badRow)) this.#flushing = this.#flush();
    await this.#flushing;
  }

  /** Whether the file is to blame for an error, and not an option or a callback. */
  isFaultOfFile(error: unknown): error is CsvError {
    return isCsvError(error) && !this.#isSaving && error.code !== 'invalid-option';
  }

  #checkHeader(): string[] {
    const { parser } = this.#feed;
    if (this.#absentKeys) return this.#absentKeys;
    checkHeader(
      parser,
      this.#table,
      this.#values.map(([column]) => column),
      this.#settings,
    );
    this.#absentKeys = (parser.plan?.columns ?? [])
      .filter(({ index, parts }) => index < 0 && !parts)
      .map(({ key }) => key);
    return this.#absentKeys;
  }

  /** These return whether the batch is due. */
  #add(row: AnyRow | Refusal, trace: Trace, defaults: unknown[] | undefined): boolean {
    const entry = row instanceof Refusal ? row : orRefusal(() => this.#entryOf(row, trace, defaults));
    return entry instanceof Refusal
      ? this.#addBadRow(this.#describe(entry, trace))
      : this.#batch.add(entry, entry.size);
  }

  #addBadRow(badRow: BadRow): boolean {
    const isFull = this.#batch.add(badRow, badRow.raw?.length ?? 0);
    return this.counts.failed + ++this.#badRowsInBatch > this.#toleratedBadRows || isFull;
  }

  #entryOf(row: AnyRow, trace: Trace, defaults: unknown[] | undefined): FileEntry {
    const table = this.#table;
    if (!isPlainObject(row))
      throw new Refusal('invalid-value', `the schema must give an object, not ${showValue(row)}`);
    const cells = table.encode(row);
    let defaulted: DbColumn[] | undefined;
    if (defaults) {
      const untouched = this.#absentKeys?.filter((key, i) => row[key] === defaults[i]) ?? [];
      defaulted = untouched
        .map((key) => table.column(key))
        .filter((column) => !this.#values.some(([each]) => each === column));
      for (const { place } of defaulted) if (cells[place] === null) cells[place] = undefined;
    }
    for (const [{ place }, value] of this.#values) cells[place] = value;
    return { cells, size: table.sizeOf(cells), row, trace, keys: this.#keysOf(row, cells), defaulted };
  }

  async #flush(): Promise<void> {
    const table = this.#table;
    const { identifier, afterSave, onProgress } = this.#settings;
    const items = this.#batch.take();
    const entries = items.filter((item) => 'cells' in item);
    const save = (some: FileEntry[]): Promise<void> =>
      identifier ? merge(table, some, this.#rules) : insert(table, some, this.#rules.needsIds);
    const badRowsOf = (some: typeof items): BadRow[] =>
      some.flatMap((item) => ('cells' in item ? (item.badRow ?? []) : item));
    let refused = 0;
    this.#badRowsInBatch = 0;
    this.#isSaving = true;
    await table.session.saveEach(entries, save, async (entry, refusal) => {
      entry.badRow = this.#describe(refusal, entry.trace);
      if (this.counts.failed + ++refused > this.#toleratedBadRows) await this.#report(badRowsOf(items));
    });
    await this.#report(refused > 0 || entries.length < items.length ? badRowsOf(items) : []);

    for (const { badRow, action = 'skipped', row, id, trace } of entries) {
      if (badRow) continue;
      this.counts[action]++;
      if (afterSave && this.#rules.needsIds && action !== 'skipped')
        await afterSave(row, { id: publicId(table, id), action, line: trace.line, db: table.session.db });
    }
    const { bytes, totalBytes } = this.#feed.report;
    await onProgress?.({ ...this.counts, bytes, totalBytes });
    this.#isSaving = false;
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
    return { ...refusal.describe(`Line ${trace.line}`, settings.keepRaw), ...origin };
  }
}

function encodeValues(table: DbTable, values: Readonly<Record<string, unknown>>): [DbColumn, Bound][] {
  return Object.entries(values).map(([key, value]) => {
    const [column] = table.optionKey(key, 'values');
    // To leave it out would widen the look-up to everyone's rows.
    if (value === undefined)
      throw invalidOption(`The option values has undefined under ${show(key)}. Use null, or leave the key out.`);
    const cell = orRefusal(() => column.encode(value));
    if (cell instanceof Refusal) throw invalidOption(cell.describe('The option values').message);
    return [column, cell];
  });
}
