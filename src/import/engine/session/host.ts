import type { Expression, Kysely } from 'kysely';
import type { Connection } from '../../dialects/connection';
import type { DatabaseKind } from '../../dialects/dialect';
import type { CompiledSql } from '../../dialects/statement';

/** A Kysely instance or transaction, of any tables. */
// biome-ignore lint/suspicious/noExplicitAny: tables are named at run time
export type Database = Kysely<any>;

/** SQL of the caller's own, made with Kysely's `sql` tag or its expression builder. */
export type Sql = Expression<unknown>;

export function isSql(value: unknown): value is Sql {
  return typeof (value as Sql | undefined)?.toOperationNode === 'function';
}

/** What callbacks and the caller's own SQL need of a transaction. */
export interface Caller {
  /** In the transaction, with the caller's plugins. */
  db: Database;
  /** The queries through `db` that have failed or are still running. */
  readonly unanswered: number;
  compile(expression: Sql): CompiledSql;
}

export interface Transaction {
  execute: Connection['execute'];
  nameOf(table: string): { schema: string | undefined; name: string };
  /** Absent for the command, which has neither callbacks nor SQL of its own. */
  caller?: Caller;
}

/** The way to a database: Kysely for the library, and a bare driver for the command. */
export interface Host {
  kind: DatabaseKind;
  /** Whether the caller has begun a transaction already. */
  isInTransaction: boolean;
  /** Runs `work` in a transaction, or under a savepoint of the caller's, and takes it back if `work` throws. */
  transact(work: (transaction: Transaction) => Promise<void>): Promise<void>;
}

let savepointCount = 0;

/** MySQL drops a savepoint whose name is used again, so nested ones need other names. */
export function newSavepoint(): string {
  return `savepoint rowmill_${++savepointCount}`;
}
