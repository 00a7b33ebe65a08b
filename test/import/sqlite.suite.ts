import { sql } from 'kysely';
import { describe, expect, it } from 'vitest';
import { importCsv } from '../../src/import';

export function sqliteSuite({ db, run, prepare, another, expectTable, create, select, count }) {
  describe('in SQLite', () => {
    it.each(['its own', "the caller's"])('another writer has to wait for %s transaction in WAL mode', async (whose) => {
      await create('items', 'sku text');
      const other = another();
      await run('pragma journal_mode = wal');
      await sql`pragma busy_timeout = 0`.execute(other);
      let refusal;
      const beforeSave = async () => {
        refusal = await sql`insert into items values ('theirs')`.execute(other).catch(({ message }) => message);
      };
      const load = (within) => importCsv(within, 'sku\nours\n', { table: 'items', identifier: 'sku', beforeSave });
      await (whose === 'its own' ? load(db) : db.transaction().execute(load));
      expect([refusal, await select('sku from items')]).toEqual([expect.stringContaining('locked'), [['ours']]]);
    });

    it('another writer has to wait while a table is being made', async () => {
      await create('items', 'sku text');
      expectTable('made');
      const other = another();
      await run('pragma journal_mode = wal');
      await sql`pragma busy_timeout = 0`.execute(other);
      const onProgress = () => sql`insert into items values ('theirs')`.execute(other).catch(() => {});
      await importCsv(db, 'sku\nours\n', { table: 'made', create: true, onProgress });
      expect([await count('made'), await count('items')]).toEqual([1, 0]);
    });

    it('rows that a view stores count as written, and those that a trigger stops as skipped', async () => {
      await create('items', 'sku text, n integer');
      await prepare(
        [
          'create view shown as select * from items',
          'create trigger adds instead of insert on shown when new.n > 0 begin insert into items values (new.sku, new.n); end',
          'create trigger sets instead of update on shown begin update items set n = new.n where sku = old.sku; end',
          'create trigger stops before update on items when new.n = 9 begin select raise(ignore); end',
        ],
        ['drop view shown'],
      );
      const saved = [];
      const options = { identifier: 'sku', afterSave: ({ sku }) => saved.push(sku) };
      expect(await importCsv(db, 'sku,n\na,1\nb,0\nc,1\n', { table: 'shown', ...options })).toMatchObject({
        created: 2,
        skipped: 1,
      });
      for (const table of ['shown', 'items'])
        expect(await importCsv(db, 'sku,n\na,9\nc,2\n', { table, ...options })).toMatchObject({
          updated: 1,
          skipped: 1,
        });
      expect([saved, await count('items where n < 9')]).toEqual([['a', 'c', 'c', 'c'], 2]);
    });

    it('an import ends when a callback has caught the end of its transaction', async () => {
      await create('items', 'n integer');
      await create('notes', 'n integer not null on conflict rollback');
      const afterSave = (_row, { db: inner }) => sql`insert into notes values (null)`.execute(inner).catch(() => {});
      await expect(importCsv(db, 'n\n1\n2\n', { table: 'items', batchSize: 1, afterSave })).rejects.toMatchObject({
        code: 'transaction-lost',
      });
      expect(await count('items')).toBe(0);
    });
  });
}
