import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe } from 'vitest';
import { bulkInsertSuite } from './bulk-insert.suite';
import { changesSuite } from './changes.suite';
import { useDatabase } from './context';
import { createSuite } from './create.suite';
import { failuresSuite } from './failures.suite';
import { hostsSuite } from './hosts.suite';
import { importCsvSuite } from './import-csv.suite';
import { importPlanSuite } from './import-plan.suite';
import { keysSuite } from './keys.suite';
import { modelSuite } from './model.suite';
import { mysqlSuite } from './mysql.suite';
import { postgresSuite } from './postgres.suite';
import { sqliteSuite } from './sqlite.suite';
import { valuesSuite } from './values.suite';

const COMMON = [
  bulkInsertSuite,
  valuesSuite,
  keysSuite,
  importCsvSuite,
  createSuite,
  importPlanSuite,
  modelSuite,
  failuresSuite,
  changesSuite,
  hostsSuite,
];
const OWN = { sqlite: sqliteSuite, postgres: postgresSuite, mariadb: mysqlSuite };

/** The one suite for all databases and drivers. */
export function importSuite(target) {
  const context = useDatabase(target);
  for (const suite of [...COMMON, OWN[target.kind]]) suite(context);
}

/** By default, for the drivers of SQLite that need no compiler. */
export function sqliteSuites(
  drivers = process.getBuiltinModule?.('node:sqlite') ? ['libsql', 'node:sqlite'] : ['libsql'],
) {
  const folder = mkdtempSync(join(tmpdir(), 'rowmill-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  describe.each(drivers)('with %s', (driver) => {
    importSuite({ kind: 'sqlite', driver, address: join(folder, `${driver.replace(':', '-')}.db`) });
  });
}
