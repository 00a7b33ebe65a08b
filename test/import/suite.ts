import { bulkInsertSuite } from './bulk-insert.suite';
import { useDatabase } from './context';
import { failuresSuite } from './failures.suite';
import { importCsvSuite } from './import-csv.suite';
import { importPlanSuite } from './import-plan.suite';
import { valuesSuite } from './values.suite';

/** The one suite for all three databases. */
export function importSuite(target) {
  const context = useDatabase(target);
  for (const suite of [bulkInsertSuite, valuesSuite, importCsvSuite, importPlanSuite, failuresSuite]) suite(context);
}
