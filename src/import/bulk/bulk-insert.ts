import { CsvError, isCsvError } from '../../core/errors';
import { setKey } from '../../core/set-key';
import { plural } from '../../core/show';
import type { Warning } from '../../core/warnings';
import {
  atLeast,
  BOOLEAN,
  checkOptions,
  either,
  FUNCTION,
  invalidOption,
  isPlainObject,
  oneOf,
  type Rules,
  SIGNAL,
  STRINGS,
  TEXT,
} from '../../options/option-rules';
import { settingOf } from '../../values/dates/calendar';
import { consuming } from '../../write/consuming';
import { checkRows, type RowSource } from '../../write/row-source';
import { NAMES } from '../engine/saving/identifier';
import { lookUp } from '../engine/saving/look-up';
import { Orphans } from '../engine/saving/orphans';
import { Batch } from '../engine/session/batches';
import { type FailedRow, failedRowError } from '../engine/session/failed-row';
import { orRefusal, Refusal } from '../engine/session/refusal';
import { Session } from '../engine/session/session';
import { checkTableName, type DbTable, type Entry, type Key } from '../engine/table/db-table';
import { cellsOfId } from '../engine/table/ids';
import type { Database } from '../hosts/database';
import { hostOf } from '../hosts/host-of';
import { type Family, FamilyWriter, INSERT_RULES, type InsertOptions } from './family-writer';

export interface BulkInsertOptions<Row = unknown> extends InsertOptions {
  /** The columns of rows that are arrays. Of objects, the keys to insert. */
  columns?: readonly string[];
  /** Rows that are saved together. A statement holds fewer where the database's limits demand it. Default: `1000`. */
  batchSize?: number;
  /** The columns to give back for each row written, in the order of the rows, or `'*'` for all. */
  returning?: string | readonly string[];
  /** Makes a row bad by returning `false` or a message, or by throwing. */
  validate?: (row: Row) => unknown;
  /**
   * `'throw'` (the default) takes everything back at the first bad row. `'collect'` lists them in `failed`, `'skip'`
   * does so without the rows themselves, and a function also gets each, and is awaited.
   */
  onBadRow?: 'throw' | 'skip' | 'collect' | ((failed: FailedRow<Row>) => unknown);
  /** Goes on after a bad row to list them all, and then takes everything back if there was one. Default: `false`. */
  allOrNone?: boolean;
  /** Gets `value-changed`. By default that is printed. */
  onWarning?: (warning: Warning) => unknown;
  /** Called, and awaited, after each batch. */
  onProgress?: (progress: { inserted: number; statements: number; failed: number }) => unknown;
  /** The zone in which dates go into columns that have none. Default: UTC. */
  timeZone?: string;
  /** Stops with the signal's reason, and takes everything back. */
  signal?: AbortSignal;
}

export interface BulkInsertResult<Row = unknown> {
  /** Rows written to the table itself, also those that an upsert updated. */
  inserted: number;
  /** Statements sent that insert or update. */
  statements: number;
  returned: Record<string, unknown>[];
  failed: FailedRow<Row>[];
}

const RULES: Rules<BulkInsertOptions> = {
  ...INSERT_RULES,
  columns: STRINGS,
  batchSize: atLeast(1),
  returning: NAMES,
  validate: FUNCTION,
  onBadRow: either(oneOf('throw', 'skip', 'collect'), FUNCTION),
  allOrNone: BOOLEAN,
  onWarning: FUNCTION,
  onProgress: FUNCTION,
  timeZone: TEXT,
  signal: SIGNAL,
};

