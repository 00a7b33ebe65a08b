// The kinds of `db` that the import functions take. No package of theirs has to be installed, not even for its types.
import type { Kysely } from 'kysely';

// biome-ignore lint/suspicious/noExplicitAny: tables are named at run time, and each driver has its own signatures
type Any = any;

/** `any` where Kysely is not installed: scripts/bundle.mjs lets that import fail. */
export type KyselyDatabase = Kysely<Any>;

/** A Kysely instance or transaction; a pool or a connection of pg or mysql2; or a database of better-sqlite3 or node:sqlite. */
export type Database =
  | { withoutPlugins(): unknown }
  | { query: Any; connect: Any }
  | { query: Any; escapeId: Any }
  | { prepare: Any; exec: Any };

/** What callbacks get as `db`: the same kind, but for a pool the one connection that the import has taken from it. */
export type InTransaction<Db> = unknown extends Db
  ? KyselyDatabase
  : Db extends { withoutPlugins(): unknown }
    ? KyselyDatabase
    : Db extends { totalCount: number; connect(): Promise<infer Client>; connect(callback: Any): void }
      ? Client
      : Db extends { getConnection(): Promise<infer Connection> }
        ? Connection
        : Db extends { getConnection(callback: (error: Any, connection: infer Connection) => Any): void }
          ? Connection
          : Db;
