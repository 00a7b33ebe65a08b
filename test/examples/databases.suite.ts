import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder } from '../helpers';

/** `Sqlite` is the driver that the examples in that folder find. */
export function databaseExamplesSuite(examples, Sqlite) {
  const run = (name, ...args) =>
    spawnSync(process.execPath, [join(examples, `${name}.mjs`), ...args], { encoding: 'utf8' });
  const select = (path, query) => new Sqlite(path).prepare(query).raw().all();

  it('imports a file into SQLite, and updates it the second time', () => {
    const [file, database] = ['stock.csv', 'stock.db'].map((name) => join(scratchFolder(), name));
    writeFileSync(file, 'Item No;Price;In stock\n007;1,50;true\nbroken\n008;2,25;false\n');
    expect(run('import-to-sqlite', file, database, 'stock', 'item_no')).toMatchObject({
      status: 0,
      stderr: '\r100%  2 rows\n',
      stdout: expect.stringMatching(/^Line 3 .*\nImport completed: 2 created, 1 failed\n$/),
    });
    expect(run('import-to-sqlite', file, database, 'stock', 'item_no').stdout).toContain('2 updated');
    expect(select(database, 'select * from stock')).toEqual([
      ['007', 1.5, 1],
      ['008', 2.25, 0],
    ]);
  });

  it('migrates two related tables, once', () => {
    const [old, fresh] = ['old.db', 'new.db'].map((name) => join(scratchFolder(), name));
    const database = new Sqlite(old);
    database.exec(`
      create table clients (client_no, full_name, mail, referrer_no);
      insert into clients values (10, 'North Mill', 'North@mill.test', 20), (20, 'South Mill', null, null);
      create table sales (sale_no, client_no, amount, paid);
      insert into sales values (1, 10, 1.5, 'Y'), (2, 30, 2, 'N')`);
    database.close();
    expect(run('migrate', old, fresh).stdout).toMatch(
      /old id "30".*\ncustomers: 2 created.*\norders: 1 created, 0 there already, 1 failed/,
    );
    expect(run('migrate', old, fresh).stdout).toContain('orders: 0 created, 1 there already');
    expect(
      select(
        fresh,
        'select c.email, r.name, cents, is_paid from orders join customers c on c.id = customer_id join customers r on r.id = c.referrer_id',
      ),
    ).toEqual([['north@mill.test', 'South Mill', 150, 1]]);
  });
}