/** Inserts rows in batches, in one transaction. A key that a row lacks gets the column's default. */
export async function bulkInsert<Row extends object>(
  db: Database,
  table: string,
  rows: RowSource<Row>,
  options?: BulkInsertOptions<NoInfer<Row>>,
): Promise<BulkInsertResult<Row>> {
  checkTableName(table);
  checkRows(rows, true);
  const settings = checkOptions(options as BulkInsertOptions | undefined, RULES);
  const { zone } = settingOf(settings);
  settings.onBadRow ??= settings.allOrNone ? 'collect' : 'throw';
  const result = await consuming(rows, (each) =>
    Session.run(hostOf(db), { zone, signal: settings.signal }, async (session) => {
      const run = new BulkInsert(await FamilyWriter.open(session, table, settings), settings);
      await each(settings.signal, (row, record) => run.add(row, record));
      const outcome = await run.finish();
      if (settings.allOrNone && outcome.failed.length > 0)
        throw new TakenBack({ ...outcome, inserted: 0, returned: [] });
      await session.changes.report('Row', settings.onWarning);
      return outcome;
    }),
  ).catch((error) => (error instanceof TakenBack ? error.result : Promise.reject(error)));
  return result as BulkInsertResult<Row>;
}

/** Thrown to take everything back, and still give a result. */
class TakenBack {
  readonly result: BulkInsertResult;

  constructor(result: BulkInsertResult) {
    this.result = result;
  }
}

interface Item {
  row: unknown;
  record: number;
  outcome: Family | Refusal;
}

class BulkInsert {
  readonly #writer: FamilyWriter;
  readonly #settings: BulkInsertOptions;
  readonly #batch: Batch<Item>;
  readonly #orphans: Orphans<Family>;
  readonly #orphanItems = new Map<Family, Item>();
  readonly #keyed: (row: unknown) => unknown;
  readonly #returning: { names: readonly string[]; columns: Key } | undefined;
  readonly #result: BulkInsertResult = { inserted: 0, statements: 0, returned: [], failed: [] };

  constructor(writer: FamilyWriter, settings: BulkInsertOptions) {
    const { table } = writer;
    const { returning } = settings;
    this.#writer = writer;
    this.#settings = settings;
    this.#batch = new Batch(settings.batchSize);
    this.#orphans = new Orphans(table);
    this.#keyed = keyer(table, settings);
    if (returning === undefined) return;
    table.requirePrimaryKey('returning');
    const names = returning === '*' ? table.columns.map(({ name }) => name) : [returning].flat();
    this.#returning = { names, columns: table.optionKey(names, 'returning') };
  }

  add(row: unknown, record: number): Promise<void> | undefined {
    const { validate } = this.#settings;
    if (!validate) return this.#add(row, record, undefined);
    return this.#validate(() => validate(row)).then((refusal) => this.#add(row, record, refusal));
  }

