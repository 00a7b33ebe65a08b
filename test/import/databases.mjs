// Opens one of the three databases from plain data, so that a child process can open it too.
import { createRequire } from 'node:module';
// At the root this name is an alias of libsql, which has the same interface and needs no compiler.
import Aliased from 'better-sqlite3';
import { Kysely, MysqlDialect, PostgresDialect, SqliteDialect } from 'kysely';

const fromServers = createRequire(new URL('../servers/package.json', import.meta.url));

/** Unlike better-sqlite3, it keeps an open transaction's lock after `close`, until its statements are collected. */
class Libsql extends Aliased {
  close() {
    if (this.inTransaction) this.exec('rollback');
    super.close();
  }
}

const DIALECTS = {
  sqlite({ address, usesLibsql }) {
    const Sqlite = usesLibsql ? Libsql : fromServers('better-sqlite3');
    return new SqliteDialect({ database: new Sqlite(address) });
  },
  postgres({ address }) {
    const { Pool } = fromServers('pg');
    const pool = new Pool({ host: address, user: 'postgres' });
    // Without a listener, pg ends the process when a connection is lost.
    pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}));
    return new PostgresDialect({ pool });
  },
  mariadb({ address }) {
    const pool = fromServers('mysql2').createPool({ socketPath: address, user: 'root', database: 'imports' });
    return new MysqlDialect({ pool });
  },
};

export function connect(target, options) {
  return new Kysely({ dialect: DIALECTS[target.kind](target), ...options });
}
