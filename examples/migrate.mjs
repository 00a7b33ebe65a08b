// Moves customers and their orders from an old database into a new one, where they get new ids.
// It can be stopped and run again at any time, and adds no row twice.
//
//   node examples/migrate.mjs old.db new.db
//
// The old one has clients (client_no, full_name, mail, referrer_no) and sales (sale_no, client_no, amount, paid).
import Sqlite from 'better-sqlite3';
import { Kysely, SqliteDialect } from 'kysely';
import { importPlan } from 'rowmill/import';

const [oldPath, newPath] = process.argv.slice(2);
const old = new Sqlite(oldPath, { readonly: true });
const database = new Sqlite(newPath);
database.exec(`
  create table if not exists customers (
    id integer primary key, legacy_id integer unique, name text not null, email text unique,
    referrer_id integer references customers (id)
  );
  create table if not exists orders (
    id integer primary key, legacy_id integer unique, customer_id integer not null references customers (id),
    cents integer not null, is_paid boolean not null
  )`);
const db = new Kysely({ dialect: new SqliteDialect({ database }) });

// The steps may stand in any order: their references decide.
const reports = await importPlan(db, [
  {
    table: 'orders',
    rows: () => old.prepare('select * from sales').iterate(),
    legacyKey: 'sale_no',
    references: { customer_id: 'customers' },
    map: (sale) => ({ customer_id: sale.client_no, cents: Math.round(sale.amount * 100), is_paid: sale.paid === 'Y' }),
    rescue: ({ message }) => console.log(message),
  },
  {
    table: 'customers',
    rows: () => old.prepare('select * from clients').iterate(),
    legacyKey: 'client_no',
    references: { referrer_id: 'customers' },
    map: (client) => ({ name: client.full_name, email: client.mail?.toLowerCase(), referrer_id: client.referrer_no }),
    // Someone may have signed up to the new system already.
    find: 'email',
  },
]);
for (const { table, created, skipped, failed } of reports) {
  console.log(`${table}: ${created} created, ${skipped} there already, ${failed} failed`);
}
old.close();
await db.destroy();
