import { CompiledQuery, type Kysely, type QueryResult, sql } from 'kysely';
import { CsvError } from '../../../core/errors';
import { showValue } from '../../../core/show';
import type { Dialect, Preparation, ResultRow } from '../../dialects/dialect';
import { mysql } from '../../dialects/mysql/mysql';
import { postgres } from '../../dialects/postgres/postgres';
import { sqlite } from '../../dialects/sqlite';
import { CallbackGuard } from './callback-guard';
import { Refusal } from './refusal';

/** A Kysely instance or transaction, of any tables. */
// biome-ignore lint/suspicious/noExplicitAny: tables are named at run time
export type Database = Kysely<any>;

/** Told apart by what they compile, since classes differ between copies of Kysely and between drivers. */
const DIALECTS = new Map([
  ['"a" $1', postgres],
  ['`a` ?', mysql],
  ['"a" ?', sqlite],
]);

/** Callers' transactions that an import is using. A second one would roll back the first one's rows with its own. */
const busy = new WeakSet<Database>();
let savepointCount = 0;

/** MySQL drops a savepoint whose name is used again, so nested ones need other names. */
function newSavepoint(): string {
  return `savepoint rowmill_${++savepointCount}`;
}

function dialectOf(db: Database): Dialect {
  if (typeof db?.withoutPlugins !== 'function')
    throw new CsvError('invalid-input', `The database must be a Kysely instance, not ${showValue(db)}.`);
  const dialect = DIALECTS.get(sql`${sql.id('a')} ${1}`.compile(db.withoutPlugins()).sql);
  if (dialect) return dialect;
  throw new CsvError('not-supported', 'Importing works with PostgreSQL, MySQL, MariaDB and SQLite only.');
}

/** One import's transaction. */
export class Session {
  readonly dialect: Dialect;
  /** For callbacks: in the transaction, with the caller's plugins. */
  readonly db: Database;
  /** The statements sent that insert or update. */
  writeCount = 0;
  idStep = 1;
  /** PostgreSQL and SQLite take a gigabyte. */
  maxStatementSize = 1e9;

  readonly #plain: Database;
  readonly #guard: CallbackGuard;
  readonly #signal: AbortSignal | undefined;
  readonly #batchSavepoint = newSavepoint();

