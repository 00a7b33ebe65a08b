import { CsvError } from '../../../core/errors';
import { Pacer } from '../../../core/pacer';
import type { TimeZone } from '../../../values/dates/time-zone';
import type { TableName } from '../../dialects/column';
import type { Connection } from '../../dialects/connection';
import type { DatabaseKind, Dialect } from '../../dialects/dialect';
import type { CompiledSql } from '../../dialects/statement';
import { type Caller, type Host, newSavepoint, type Transaction } from './host';
import { Refusal } from './refusal';
import type { Sql } from './sql';
import { ValueChanges } from './value-changes';

export interface SessionOptions {
  /** Whether its writes stay if it ends well. */
  keeps?: boolean;
  /** Whether they will be taken back in the end, by this session or by one around it. */
  isDry?: boolean | undefined;
  zone?: TimeZone | undefined;
  signal?: AbortSignal | undefined;
}

/** Thrown to have an attempt taken back, and made again with `isCareful`. */
export class Retry {}

/** After a refused row, at least so many are tried at once. */
const LEAST_STRIDE = 200;

/** One import's transaction. */
export class Session {
  readonly kind: DatabaseKind;
  readonly dialect: Dialect;
  readonly connection: Connection;
  readonly zone: TimeZone | undefined;
  readonly changes = new ValueChanges();
  /** The statements sent that insert or update. */
  writeCount = 0;
  /** Whether this attempt is to write its rows one by one, and to look up the very latest. */
  isCareful = false;
  /** Called when the server has a long write in hand, so that there is time for other work. */
  onBusy: () => void = () => {};

  readonly #transaction: Transaction;
  readonly #signal: AbortSignal | undefined;
  /**
   * The savepoint to which a failed attempt goes back. One always stands, and each attempt first replaces it. That
   * fails if the transaction has ended meanwhile, as MySQL's does without further notice after a deadlock.
   */
  #anchor = newSavepoint();
  /** Whether nothing has happened since the anchor was set or returned to. */
  #isAtAnchor = false;
  readonly #cleanUps: string[] = [];
  #whenKept: (() => void)[] = [];
  /** SQLite answers at once, so nothing else would let a timer or a signal through. */
  readonly #pacer = new Pacer();

