import { bulkInsertSuite } from './bulk-insert.suite';
import { useDatabase } from './context';
import { createSuite } from './create.suite';
import { failuresSuite } from './failures.suite';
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
];
const OWN = { sqlite: sqliteSuite, postgres: postgresSuite, mariadb: mysqlSuite };

/** The one suite for all databases and drivers. */
export function importSuite(target) {
  const context = useDatabase(target);
  for (const suite of [...COMMON, OWN[target.kind]]) suite(context);
}
