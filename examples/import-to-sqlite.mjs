// Loads a CSV file into SQLite with a progress line. The table is made from the file's header if it is not there.
//
//   node examples/import-to-sqlite.mjs fixtures/orders.csv shop.db orders [KEY_COLUMN]
//
// With a key column, a second run updates the rows in place of adding them again.
import Sqlite from 'better-sqlite3';
import { Kysely, SqliteDialect } from 'kysely';
import { read } from 'rowmill';
import { importCsv } from 'rowmill/import';
import { fromFile } from 'rowmill/node';

const SQL_TYPES = { number: 'numeric', boolean: 'boolean' };

const [file, database, table, identifier] = process.argv.slice(2);
const db = new Kysely({ dialect: new SqliteDialect({ database: new Sqlite(database) }) });
const reading = { infer: true, keyCase: 'snake' };

/** With `limit: 0`, a read ends once the keys and their types are known. */
async function createTable() {
  const reader = read(fromFile(file), { ...reading, limit: 0, onWarning() {} });
  await reader.toArray();
  let definition = db.schema.createTable(table).ifNotExists();
  for (const key of reader.report.keys) {
    const type = SQL_TYPES[reader.report.types[key]] ?? 'text';
    definition = definition.addColumn(key, type, (column) => (key === identifier ? column.unique() : column));
  }
  await definition.execute();
}

function showProgress({ created, updated, bytes, totalBytes }) {
  process.stderr.write(`\r${Math.floor((100 * bytes) / totalBytes)}%  ${created + updated} rows`);
}

try {
  await createTable();
  const result = await importCsv(db, fromFile(file), { ...reading, table, identifier, onProgress: showProgress });
  process.stderr.write('\n');
  for (const { message } of result.badRows) console.log(message);
  console.log(result.message);
  process.exitCode = result.status === 'done' ? 0 : 1;
} finally {
  await db.destroy();
}
