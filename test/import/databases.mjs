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
export function likeBetterSqlite(database) {
  if (database.pragma) return database;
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

/** Tells `onStatement` of each call of a connection's method that takes SQL. */
function watch(connection, method, onStatement) {
  const original = connection[method];
  connection[method] = function (query, ...rest) {
    onStatement(query.text ?? query.sql ?? query, connection);
    return original.call(this, query, ...rest);
  };
  return connection;
}

function sqlite(database, onStatement) {
  const handle = watch(database, 'prepare', onStatement);
  return { handle, dialect: new SqliteDialect({ database: likeBetterSqlite(handle) }) };
}

const postgresJs =
  (name) =>
  ({ address, database }) => {
    const loaded = fromServers(name);
    const postgres = (loaded.default ?? loaded)({ host: address, user: 'postgres', database, onnotice() {} });
    return { dialect: new (fromServers('kysely-postgres-js').PostgresJSDialect)({ postgres }) };
  };

const mysql2 =
  (name) =>
  ({ address, user = 'root', database = 'imports', flags, charset }, onStatement) => {
    const pool = fromServers(name).createPool({ socketPath: address, user, database, flags, charset });
    pool.on('connection', (connection) => watch(connection, 'query', onStatement));
    return { handle: pool, dialect: new MysqlDialect({ pool }) };
  };

/** Under the name of a target's `driver`, or else of its `kind`. `handle` is the driver's own pool or database. */
const DRIVERS = {
  sqlite: ({ address }, onStatement) => sqlite(new (fromServers('better-sqlite3'))(address), onStatement),
  libsql: ({ address }, onStatement) => sqlite(new Libsql(address), onStatement),
  'node:sqlite': ({ address }, onStatement) =>
    sqlite(new (fromServers('node:sqlite').DatabaseSync)(address), onStatement),
  'postgres.js': postgresJs('postgres'),
  'postgres.js 4': postgresJs('postgres4'),
  pglite() {
    const contrib = (name) => fromServers(`@electric-sql/pglite/contrib/${name}`)[name];
    const extensions = { hstore: contrib('hstore'), ltree: contrib('ltree') };
    const database = new (fromServers('@electric-sql/pglite').PGlite)({ extensions });
    return { dialect: new (fromServers('kysely-pglite-dialect').PGliteDialect)(database) };
  },
  postgres({ address, database }, onStatement) {
    const { Pool } = fromServers('pg');
    const pool = new Pool({ host: address, user: 'postgres', database });
    // Without a listener, pg ends the process when a connection is lost.
    pool.on('error', () => {}).on('connect', (client) => watch(client, 'query', onStatement).on('error', () => {}));
    return { handle: pool, dialect: new PostgresDialect({ pool }) };
  },
  mariadb: mysql2('mysql2'),
  'mysql2 3.16': mysql2('mysql2-3.16'),
};

/** The driver's own pool or database behind each Kysely instance. */
export const handles = new WeakMap();
/** The driver's connection that has run each statement which starts with `select 1 as probe`. */
export const probes = new Map();

/** `onStatement` gets the text of each statement. Where it can, it listens at the driver, since Kysely does not see COPY. */
export function connect(target, { onStatement = () => {}, ...options } = {}) {
  const { handle, dialect } = DRIVERS[target.driver ?? target.kind](target, (text, connection) => {
    if (text.startsWith('select 1 as probe')) probes.set(text, connection);
    onStatement(text);
  });
  const db = new Kysely({ dialect, log: handle ? undefined : ({ query }) => onStatement(query.sql), ...options });
  if (handle) handles.set(db, handle);
  return db;
}