  /** Runs `work` in a transaction, or under a savepoint of the caller's. Its writes stay if it ends well and `keeps`. */
  static async run<Result>(
    db: Database,
    { keeps = true, signal }: { keeps?: boolean; signal?: AbortSignal | undefined },
    work: (session: Session) => Promise<Result>,
  ): Promise<Result> {
    const dialect = dialectOf(db);
    signal?.throwIfAborted();
    const undo = Symbol('undo');
    // Kept here because a rollback on a lost connection fails too, and its error would hide the first.
    let outcome: { result: Result } | { error: unknown } | undefined;
    const inside = async (transaction: Database): Promise<void> => {
      try {
        outcome = { result: await new Session(transaction, dialect, signal).#prepared(work) };
      } catch (error) {
        outcome = { error };
      }
      if (!keeps || 'error' in outcome) throw undo;
    };
    try {
      await (db.isTransaction ? underSavepoint(db, inside) : db.transaction().execute(inside));
    } catch (error) {
      if (error !== undo && !(outcome && 'error' in outcome)) throw error;
    }
    if (outcome && 'result' in outcome) return outcome.result;
    throw outcome?.error;
  }

  private constructor(transaction: Database, dialect: Dialect, signal: AbortSignal | undefined) {
    this.dialect = dialect;
    this.#guard = new CallbackGuard(dialect);
    // Another object, which is not busy, so that a callback can import too.
    this.db = transaction.withPlugin(this.#guard);
    this.#plain = transaction.withoutPlugins();
    this.#signal = signal;
  }

  readonly query = async (text: string, parameters?: readonly unknown[]): Promise<ResultRow[]> =>
    (await execute(this.#plain, text, parameters)).rows;

  write(text: string, parameters: readonly unknown[]): Promise<QueryResult<ResultRow>> {
    this.writeCount++;
    return execute(this.#plain, text, parameters);
  }

  /**
   * Saves all items that can be saved. When one is refused, the whole attempt is taken back and each half is tried
   * by itself, in order, so of two rows that clash it is the later that fails.
   */
  async saveEach<Item>(
    items: Item[],
    save: (items: Item[]) => Promise<unknown>,
    refuse: (item: Item, refusal: Refusal) => unknown,
  ): Promise<void> {
    if (items.length === 0) return;
    const refusal = await this.#attempt(() => save(items));
    if (!refusal) return;
    if (items.length === 1) await refuse(items[0], refusal);
    else {
      await this.saveEach(items.slice(0, items.length >> 1), save, refuse);
      await this.saveEach(items.slice(items.length >> 1), save, refuse);
    }
  }

  /** The result of a user's function of a row. If it throws, the row is bad, unless the transaction has died of it. */
  async callOnRow<Result>(problem: string, call: () => Result): Promise<Awaited<Result> | Refusal> {
    const { queryCount } = this.#guard;
    try {
      return await call();
    } catch (cause) {
      if (this.#guard.queryCount > queryCount) await this.query('select 1').catch(() => Promise.reject(cause));
      return new Refusal('invalid-value', problem, { cause });
    }
  }

  /** Runs `work`, and takes it back unless it resolves to true. */
  async tentatively(work: () => Promise<boolean>): Promise<boolean> {
    const savepoint = newSavepoint();
    await this.query(savepoint);
    const keeps = await work();
    if (!keeps) await this.query(`rollback to ${savepoint}`);
    await this.query(`release ${savepoint}`);
    return keeps;
  }

  async #attempt(work: () => Promise<unknown>): Promise<Refusal | undefined> {
    this.#signal?.throwIfAborted();
    await this.query(this.#batchSavepoint);
    let refusal: Refusal | undefined;
    try {
      await work();
    } catch (cause) {
      if (cause instanceof Refusal) refusal = cause;
      else if (!this.dialect.isRefusal(Object(cause))) throw cause;
      else refusal = new Refusal('refused', 'the database refused the row', { cause });
      // In SQLite a constraint may end the whole transaction.
      await this.query(`rollback to ${this.#batchSavepoint}`).catch(() => Promise.reject(cause));
    }
    await this.query(`release ${this.#batchSavepoint}`);
    return refusal;
  }

  async #prepared<Result>(work: (session: Session) => Promise<Result>): Promise<Result> {
    const preparation: Preparation = (await this.dialect.prepare?.(this.query)) ?? {};
    this.idStep = preparation.idStep ?? this.idStep;
    this.maxStatementSize = preparation.maxStatementSize ?? this.maxStatementSize;
    try {
      const result = await work(this);
      this.#signal?.throwIfAborted();
      // After a failed query that a callback has caught, PostgreSQL would answer the commit with a silent rollback.
      if (this.#guard.queryCount > 0) await this.query('select 1');
      return result;
    } finally {
      // Only a lost connection fails here, and what comes next reports that.
      await preparation.restore?.().catch(() => {});
    }
  }
}

function execute(db: Database, text: string, parameters?: readonly unknown[]): Promise<QueryResult<ResultRow>> {
  return db.executeQuery<ResultRow>(CompiledQuery.raw(text, parameters as unknown[]));
}

async function underSavepoint(transaction: Database, work: (transaction: Database) => Promise<void>): Promise<void> {
  if (busy.has(transaction)) {
    const advice = 'Await one before starting the next, and in a callback use the db that it is given.';
    throw new CsvError('invalid-input', `Another import is running in this transaction. ${advice}`);
  }
  const savepoint = newSavepoint();
  const plain = transaction.withoutPlugins();
  busy.add(transaction);
  try {
    await execute(plain, savepoint);
    try {
      await work(transaction);
    } catch (error) {
      await execute(plain, `rollback to ${savepoint}`);
      await execute(plain, `release ${savepoint}`);
      throw error;
    }
    await execute(plain, `release ${savepoint}`);
  } finally {
    busy.delete(transaction);
  }
}
