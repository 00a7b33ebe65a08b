// Opens a database from plain data, so that a child process can open it too.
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

/** Gives node:sqlite the interface of better-sqlite3, which Kysely expects. */
function builtInSqlite(address) {
  const database = new (fromServers('node:sqlite').DatabaseSync)(address);
  const prepare = (text) => {
    const statement = database.prepare(text);
    return {
      reader: statement.columns().length > 0,
      all: (parameters) => statement.all(...parameters).map((row) => ({ ...row })),
      run: (parameters) => statement.run(...parameters),
    };
  };
  return { prepare, close: () => database.isOpen && database.close() };
}

/** Under the name of a target's `driver`, or else of its `kind`. */
const DIALECTS = {
  sqlite: ({ address }) => new SqliteDialect({ database: new (fromServers('better-sqlite3'))(address) }),
  libsql: ({ address }) => new SqliteDialect({ database: new Libsql(address) }),
  'node:sqlite': ({ address }) => new SqliteDialect({ database: builtInSqlite(address) }),
  'postgres.js'({ address, database }) {
    const postgres = fromServers('postgres')({ host: address, user: 'postgres', database, onnotice() {} });
    return new (fromServers('kysely-postgres-js').PostgresJSDialect)({ postgres });
  },
  pglite() {
    const contrib = (name) => fromServers(`@electric-sql/pglite/contrib/${name}`)[name];
    const extensions = { hstore: contrib('hstore'), ltree: contrib('ltree') };
    const database = new (fromServers('@electric-sql/pglite').PGlite)({ extensions });
    return new (fromServers('kysely-pglite-dialect').PGliteDialect)(database);
  },
  postgres({ address, database }) {
    const { Pool } = fromServers('pg');
    const pool = new Pool({ host: address, user: 'postgres', database });
    // Without a listener, pg ends the process when a connection is lost.
    pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}));
    return new PostgresDialect({ pool });
  },
  mariadb({ address, user = 'root', flags }) {
    const pool = fromServers('mysql2').createPool({ socketPath: address, user, database: 'imports', flags });
    return new MysqlDialect({ pool });
  },
};

export function connect(target, options) {
  return new Kysely({ dialect: DIALECTS[target.driver ?? target.kind](target), ...options });
}
