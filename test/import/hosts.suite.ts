import { sql as kyselySql } from 'kysely';
import { describe, expect, it } from 'vitest';
import { bulkInsert, importCsv, importPlan, sql } from '../../src/import';
import { rejection } from './context';

export function hostsSuite({ db, create, run, select, count }) {
  describe('a transaction that the caller has begun by hand', () => {
    it.each([
      ['rollback', false, []],
      ['commit', false, ['mine', 'theirs']],
      ['commit', true, ['mine']],
    ])('stays open until its %s (dry run: %s)', async (end, dryRun, expected) => {
      await create('items', 'name text');
      await db.connection().execute(async (one) => {
        await kyselySql`begin`.execute(one);
        await kyselySql`insert into items values ('mine')`.execute(one);
        expect(await importCsv(one, 'name\ntheirs\n', { table: 'items', dryRun })).toMatchObject({ created: 1 });
        await kyselySql.raw(end).execute(one);
      });
      expect((await select('name from items order by name')).flat()).toEqual(expected);
    });
  });

  it("SQL from Rowmill's own tag binds its values", async () => {
    await create('items', 'sku varchar(9) unique, note text');
    await run("insert into items values ('a', 'old')");
    const onConflict = { target: 'sku', update: { note: sql`coalesce(${"it's ?"}, excluded.note)` } };
    await bulkInsert(db, 'items', [{ sku: 'a', note: 'new' }], { onConflict });
    expect(await select('note from items')).toEqual([["it's ?"]]);
  });

  it('beforeSave is told whether the row exists, and a failed row what was to be done', async () => {
    await create('items', 'sku varchar(9) unique, qty integer check (qty >= 0)');
    await run("insert into items values ('a', 5), ('b', 5)");
    const seen = [];
    const { badRows } = await importCsv(db, 'sku,qty\na,2\nb,-9\nc,1\nd,-1\n', {
      table: 'items',
      identifier: 'sku',
      async beforeSave(row, { exists, stored }) {
        seen.push(exists);
        row.qty = Number(row.qty) + ((await stored())?.qty ?? 0);
      },
    });
    expect(seen).toEqual([true, true, false, false]);
    expect(badRows.map(({ line, action }) => [line, action])).toEqual([
      [3, 'update'],
      [5, 'create'],
    ]);
    expect(await select('qty from items order by sku')).toEqual([[7], [5], [1]]);
  });

  it('a row that fails before the database is told its action too', async () => {
    await create('items', 'sku varchar(9) unique, qty integer');
    await run("insert into items values ('a', 5)");
    const { badRows } = await importCsv(db, 'sku,qty\na,1.5\nb,2.5\n', { table: 'items', identifier: 'sku' });
    expect(badRows.map(({ action }) => action)).toEqual(['update', 'create']);
  });

  it('a row that is tried again at the end does not overwrite a later line', async () => {
    await create('items', 'id integer primary key, boss integer, foreign key (boss) references items (id)');
    await importCsv(db, 'id,boss\n1,3\n1,\n2,3\n3,\n', { table: 'items', identifier: 'id', batchSize: 1 });
    expect(await select('id, boss from items order by id')).toEqual([
      [1, null],
      [2, 3],
      [3, null],
    ]);
  });

  it('a row that rescue has mended is tried once more', async () => {
    await create('items', 'id ID, legacy_id integer unique, qty integer check (qty >= 0)');
    const rows = [
      { id: 1, qty: -1 },
      { id: 2, qty: -9 },
    ];
    const rescue = ({ row }) => ({ ...row, qty: row.qty + 1 });
    expect(await importPlan(db, [{ table: 'items', legacyKey: 'id', rows, rescue }])).toMatchObject([
      { created: 1, failed: 1 },
    ]);
    expect(await select('legacy_id, qty from items')).toEqual([[1, 0]]);
  });

  it('allOrNone lists every failure, and saves no row if there is one', async () => {
    await create('items', 'qty integer check (qty >= 0)');
    const insert = (...numbers) =>
      bulkInsert(
        db,
        'items',
        numbers.map((qty) => ({ qty })),
        { allOrNone: true, batchSize: 2 },
      );
    expect(await insert(1, -1, 2, 3, -2)).toMatchObject({ inserted: 0, failed: [{ record: 2 }, { record: 5 }] });
    expect(await count('items')).toBe(0);
    expect(await insert(1, 2, 3)).toMatchObject({ inserted: 3, failed: [] });
    expect(await count('items')).toBe(3);
  });

  it('what is no database is refused', async () => {
    expect(await rejection(importCsv({ $client: {} }, 'a\n1\n', { table: 'items' }))).toMatchObject({
      code: 'invalid-input',
      message: expect.stringContaining('db.$client'),
    });
  });
}
