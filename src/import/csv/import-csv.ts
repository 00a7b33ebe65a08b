import type { RowOf } from '../../options/schema-protocol';
import type { Source } from '../../source/source';
import type { AnyRow } from '../engine/outcomes';
import type { Database, InTransaction, KyselyDatabase } from '../hosts/database';
import { hostOf } from '../hosts/host-of';
import { type ImportResult, importFile } from './import-file';
import type { ImportOptions, ImportReadOptions } from './import-options';

/** The row that callbacks get: the schema's, if there is one. */
type RowUnder<Declared> = undefined extends Declared ? AnyRow : RowOf<Declared> & AnyRow;

/**
 * Streams a file into a table, in one transaction. What is wrong with the file is told in the result. The promise
 * rejects only for what its sender cannot mend, such as a bad option or a lost connection.
 */
export async function importCsv<
  Declared extends ImportReadOptions['schema'] = undefined,
  Db extends Database = KyselyDatabase,
>(
  db: Db,
  source: Source,
  options: Omit<ImportOptions<NoInfer<RowUnder<Declared>>, NoInfer<InTransaction<Db>>>, 'schema'> & {
    schema?: Declared;
  },
): Promise<ImportResult> {
  return importFile(hostOf(db), source, options as ImportOptions);
}