  static async run<Result>(
    host: Host,
    options: SessionOptions,
    work: (session: Session) => Promise<Result>,
  ): Promise<Result> {
    const { keeps = true, isDry = !keeps, signal } = options;
    signal?.throwIfAborted();
    const undo = Symbol('undo');
    // Kept here because a rollback on a lost connection fails too, and its error would hide the first.
    let outcome: { result: Result } | { error: unknown } | undefined;
    const inside = async (transaction: Transaction): Promise<void> => {
      const { isOwn, execute, submit } = transaction;
      const query: Connection['query'] = async (text, parameters) => (await execute(text, parameters)).rows;
      const connection = { isOwn, isDry, execute, query, submit };
      try {
        const session = new Session(host.kind, await host.kind.open(connection), connection, transaction, options);
        outcome = { result: await session.#complete(work, keeps) };
      } catch (error) {
        outcome = { error };
      }
      if (!keeps || 'error' in outcome) throw undo;
    };
    try {
      await host.transact(inside);
    } catch (error) {
      if (error !== undo && !(outcome && 'error' in outcome)) throw error;
    }
    if (outcome && 'result' in outcome) return outcome.result;
    throw outcome?.error;
  }

  private constructor(
    kind: DatabaseKind,
    dialect: Dialect,
    connection: Connection,
    transaction: Transaction,
    { zone, signal }: SessionOptions,
  ) {
    this.kind = kind;
    this.dialect = dialect;
    this.connection = connection;
    this.zone = zone;
    this.#transaction = transaction;
    this.#signal = signal;
  }

  /** For callbacks. */
  get db(): Caller['db'] {
    return this.#transaction.caller.db;
  }

  compile(expression: Sql): CompiledSql {
    return this.#transaction.caller.compile(expression);
  }

  nameOf(table: string): TableName {
    const { schema, name } = this.#transaction.nameOf(table);
    return { schema, name, sql: [schema ?? [], name].flat().map(this.dialect.quote).join('.') };
  }

  /**
   * Saves all items that can be saved. When one is refused, the whole attempt is
   * taken back, and made again in parts and in order, so of two rows that clash it is the later that fails.
   */
  async saveEach<Item>(
    items: readonly Item[],
    save: (items: Item[]) => Promise<unknown>,
    refuse: (item: Item, refusal: Refusal) => unknown,
  ): Promise<void> {
    for (let start = 0, stride = items.length; start < items.length; ) {
      const some = items.slice(start, start + stride);
      const refusal = await this.#try(() => save(some));
      if (!refusal) {
        start += some.length;
        stride *= 2;
        continue;
      }
      const place = some.length === 1 ? 0 : some.indexOf(refusal.suspect as Item);
      if (place < 0) {
        await this.saveEach(some.slice(0, some.length >> 1), save, refuse);
        await this.saveEach(some.slice(some.length >> 1), save, refuse);
        start += some.length;
        continue;
      }
      if (some.length === 1) {
        this.#isAtAnchor = false;
        await this.call(() => refuse(some[0], refusal));
      } else {
        await this.saveEach(some.slice(0, place), save, refuse);
        await this.saveEach([some[place]], save, refuse);
      }
      start += place + 1;
      stride = Math.max(2 * place, LEAST_STRIDE);
    }
  }

  /** Resolves to whether `work` has been kept. It is taken back if it gives false, or if a row is refused. */
  async attemptOnce(work: () => Promise<boolean>): Promise<boolean> {
    const refusal = await this.#try(async () => {
      if (!(await work())) throw new Refusal('refused', 'it has not worked');
    });
    return !refusal;
  }

  /** Has `note` called if the attempt in hand succeeds. */
  whenKept(note: () => void): void {
    this.#whenKept.push(note);
  }

  /** Throws the error again unless a row's values are to blame for it. */
  refusalOf(cause: unknown): Refusal {
    if (cause instanceof Refusal) return cause;
    if (!this.dialect.isRefusal(Object(cause))) throw cause;
    return new Refusal('refused', 'the database refused the row', { cause });
  }

  /** Calls a user's function. It may have caught the failure of a query that ended the transaction. */
  async call<Result>(call: () => Result): Promise<Awaited<Result>> {
    const unanswered = this.#transaction.caller.unanswered;
    const result = await call();
    if (this.#transaction.caller.unanswered !== unanswered) await this.#moveAnchor();
    return result;
  }

  /** The result of a user's function of a row. If it throws, the row is bad, unless the transaction has died of it. */
  async callOnRow<Result>(problem: string, call: () => Result): Promise<Awaited<Result> | Refusal> {
    let failure: { cause: unknown } | undefined;
    const guarded = async (): Promise<Awaited<Result> | Refusal> => {
      try {
        return await call();
      } catch (cause) {
        failure = { cause };
        return new Refusal('invalid-value', problem, failure);
      }
    };
    try {
      return await this.call(guarded);
    } catch (error) {
      throw failure ? failure.cause : error;
    }
  }

  /** Runs `work`, and takes it back unless it resolves to true. */
  async tentatively(work: () => Promise<boolean>): Promise<boolean> {
    await this.#moveAnchor();
    const outer = this.#anchor;
    this.#anchor = newSavepoint();
    await this.#run(this.#anchor);
    const keeps = await work();
    await this.#run(keeps ? `release ${this.#anchor}` : `rollback to ${outer}`);
    this.#anchor = outer;
    return keeps;
  }

  /** Where this commits what has been written so far, the session goes on in a new transaction. */
  async changeSchema(text: string): Promise<void> {
    await this.#checked(`release ${this.#anchor}`);
    await this.connection.execute(text);
    await this.#run(this.#anchor);
  }

  /** For what neither a commit nor a rollback would remove from the connection. */
  cleanUpWith(statement: string): void {
    this.#cleanUps.push(statement);
  }

  async #try(work: () => Promise<unknown>): Promise<Refusal | undefined> {
    await this.#pacer.turn();
    this.#signal?.throwIfAborted();
    if (!this.#isAtAnchor) await this.#moveAnchor();
    for (this.isCareful = false; ; this.isCareful = true) {
      this.#isAtAnchor = false;
      this.#whenKept = [];
      try {
        await work();
        for (const note of this.#whenKept) note();
        return undefined;
      } catch (cause) {
        const refusal = cause instanceof Retry ? undefined : this.refusalOf(cause);
        // In SQLite a constraint may end the whole transaction.
        await this.#run(`rollback to ${this.#anchor}`).catch((error) => Promise.reject(refusal?.cause ?? error));
        this.#isAtAnchor = true;
        if (refusal) return refusal;
      }
    }
  }

  #moveAnchor(): Promise<void> {
    return this.#checked(`release ${this.#anchor}`, this.#anchor);
  }

  async #checked(...statements: string[]): Promise<void> {
    try {
      await this.#run(...statements);
    } catch (cause) {
      if (!/savepoint/i.test((cause as Error)?.message)) throw cause;
      const advice = 'Most likely a query in a callback met a deadlock. Run the import again.';
      throw new CsvError('transaction-lost', `The database has ended the transaction of the import. ${advice}`, {
        cause,
      });
    }
  }

  async #run(...statements: string[]): Promise<void> {
    if (this.dialect.run) await this.dialect.run(statements);
    else for (const statement of statements) await this.connection.execute(statement);
  }

  async #complete<Result>(work: (session: Session) => Promise<Result>, keeps: boolean): Promise<Result> {
    let result: Result;
    try {
      await this.#run(this.#anchor);
      result = await work(this);
      this.#signal?.throwIfAborted();
      // After a failed query that a callback has caught, PostgreSQL would answer the commit with a silent rollback.
      await this.#checked(`release ${this.#anchor}`);
      for (const statement of this.#cleanUps.splice(0)) await this.connection.execute(statement);
    } catch (error) {
      for (const statement of this.#cleanUps) await this.connection.execute(statement).catch(() => {});
      await this.dialect.close?.(false).catch(() => {});
      throw error;
    }
    await this.dialect.close?.(keeps);
    return result;
  }
}
