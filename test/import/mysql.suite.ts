import { setTimeout } from 'node:timers/promises';
import { sql } from 'kysely';
import { describe, expect, it } from 'vitest';
import { bulkInsert, importCsv } from '../../src/import';
import { lines } from '../helpers';
import { range, rejection } from './context';
import { intercepting } from './intercepting';

export function mysqlSuite({ db, run, prepare, another, create, select, count }) {
  const load = (text, options, within = db) => importCsv(within, text, { table: 'items', ...options });

  /** Makes `inner` lose a deadlock, by being the smaller of two transactions. */
  async function deadlock(inner) {
    const rival = await another().startTransaction().execute();
    await rival
      .insertInto('locks')
      .values(range(500, (n) => ({ id: 10 + n })))
      .execute();
    const lock = (id, within) => sql`update locks set n = 1 where id = ${id}`.execute(within);
    await lock(1, inner);
    await lock(2, rival);
    const waiting = lock(1, rival).then(() => rival.rollback().execute());
    await setTimeout(50);
    await lock(2, inner).finally(() => waiting);
  }

  describe('in MySQL', () => {
    it('an import is committed on a pool whose connections have no autocommit', async () => {
      await create('items', 'n integer');
      const other = another();
      for (const statement of ['set autocommit = 0', 'select * from items']) await sql.raw(statement).execute(other);
      await load('n\n1\n', {}, other);
      expect(await count('items')).toBe(1);
    });

    it.each([
      ['beforeSave', 'throws', 'ER_LOCK_DEADLOCK'],
      ['beforeSave', 'catches', 'transaction-lost'],
      ['afterSave', 'catches', 'transaction-lost'],
      ['afterSave', 'writes on after', 'transaction-lost'],
    ])('an import ends and keeps nothing if %s %s a deadlock', async (hook, reaction, code) => {
      await create('items', 'n integer');
      await create('locks', 'id integer primary key, n integer');
      await run('insert into locks (id) values (1), (2)');
      const react = (inner, error) => {
        if (reaction === 'throws') throw error;
        return reaction === 'catches' || inner.insertInto('items').values({ n: 99 }).execute();
      };
      const callback = async ({ n }, { db: inner }) => {
        if (n === '5') await deadlock(inner).catch((error) => react(inner, error));
      };
      const error = await rejection(load(`n\n${lines(10, (n) => n)}`, { batchSize: 2, [hook]: callback }));
      expect([error.code, await count('items')]).toEqual([code, 0]);
    });

    it("an import ends if a callback has lost the caller's transaction behind its back", async () => {
      await create('items', 'n integer');
      await create('locks', 'id integer primary key, n integer');
      await run('insert into locks (id) values (1), (2)');
      const importing = db.transaction().execute((transaction) => {
        const beforeSave = async ({ n }) => void (n === '5' && (await deadlock(transaction).catch(() => {})));
        return load(`n\n${lines(10, (n) => n)}`, { batchSize: 2, beforeSave }, transaction);
      });
      expect([(await rejection(importing)).code, await count('items')]).toEqual(['transaction-lost', 0]);
    });

    it('the two moments of a repeated hour stay two, and the session keeps its zone', async () => {
      await create('items', 'at timestamp not null primary key, n integer, seen datetime default current_timestamp');
      await another()
        .connection()
        .execute(async (one) => {
          await sql`set time_zone = 'America/New_York'`.execute(one);
          const text =
            'at,n\n2024-11-03T05:30:00Z,1\n2024-11-03T06:30:00Z,2\n2024-07-01 12:00:00,3\n2024-01-01 12:00:00,4\n';
          const ids = [];
          expect(await load(text, { identifier: 'at' }, one)).toMatchObject({ created: 4 });
          expect(await load(text, { identifier: 'at', afterSave: (_row, { id }) => ids.push(id) }, one)).toMatchObject({
            updated: 4,
          });
          const moments = ['2024-11-03T05:30Z', '2024-11-03T06:30Z', '2024-07-01T16:00Z', '2024-01-01T17:00Z'].map(
            Date.parse,
          );
          expect([
            ids.map(Date.parse),
            (await select('unix_timestamp(at) * 1000 from items order by n')).flat(),
          ]).toEqual([moments, moments]);
          const after = sql`select @@time_zone as zone, max(abs(timestampdiff(minute, seen, now()))) as lag from items`;
          expect((await after.execute(one)).rows).toEqual([{ zone: 'America/New_York', lag: 0 }]);
          expect((await sql`select @@autocommit as commits`.execute(one)).rows).toEqual([{ commits: 1 }]);
        });
    });

    it.each(['their own', "their callers'"])(
      'two imports of different new keys do not deadlock in %s transactions',
      async (whose) => {
        await create('items', 'id ID, sku varchar(9) unique');
        const one = (side, within) =>
          load(`sku\n${lines(600, (n) => `${n}${side}`)}`, { identifier: 'sku', batchSize: 20 }, within);
        const start = (side) =>
          whose === 'their own' ? one(side, db) : db.transaction().execute((inner) => one(side, inner));
        expect(await Promise.all(['a', 'b'].map(start))).toMatchObject([{ created: 600 }, { created: 600 }]);
      },
    );

    it("a row that another has added since the caller's transaction began is updated", async () => {
      await create('items', 'sku varchar(9) unique, n integer');
      const result = await db.transaction().execute(async (transaction) => {
        await transaction.selectFrom('items').selectAll().execute();
        await run("insert into items values ('b', 0)");
        return load('sku,n\na,1\nb,2\n', { identifier: 'sku' }, transaction);
      });
      expect(result).toMatchObject({ created: 1, updated: 1, failed: 0 });
    });

    it('an update that changes nothing counts, also where the driver does not count it', async () => {
      await create('items', 'sku varchar(9), n integer');
      await load('sku,n\na,1\nb,1\n');
      expect(await load('sku,n\na,1\nb,2\n', { identifier: 'sku' }, another({ flags: ['-FOUND_ROWS'] }))).toMatchObject(
        { updated: 2 },
      );
    });

    it.each([
      ['MariaDB', true],
      ['MariaDB', false],
      ['MySQL 8', true],
      ['MySQL 8', false],
    ])('children get the right parent on %s, with a trigger that sets the id: %s', async (server, hasTrigger) => {
      await create('people', 'id ID, n integer');
      await create('pets', 'person_id integer, n integer');
      if (hasTrigger)
        await run('create trigger numbers before insert on people for each row set new.id = 100 - 7 * new.n');
      const people = range(5, (n) => ({ n, pets: [{ n }], ...(n === 2 && { id: 500 }) }));
      const { statements } = await bulkInsert(server === 'MariaDB' ? db : posingAsMysql(db), 'people', people, {
        children: { pets: { foreignKey: 'person_id' } },
      });
      expect(await count('people join pets on id = person_id and pets.n = people.n')).toBe(5);
      expect(statements).toBe(server === 'MariaDB' && !hasTrigger ? 3 : 6);
    });

    it('nothing is written through a view on MyISAM, or to a temporary table in memory', async () => {
      await create('plain', 'n integer');
      await prepare(
        [
          'alter table plain engine = MyISAM',
          'create view inner_view as select * from plain',
          'create view items as select * from inner_view',
        ],
        ['drop view items, inner_view'],
      );
      expect((await rejection(load('n\n1\n', { dryRun: true }))).message).toContain('"plain" has the engine MyISAM');
      await run('alter table plain engine = InnoDB');
      expect([(await load('n\n1\n', { dryRun: true })).created, await count('plain')]).toEqual([1, 0]);
      await another()
        .connection()
        .execute(async (one) => {
          await sql`create temporary table plain (n integer) engine = MEMORY`.execute(one);
          expect((await rejection(bulkInsert(one, 'plain', [{ n: 1 }]))).message).toContain('MEMORY');
        });
    });

    it("an import's own transaction reads what others have committed", async () => {
      await create('items', 'n integer');
      const counts = [];
      const beforeSave = async (_row, { db: inner }) => {
        counts.push((await inner.selectFrom('items').selectAll().execute()).length);
        await run('insert into items values (0)');
      };
      await load('n\n1\n2\n', { beforeSave });
      expect(counts).toEqual([0, 1]);
    });

    it('an enum of another collation can be a key', async () => {
      await create('items', "size enum('s', 'm') collate utf8mb4_unicode_ci, n integer");
      for (const n of [1, 2]) await load(`size,n\nm,${n}\n`, { identifier: 'size' });
      expect(await select('size, n from items')).toEqual([['m', 2]]);
    });
  });
}

/** The same database, but it claims to have no `returning`, and to hand out ids in any order. */
function posingAsMysql(db) {
  return intercepting(db, async (text, execute) => {
    expect(text).not.toContain('returning');
    const result = await execute();
    return /version\(\)/.test(text) ? { rows: [{ ...result.rows[0], version: '8.4.0', lock_mode: 2 }] } : result;
  });
}
