// Opens a database through its bare driver, so that the command needs no Kysely, and on a recent Node nothing at all.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Connection, ResultRow } from '../../import/dialects/connection';
import type { DatabaseKind } from '../../import/dialects/dialect';
import { mysql } from '../../import/dialects/mysql/mysql';
import { postgres } from '../../import/dialects/postgres/postgres';
import { sqlite } from '../../import/dialects/sqlite/sqlite';
import type { Host } from '../../import/engine/session/host';
import { invalidOption } from '../../options/option-rules';
import type { Address } from './address';

/** How long to wait for another writer of a SQLite file. */
const BUSY_MS = 10_000;

interface Driver {
  kind: DatabaseKind;
  execute: Connection['execute'];
  close(): unknown;
}

// biome-ignore lint/suspicious/noExplicitAny: the drivers are optional, and so are their types
type Untyped = any;

export async function openDatabase(address: Address): Promise<{ host: Host; close(): Promise<unknown> }> {
  const opening = address.kind === 'sqlite' ? openSqlite(address.path) : OPENERS[address.kind](address.url);
  const { kind, execute, close } = await opening;
  const nameOf = (table: string): { schema: string | undefined; name: string } => {
    const [, schema, name = table] = /^([^.]+)\.([^.]+)$/.exec(table) ?? [];
    return { schema, name };
  };
  const transact: Host['transact'] = async (work) => {
    await execute('begin');
    try {
      await work({ execute, nameOf });
    } catch (error) {
      await execute('rollback');
      throw error;
    }
    await execute('commit');
  };
  return { host: { kind, isInTransaction: false, transact }, close: async () => close() };
}

const OPENERS = {
  async postgres(url: string): Promise<Driver> {
    const client = new (load('PostgreSQL', 'pg').Client)({ connectionString: url });
    // The query in hand reports a lost connection.
    client.on('error', () => {});
    await client.connect();
    const execute: Driver['execute'] = async (text, parameters) => {
      const { rows = [], rowCount } = await client.query(text, parameters);
      return { rows, numAffectedRows: BigInt(rowCount ?? 0) };
    };
    return { kind: postgres, execute, close: () => client.end() };
  },

  async mysql(url: string): Promise<Driver> {
    const client = await load('MySQL', 'mysql2/promise').createConnection(url);
    client.on('error', () => {});
    const execute: Driver['execute'] = async (text, parameters) => {
      const [result] = await client.query(text, parameters);
      if (Array.isArray(result)) return { rows: result };
      return { rows: [], numAffectedRows: BigInt(result.affectedRows), insertId: BigInt(result.insertId) };
    };
    return { kind: mysql, execute, close: () => client.end() };
  },
};

async function openSqlite(path: string): Promise<Driver> {
  const Database = builtInSqlite() ?? load('SQLite before Node 22.13', 'better-sqlite3');
  const database = new Database(path);
  database.exec(`pragma busy_timeout = ${BUSY_MS}`);
  const changes = database.prepare('select changes() as count');
  const execute: Driver['execute'] = async (text, parameters = []) => {
    const statement = database.prepare(text);
    // Only better-sqlite3 minds which of the two is called.
    const result = statement.reader === false ? statement.run(...parameters) : statement.all(...parameters);
    return { rows: Array.isArray(result) ? (result as ResultRow[]) : [], numAffectedRows: BigInt(changes.get().count) };
  };
  return { kind: sqlite, execute, close: () => database.close() };
}

function builtInSqlite(): Untyped {
  try {
    return createRequire(import.meta.url)('node:sqlite').DatabaseSync;
  } catch {
    return undefined;
  }
}

/** From the working folder first, where the advice would install it, wherever Rowmill itself is. */
function load(purpose: string, name: string): Untyped {
  for (const from of [join(process.cwd(), 'index.js'), import.meta.url]) {
    const require = createRequire(from);
    try {
      require.resolve(name);
    } catch {
      continue;
    }
    return require(name);
  }
  const [packageName] = name.split('/');
  throw invalidOption(`${purpose} needs the package ${packageName}. Install it here with: npm install ${packageName}`);
}
