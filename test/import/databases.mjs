// Opens one of the three databases from plain data, so that a child process can open it too.
import Sqlite from 'better-sqlite3';
import { Kysely, MysqlDialect, PostgresDialect, SqliteDialect } from 'kysely';
import mysql from 'mysql2';
import pg from 'pg';

const DIALECTS = {
  sqlite: (path) => new SqliteDialect({ database: new Sqlite(path) }),
  postgres(host) {
    const pool = new pg.Pool({ host, user: 'postgres' });
    // Without a listener, pg ends the process when a connection is lost.
    pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}));
    return new PostgresDialect({ pool });
  },
  mariadb: (socketPath) =>
    new MysqlDialect({ pool: mysql.createPool({ socketPath, user: 'root', database: 'imports' }) }),
};

export function connect({ kind, address }, options) {
  return new Kysely({ dialect: DIALECTS[kind](address), ...options });
}
