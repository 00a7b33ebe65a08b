import { CsvError } from '../../core/errors';
import { showValue } from '../../core/show';
import type { Host } from '../engine/session/host';
import type { Database, KyselyDatabase } from './database';
import { driverHost } from './driver-host';
import { driverOf } from './drivers';
import { kyselyHost } from './kysely-host';

export function hostOf(db: Database): Host {
  if (typeof (db as KyselyDatabase)?.withoutPlugins === 'function') return kyselyHost(db as KyselyDatabase);
  const driver = driverOf(db);
  if (driver) return driverHost(driver, db);
  const kinds =
    'a Kysely instance, a pool or a connection of pg or mysql2, or a database of better-sqlite3 or node:sqlite';
  throw new CsvError('invalid-input', `The database must be ${kinds}, not ${showValue(db)}.${hintFor(Object(db))}`);
}

function hintFor(db: object): string {
  if ('$client' in db) return ' With Drizzle, pass db.$client.';
  return 'client' in db && 'raw' in db ? ' With Knex, pass what knex.client.acquireConnection() gives.' : '';
}
