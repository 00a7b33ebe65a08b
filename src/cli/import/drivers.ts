// Opens a database through its bare driver, so that the command needs no Kysely, and on a recent Node nothing at all.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Host } from '../../import/engine/session/host';
import type { Untyped } from '../../import/hosts/drivers';
import { hostOf } from '../../import/hosts/host-of';
import { invalidOption } from '../../options/option-rules';
import type { Address } from './address';

/** How long to wait for another writer of a SQLite file. */
const BUSY_MS = 10_000;

export async function openDatabase(address: Address): Promise<{ host: Host; close(): Promise<unknown> }> {
  if (address.kind === 'sqlite') {
    const database = new (builtInSqlite() ?? load('SQLite before Node 22.13', 'better-sqlite3'))(address.path);
    database.exec(`pragma busy_timeout = ${BUSY_MS}`);
    return { host: hostOf(database), close: async () => database.close() };
  }
  const client =
    address.kind === 'postgres'
      ? new (load('PostgreSQL', 'pg').Client)({ connectionString: address.url })
      : await load('MySQL', 'mysql2/promise').createConnection(address.url);
  // The query in hand reports a lost connection.
  client.on('error', () => {});
  if (address.kind === 'postgres') await client.connect();
  return { host: hostOf(client), close: () => client.end() };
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
