// The bare drivers, each told by the shape of its objects, so that none has to be loaded.
import { CsvError } from '../../core/errors';
import type { Answer } from '../dialects/connection';
import type { DatabaseKind } from '../dialects/dialect';
import { mysql } from '../dialects/mysql/mysql';
import { postgres } from '../dialects/postgres/postgres';
import { sqlite } from '../dialects/sqlite/sqlite';

// biome-ignore lint/suspicious/noExplicitAny: the drivers are optional, and so are their types
export type Untyped = any;

export interface Driver {
  kind: DatabaseKind;
  /** The connection to work on, which is `db` itself unless that is a pool. A broken one must not go back into it. */
  acquire(db: Untyped): Promise<{ connection: Untyped; release?(isBroken: boolean): void }>;
  execute(connection: Untyped, text: string, parameters: readonly unknown[]): Promise<Answer>;
}

const PG: Driver = {
  kind: postgres,
  async acquire(db) {
    // Its queries would wait for ever.
    if (db._connected === false && !db._connecting)
      throw new CsvError('invalid-input', 'The client is not connected. Await client.connect() first.');
    if (!('totalCount' in db)) return { connection: db };
    const client = await db.connect();
    // Without a listener, a lost connection ends the process. The query in hand reports it.
    const ignore = (): void => {};
    client.on('error', ignore);
    return {
      connection: client,
      release(isBroken) {
        if (!isBroken) client.off('error', ignore);
        client.release(isBroken);
      },
    };
  },
  async execute(client, text, parameters) {
    const { rows = [], rowCount } = await client.query(text, parameters);
    return { rows, numAffectedRows: BigInt(rowCount ?? 0) };
  },
};

/** It has one interface with callbacks and one with promises. The import's own callbacks get the one that it was given. */
const MYSQL2: Driver = {
  kind: mysql,
  async acquire(db) {
    if (!db.getConnection) return { connection: db };
    const connection = db.promise ? (await db.promise().getConnection()).connection : await db.getConnection();
    return { connection, release: (isBroken) => (isBroken ? connection.destroy() : connection.release()) };
  },
  async execute(connection, text, parameters) {
    const query = { sql: text, rowsAsArray: false, nestTables: false };
    const [result] = await (connection.promise?.() ?? connection).query(query, parameters);
    if (Array.isArray(result)) return { rows: result };
    return { rows: [], numAffectedRows: BigInt(result.affectedRows), insertId: BigInt(result.insertId) };
  },
};

/** better-sqlite3, libsql and node:sqlite. */
const SQLITE: Driver = {
  kind: sqlite,
  acquire: async (db) => ({ connection: db }),
  async execute(database, text, parameters) {
    const statement = database.prepare(text);
    // Before Node 22.16, node:sqlite does not say whether a statement gives rows, and does not mind being asked for them.
    const givesRows = statement.reader ?? (statement.columns && statement.columns().length > 0);
    if (givesRows === false) return { rows: [], numAffectedRows: BigInt(statement.run(...parameters).changes) };
    const rows = statement.all(...parameters).map((row: object) => ({ ...row }));
    const writes = givesRows === undefined && !/^select\b/i.test(text);
    return { rows, numAffectedRows: writes ? BigInt(database.prepare('select changes() as n').get().n) : undefined };
  },
};

export function driverOf(db: Untyped): Driver | undefined {
  const has = (...methods: string[]): boolean => methods.every((name) => typeof db?.[name] === 'function');
  if (has('query', 'escapeId') && (has('promise') || has('execute'))) return MYSQL2;
  if (has('query', 'connect') && (has('escapeIdentifier') || 'totalCount' in db)) return PG;
  return has('prepare', 'exec') ? SQLITE : undefined;
}
