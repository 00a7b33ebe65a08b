// Runs the import suite, which is written with Kysely, through the bare driver that is behind each of its instances.
import { types } from 'node:util';
import { Kysely, MysqlDialect, PostgresDialect, SqliteDialect, sql } from 'kysely';
import { afterAll, expect } from 'vitest';
import { handles, likeBetterSqlite, probes } from './databases.mjs';

let probeCount = 0;
const hasPlugins = (db) => db.getExecutor().plugins.length > 0;

/** Undefined where a test is about Kysely itself. */
async function handleOf(db) {
  if (handles.has(db) || !(db instanceof Kysely) || types.isProxy(db) || hasPlugins(db)) return handles.get(db);
  // It is a transaction, or a single connection.
  const probe = `select 1 as probe${++probeCount}`;
  await sql.raw(probe).execute(db);
  return probes.get(probe);
}

/** What a callback has got, as Kysely, for the suite's own queries. */
function asKysely(connection) {
  if (connection.withoutPlugins) return connection;
  const lent = { query: (...args) => connection.query(...args), release() {} };
  const dialect =
    connection.prepare && connection.exec
      ? new SqliteDialect({ database: likeBetterSqlite(connection) })
      : connection.escapeId
        ? new MysqlDialect({ pool: { getConnection: (done) => done(null, lent) } })
        : new PostgresDialect({ pool: { connect: async () => lent } });
  const db = new Kysely({ dialect });
  handles.set(db, connection);
  return db;
}

function withKyselyInCallbacks(options) {
  if (Array.isArray(options)) return options.map(withKyselyInCallbacks);
  if (options?.constructor !== Object) return options;
  const adapt = (argument) => (argument?.db instanceof Object ? { ...argument, db: asKysely(argument.db) } : argument);
  const adapted = (value) => (typeof value === 'function' ? (...args) => value(...args.map(adapt)) : value);
  return Object.fromEntries(Object.entries(options).map(([name, value]) => [name, adapted(value)]));
}

/** Takes the module rowmill/import, and gives what stands in for it. */
export function throughBareDriver(module) {
  const calls = { bare: 0, kysely: 0 };
  const bare =
    (name, placeOfCallbacks) =>
    async (db, ...args) => {
      const handle = await handleOf(db);
      calls[handle ? 'bare' : 'kysely']++;
      if (handle) args[placeOfCallbacks] = withKyselyInCallbacks(args[placeOfCallbacks]);
      return module[name](handle ?? db, ...args);
    };
  afterAll(() => expect(calls.kysely).toBeLessThanOrEqual(calls.bare / 10));
  return {
    ...module,
    importCsv: bare('importCsv', 1),
    bulkInsert: bare('bulkInsert', 2),
    importPlan: bare('importPlan', 0),
  };
}