  async #validate(call: () => unknown): Promise<Refusal | undefined> {
    const problem = 'the row is not valid';
    const verdict = await this.#writer.table.session.callOnRow(problem, call);
    if (verdict instanceof Refusal) return verdict;
    return verdict === false || typeof verdict === 'string'
      ? new Refusal('invalid-value', verdict || problem)
      : undefined;
  }

  async finish(): Promise<BulkInsertResult> {
    if (!this.#batch.isEmpty) await this.#flush();
    if (this.#orphans.isEmpty) return this.#result;
    const retried = await this.#orphans.retry(this.#save);
    await this.#settle(
      retried.map(([family, refusal]) => ({ ...(this.#orphanItems.get(family) as Item), outcome: refusal ?? family })),
    );
    this.#result.failed.sort((a, b) => a.record - b.record);
    return this.#result;
  }

  #add(row: unknown, record: number, refusal: Refusal | undefined): Promise<void> | undefined {
    const outcome = refusal ?? this.#encode(row, record);
    return this.#batch.add({ row, record, outcome }, outcome instanceof Refusal ? 0 : outcome.size)
      ? this.#flush()
      : undefined;
  }

  #encode(row: unknown, record: number): Family | Refusal {
    try {
      return orRefusal(() => this.#writer.encode(this.#keyed(row)));
    } catch (error) {
      throw isCsvError(error)
        ? new CsvError(error.code, `Row ${record}: ${error.message}`, { key: error.key, record })
        : error;
    }
  }

  readonly #save = async (families: Family[]): Promise<void> => {
    const written = await this.#writer.write(families, this.#returning !== undefined);
    if (this.#returning)
      for (const row of await fetchRows(this.#writer.table, families, this.#returning)) this.#result.returned.push(row);
    this.#result.inserted += written;
  };

  async #flush(): Promise<void> {
    const throws = this.#settings.onBadRow === 'throw';
    const items = this.#batch.take();
    const firstBad = throws ? items.findIndex(({ outcome }) => outcome instanceof Refusal) : -1;
    const good = items
      .slice(0, firstBad < 0 ? undefined : firstBad)
      .map(({ outcome }) => outcome)
      .filter((outcome): outcome is Family => !(outcome instanceof Refusal));
    await this.#writer.table.session.saveEach(good, this.#save, (family, refusal) => {
      const item = items.find(({ outcome }) => outcome === family) as Item;
      // A row that is saved late would be returned out of order, or undo the upsert of a later one.
      const mayWait = !this.#returning && typeof this.#settings.onConflict !== 'object';
      if (mayWait && this.#orphans.hold(family, refusal)) return this.#orphanItems.set(family, item);
      item.outcome = refusal;
      return throws && this.#fail(item, refusal);
    });
    await this.#settle(items.filter(({ outcome }) => !this.#orphans.has(outcome as Family)));
  }

  async #settle(items: readonly Item[]): Promise<void> {
    const result = this.#result;
    for (const item of items) {
      if (item.outcome instanceof Refusal) await this.#fail(item, item.outcome);
      else this.#countChanges(item.outcome, item.record);
    }
    result.statements = this.#writer.table.session.writeCount;
    await this.#settings.onProgress?.({
      inserted: result.inserted,
      statements: result.statements,
      failed: result.failed.length,
    });
  }

  #countChanges({ action, cells, children }: Family, record: number): void {
    if (action === 'skipped') return;
    this.#writer.table.session.changes.count(cells, record);
    for (const child of children?.flat() ?? []) this.#countChanges(child, record);
  }

  async #fail({ row, record }: Item, refusal: Refusal): Promise<void> {
    const { onBadRow } = this.#settings;
    const failed: FailedRow = { ...refusal.describe(`Row ${record}`), record, row };
    if (onBadRow === 'throw') throw failedRowError(failed);
    const { row: _row, cause: _cause, ...brief } = failed;
    this.#result.failed.push(onBadRow === 'collect' ? failed : brief);
    if (typeof onBadRow === 'function') await onBadRow(failed);
  }
}

/** Gives a row as an object with the keys that `columns` names. */
function keyer(table: DbTable, { columns, children = {} }: BulkInsertOptions): (row: unknown) => unknown {
  const isChild = (key: string): boolean => Object.hasOwn(children, key);
  const wanted = new Set<unknown>(table.optionKey(columns?.filter((key) => !isChild(key)) ?? [], 'columns'));
  return (row) => {
    if (!Array.isArray(row)) {
      if (!columns || !isPlainObject(row)) return row;
      return Object.fromEntries(Object.entries(row).filter(([key]) => isChild(key) || wanted.has(table.find(key))));
    }
    if (!columns) throw invalidOption('Rows that are arrays need the option columns.');
    if (row.length !== columns.length)
      throw new Refusal('invalid-value', `it has ${plural(row.length, 'value')}, but columns names ${columns.length}`);
    const object: Record<string, unknown> = {};
    for (let i = 0; i < row.length; i++) setKey(object, columns[i], row[i]);
    return object;
  };
}

/** Reads the written rows back by their ids, which keeps their order and needs no `returning` in SQL. */
async function fetchRows(
  table: DbTable,
  entries: readonly Entry[],
  { names, columns }: { names: readonly string[]; columns: Key },
): Promise<Record<string, unknown>[]> {
  const written = entries.flatMap(({ action, id, size }) =>
    action !== 'skipped' && id ? { cells: cellsOfId(table, id), size } : [],
  );
  const select = columns.map(({ sql }, i) => `${table.alias}.${sql} as value${i}`);
  const found = await lookUp(table, written, table.primaryKey, { select });
  return written.map((entry) => {
    const [stored] = found.get(entry) ?? [];
    if (!stored) throw new Refusal('refused', 'the database changed its primary key, so it cannot be returned');
    return Object.fromEntries(names.map((name, i) => [name, stored[`value${i}`]]));
  });
}
