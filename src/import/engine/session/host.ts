// What an import needs of whatever leads to its database. hosts/ has one for Kysely, and one for the bare drivers.
import type { Connection } from '../../dialects/connection';
import type { DatabaseKind } from '../../dialects/dialect';
import type { CompiledSql } from '../../dialects/statement';
import type { Sql } from './sql';

/** What callbacks and the caller's own SQL need of a transaction. */
export interface Caller {
  /** In the transaction, and of the kind that the import was given. */
  // biome-ignore lint/suspicious/noExplicitAny: the public functions give it its type
  db: any;
  /** The queries through `db` that have failed, are still running, or whose outcome cannot be seen. */
  readonly unanswered: number;
  compile(expression: Sql): CompiledSql;
}

export interface Transaction extends Pick<Connection, 'isOwn' | 'execute' | 'submit'> {
  nameOf(table: string): { schema: string | undefined; name: string };
  caller: Caller;
}

export interface Host {
  kind: DatabaseKind;
  /** Runs `work` in a transaction, or under a savepoint of the caller's, and takes it back if `work` throws. */
  transact(work: (transaction: Transaction) => Promise<void>): Promise<void>;
}

let savepointCount = 0;

/** MySQL drops a savepoint whose name is used again, so nested ones need other names. */
export function newSavepoint(): string {
  return `savepoint rowmill_${++savepointCount}`;
}
