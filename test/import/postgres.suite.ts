import { sql } from 'kysely';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { stringify } from '../../src';
import { bulkInsert, importCsv } from '../../src/import';
import { lines } from '../helpers';
import { range } from './context';

export function postgresSuite({ db, target, log, run, prepare, create, select, count }) {
  const load = (text, options, within = db) => importCsv(within, text, { table: 'items', ...options });
  const usesPg = target.driver === undefined;
  const role = `clerk_${target.database ?? 'main'}`;
  const asClerk = (work) =>
    db.transaction().execute(async (transaction) => {
      await sql.raw(`set local role ${role}`).execute(transaction);
      return work(transaction);
    });
  const addTrigger = (when, body) =>
    prepare(
      [
        `create function judge() returns trigger language plpgsql as $$ begin ${body}; end $$`,
        `create trigger judges ${when} for each row execute function judge()`,
      ],
      ['drop function judge cascade'],
    );

  describe('in PostgreSQL', () => {
    it('a sequence is never set back, nor moved by a dry run or a refused row', async () => {
      await create('items', 'id ID, n integer check (n > 0)');
      await run('alter table items alter id restart with 50');
      await load('id,n\n7,1\n900,0\n');
      expect(await load('id,n\n800,1\n,1\n', { dryRun: true, identifier: 'id' })).toMatchObject({ created: 2 });
      expect(await load('id,n\n700,1\n,0\n', { onBadRow: 'abort', batchSize: 1 })).toMatchObject({ status: 'aborted' });
      await run('alter table items add sku text unique');
      await bulkInsert(
        db,
        'items',
        [
          { id: 8, sku: 'a' },
          { id: 600, sku: 'a' },
        ],
        { onConflict: { target: 'sku', update: 'all' } },
      );
      expect((await run('insert into items (n) values (1) returning id'))[0].id).toBe(50);
    });

    it('a sequence that the column does not own is moved too', async () => {
      await prepare(['create sequence shared_ids'], ['drop sequence shared_ids']);
      await create('items', "id integer primary key default nextval('shared_ids'), n integer");
      await load('id,n\n1,1\n2,1\n');
      expect((await run('insert into items (n) values (1) returning id'))[0].id).toBe(3);
    });

    it('a sequence is moved also by a user who may only draw from it', async () => {
      await create('items', 'id serial primary key, n integer');
      await prepare(
        [`create role ${role}`, `grant all on items to ${role}`, `grant usage on items_id_seq to ${role}`],
        [`drop role ${role}`],
      );
      await asClerk((clerk) => load('id,n\n1,1\n40,1\n', {}, clerk));
      expect((await run('insert into items (n) values (1) returning id'))[0].id).toBe(41);
    });

    it('a row that a policy refuses or keeps from an update is a bad row', async () => {
      await create('items', 'sku text, n integer');
      await load('sku,n\na,1\nlocked,1\n');
      await prepare(
        [
          `create role ${role}`,
          `grant all on items to ${role}`,
          'alter table items enable row level security',
          'create policy sees on items for select using (true)',
          'create policy adds on items for insert with check (n < 5)',
          "create policy sets on items for update using (sku <> 'locked')",
        ],
        [`drop role ${role}`],
      );
      const text = `sku,n\na,2\nlocked,2\nlarge,9\n${lines(60, (n) => `s${n},1`)}`;
      expect(await asClerk((clerk) => load(text, { identifier: 'sku' }, clerk))).toMatchObject({
        created: 60,
        updated: 1,
        badRows: [{ line: 3, message: expect.stringContaining('row security') }, { line: 4 }],
      });
      await run(`revoke insert on items from ${role}`);
      await expect(asClerk((clerk) => load('sku,n\nb,1\n', {}, clerk))).rejects.toMatchObject({ code: '42501' });
    });

    it('an update that a trigger stops counts as skipped', async () => {
      await create('items', 'id ID, sku text, n integer');
      await addTrigger('before update on items', 'return case when new.n = 9 then null else new end');
      await load('sku,n\na,1\nb,1\n');
      const saved = [];
      const result = await load('sku,n\na,9\nb,2\n', { identifier: 'sku', afterSave: ({ sku }) => saved.push(sku) });
      expect([result.message, saved]).toEqual(['Import completed: 1 updated, 1 skipped', ['b']]);
    });

    it('a row that a trigger stores elsewhere counts as created', async () => {
      await create('items', 'id ID, n integer');
      await create('large', 'n integer');
      await addTrigger(
        'before insert on items',
        'if new.n > 50 then insert into large values (new.n); end if; return case when new.n between 1 and 50 then new end',
      );
      const text = `n\n${lines(80, (n) => n)}`;
      for (const afterSave of [undefined, () => {}])
        expect(await load(text, { afterSave })).toMatchObject({ created: 79, skipped: 1 });
      expect([await count('items'), await count('large')]).toEqual([100, 58]);
    });

    it('a row that a view stores counts as created', async () => {
      await create('items', 'n integer');
      await run('create view shown as select * from items');
      await addTrigger('instead of insert on shown', 'insert into items values (new.n); return null');
      expect([
        (
          await bulkInsert(
            db,
            'shown',
            range(60, (n) => ({ n })),
          )
        ).inserted,
        await count('items'),
      ]).toEqual([60, 60]);
    });

    it('children get the right parent where a trigger sets the id', async () => {
      await create('items', 'id ID, n integer');
      await create('parts', 'item_id integer, n integer');
      await addTrigger('before insert on items', 'new.id = 100 - new.n; return new');
      const rows = range(5, (n) => ({ n, parts: [{ n }], ...(n === 2 && { id: 7 }) }));
      await bulkInsert(db, 'items', rows, { children: { parts: { foreignKey: 'item_id' } } });
      expect(await count('items join parts on id = item_id and parts.n = items.n')).toBe(5);
    });

    it.each([3, 100])('one bad ltree or hstore among %i rows is one bad row', async (size) => {
      await prepare(['create extension ltree', 'create extension hstore'], ['drop extension ltree, hstore']);
      await create('items', 'path ltree, tags hstore');
      const bad = ['a..b,k=>v', `${'x'.repeat(1200)},k=>v`, 'a.b,k=', 'a.b,k'];
      const { created, failed } = await load(`path,tags\n${bad.join('\n')}\n${lines(size, () => 'a.b,k=>v')}`, {
        delimiter: ',',
        header: true,
        skipLines: 0,
      });
      expect([created, failed]).toEqual([size, 4]);
    });

    it.runIf(usesPg)('what pg has read is stored as it was', async () => {
      vi.stubEnv('TZ', 'Europe/Berlin');
      onTestFinished(() => vi.unstubAllEnvs());
      const columns =
        'span interval, spans interval[], day date, days date[], price money, wall timestamp, at timestamptz';
      for (const name of ['items', 'copies']) await create(name, columns);
      await run(
        `insert into items values ('30 days', '{"1 mon -02:03:04.5"}', '2031-04-25', '{2031-01-01}', -1250.5, '2031-04-25 01:30', now()::timestamptz(3))`,
      );
      const rows = await run('select * from items');
      await bulkInsert(db, 'copies', rows, { timeZone: 'Europe/Berlin' });
      await bulkInsert(
        db,
        'copies',
        rows.map(({ wall, ...row }) => ({ ...row, wall: '2031-04-25 01:30' })),
      );
      const [original] = await select('items::text from items');
      expect(await select('copies::text from copies')).toEqual([original, original]);
    });

    it('text and bytes come through as they are', async () => {
      await create('items', 'id ID, body text, bytes bytea');
      const texts = ['\\N', '\\.', '', null, 'a\tb', 'a\r\nb', '\\', 'é東🌲', '"', ' '];
      const rows = range(100, (n) => ({ body: texts[n % texts.length], bytes: Uint8Array.of(n, 92) }));
      expect(await bulkInsert(db, 'items', rows)).toMatchObject({ inserted: 100, statements: 1 });
      expect(await select("body, encode(bytes, 'hex') from items order by id")).toEqual(
        rows.map(({ body, bytes }) => [body, Buffer.from(bytes).toString('hex')]),
      );
    });

    it('only pg is asked to copy, and not under copy: false', async () => {
      await create('items', 'qty int');
      const copies = async (options) => {
        log.length = 0;
        expect(await load(`qty\n${lines(3000, (n) => n)}`, options)).toMatchObject({ created: 3000 });
        return log.some((text) => text.startsWith('copy'));
      };
      expect([await copies({}), await copies({ copy: false })]).toEqual([usesPg, false]);
    });

    it('batches grow beyond 1,000 rows only where COPY takes them and no callback watches', async () => {
      await create('items', 'qty int');
      const writesUnder = async (options) => {
        log.length = 0;
        await load(`qty\n${lines(5000, (n) => n)}`, options);
        return log.filter((sent) => /^(?:copy|insert)/.test(sent)).length;
      };
      const stated = await writesUnder({ batchSize: 1000 });
      expect(await writesUnder({ onProgress() {} })).toBe(stated);
      expect(await writesUnder({ onBadRow() {} })).toBe(stated);
      // Two batches of 1,000, and one of 3,000.
      expect(await writesUnder({})).toBe(usesPg ? stated - 2 : stated);
      expect(await count('items')).toBe(20_000);
    });

    describe('rows that wait as lines for COPY', () => {
      const texts = ['\\N', '\\.', '', null, 'a\tb', 'a\r\nb', '\\', '\\\\t', 'é東🌲', ' a ', '"', 'rope '.repeat(20)];
      const rows = range(4500, (n) => ({ n, body: texts[n % texts.length], qty: n % 7 === 0 ? null : n / 4 }));
      const file = stringify(rows, { nullValue: 'NULL', escapeFormulas: false });
      const reading = { nullValues: ['NULL'], infer: true };
      const stored = () => select('n, body, qty from items order by id');
      const without = (...numbers) => rows.filter(({ n }) => !numbers.includes(n)).map(Object.values);

      it('keep their values when the database refuses others', async () => {
        await create('items', 'id ID, n int check (n not in (1500, 2000, 4499)), body text, qty float8');
        const { created, badRows } = await load(file, { ...reading, converters: { body: (text) => text } });
        expect([created, badRows.map(({ record }) => record)]).toEqual([4497, [1501, 2001, 4500]]);
        expect(await stored()).toEqual(without(1500, 2000, 4499));
      });

      it('keep their values, and are counted, when a trigger drops others', async () => {
        await create('items', 'id ID, n int, body text, qty float8');
        await prepare(
          [
            'create function drop_one() returns trigger language plpgsql as $$ begin return case when new.n <> 1500 then new end; end $$',
            'create trigger drop_one before insert on items for each row execute function drop_one()',
          ],
          ['drop function drop_one'],
        );
        const result = await load(file, { ...reading, converters: { body: (text) => text } });
        expect(result).toMatchObject({ created: 4499, skipped: 1 });
        expect(await stored()).toEqual(without(1500));
      });

      it('tell their lines and their text when they are refused, in order with those that could not be read', async () => {
        await create('items', 'n int check (n not in (1200, 4000)), body text');
        const rowOf = (n) => (n === 1100 || n === 1300 ? `${n},a,b` : `${n},"rope\n${n}"`);
        const told = [];
        const onBadRow = ({ line, endLine, record, raw }) => told.push([line, endLine, record, raw]);
        expect(await load(`n,body\n${lines(5000, rowOf)}`, { onBadRow })).toMatchObject({ created: 4996, failed: 4 });
        expect(told).toEqual([
          [2202, 2202, 1101, rowOf(1100)],
          [2401, 2402, 1201, rowOf(1200)],
          [2601, 2601, 1301, rowOf(1300)],
          [8000, 8001, 4001, rowOf(4000)],
        ]);
        expect(await count("items where body = e'rope\\n' || n")).toBe(4996);
      });

      it('go in front of one whose id a trigger will give', async () => {
        await create('items', 'id int primary key, n int');
        await prepare(
          [
            'create function next_id() returns trigger language plpgsql as $$ begin new.id := coalesce(new.id, (select max(id) + 1 from items)); return new; end $$',
            'create trigger next_id before insert on items for each row execute function next_id()',
          ],
          ['drop function next_id'],
        );
        const idOf = (n) => (n === 1500 ? '' : n - Number(n > 1500));
        expect(await load(`id,n\n${lines(2000, (n) => `${idOf(n)},${n}`)}`)).toMatchObject({ created: 2000 });
        expect(await select('id from items where n = 1500')).toEqual([[1999]]);
      });

      it('are not numbered from an id that their sequence cannot reach', async () => {
        await create('items', 'n int, id serial unique');
        const text = `n,id\n${lines(1000, (n) => `${n},${n + 100}`)}1000,2147483647\n1001,\n`;
        expect(await load(text)).toMatchObject({ created: 1002 });
        expect(await select('id from items where n = 1001')).toEqual([[1100]]);
      });

      it.each(['id ID, n int', 'n int, id serial unique'])(
        'move the sequence past their ids, in %s',
        async (columns) => {
          await create('items', columns);
          const idOf = (n) => (n === 1500 || n >= 4000 ? '' : n + 100_000);
          expect(await load(`n,id\n${lines(7000, (n) => `${n},${idOf(n)}`)}`, { batchSize: 1000 })).toMatchObject({
            created: 7000,
          });
          await run('insert into items (n) values (-1)');
          expect(await count('items where id = n + 100000 and n < 4000 and n <> 1500')).toBe(3999);
          expect(await count('items where (n = -1 or n >= 4000) and id > 103999')).toBe(3001);
        },
      );
    });

    it('batches grow the less, the longer their rows are', async () => {
      await create('items', 'body text');
      const writesOf = async (length, options) => {
        log.length = 0;
        await load(`body\n${lines(8000, (n) => `${n}`.padStart(length, 'x'))}`, options);
        return log.filter((sent) => /^(?:copy|insert)/.test(sent)).length;
      };
      const stated = await writesOf(70, { batchSize: 1000 });
      // Two batches of 1,000, and two of at most 4,700.
      expect(await writesOf(70)).toBe(usesPg ? stated - 4 : stated);
      expect(await writesOf(400)).toBe(stated);
      expect(await select('count(distinct body)::int as kinds, count(*)::int from items')).toEqual([[16_000, 24_000]]);
    });

    it('rows are found through a unique index, and without one the table is read once for each statement', async () => {
      await create('items', 'id ID, sku text unique, code text, qty int');
      await load(`sku,code\n${lines(20_000, (n) => `s${n},c${n}`)}`);
      const scannedBy = (identifier) =>
        db.transaction().execute(async (trx) => {
          const scanned = async () => {
            const text =
              "select seq_tup_read::int as count from pg_stat_xact_user_tables where relid = 'items'::regclass";
            return (await sql.raw(text).execute(trx)).rows[0].count;
          };
          const before = await scanned();
          const file = `sku,code,qty\n${lines(1000, (n) => `s${n},c${n},1`)}`;
          expect(await importCsv(trx, file, { table: 'items', identifier })).toMatchObject({ updated: 1000 });
          return (await scanned()) - before;
        });
      expect(await scannedBy('sku')).toBe(0);
      expect(await scannedBy('code')).toBe(2 * 20_000);
    });

    it('a table that the statistics take for empty is not read whole for each batch', async () => {
      await create('items', 'id ID, sku text unique');
      await run('alter table items set (autovacuum_enabled = false)');
      // What an analysis leaves that runs during an import.
      for (const text of [
        "insert into items (sku) select 'old' || generate_series(1, 2000)",
        'delete from items',
        'analyze items',
      ])
        await run(text);
      const rowsRead = await db.transaction().execute(async (trx) => {
        const text =
          "select (seq_tup_read + idx_tup_fetch)::int as count from pg_stat_xact_user_tables where relid = 'items'::regclass";
        const readSoFar = async () => (await sql.raw(text).execute(trx)).rows[0].count;
        const before = await readSoFar();
        await load(`sku\n${lines(5000, (n) => `s${n}`)}`, { identifier: 'sku' }, trx);
        return (await readSoFar()) - before;
      });
      expect([rowsRead, await count('items')]).toEqual([0, 5000]);
    });

    it('a small file needs no right to the schema of an enum', async () => {
      await prepare(
        [`create role ${role}`, 'create schema hidden', "create type hidden.mood as enum ('glad', 'sad')"],
        ['drop schema hidden cascade', `drop role ${role}`],
      );
      await create('items', 'mood hidden.mood');
      await run(`grant all on items to ${role}`);
      const result = await asClerk((transaction) => load('mood\nglad\ncross\nsad\n', {}, transaction));
      expect([result.created, result.badRows.map(({ line }) => line)]).toEqual([2, [3]]);
    });

    it('the sequence is moved under a policy that lets rows in but shows none', async () => {
      await prepare([`create role ${role}`], [`drop role ${role}`]);
      await create('items', 'id serial primary key, n int');
      await run('alter table items enable row level security');
      await run('create policy lets_in on items for insert with check (true)');
      await run(`grant all on items, items_id_seq to ${role}`);
      await asClerk((transaction) => load('id,n\n40,1\n', {}, transaction));
      expect(await run('insert into items (n) values (2) returning id')).toEqual([{ id: 41 }]);
    });

    it('jsonb keeps objects and strings apart', async () => {
      await create('items', 'id ID, data jsonb');
      await bulkInsert(db, 'items', [{ data: { a: 1 } }, { data: '"text"' }, { data: '[1]' }]);
      expect(await select('jsonb_typeof(data) from items order by id')).toEqual([['object'], ['string'], ['array']]);
    });

    it('COPY does not fill an identity that takes no values', async () => {
      await create('items', 'id integer generated always as identity, n integer');
      expect(await load(stringify(range(60, (n) => ({ id: n + 1, n }))))).toMatchObject({ created: 0, failed: 60 });
    });

    it('a row is not blamed for repeating one that fails later', async () => {
      await create('owners', 'id integer primary key');
      await create('items', 'sku integer unique, owner integer references owners');
      const { badRows, created } = await load(`sku,owner\n1,404\n${lines(1500, (n) => `${n + 1},`)}`, {
        batchSize: 2000,
      });
      expect([badRows.map(({ line }) => line), created]).toEqual([[2], 1500]);
    });

    it.runIf(target.driver !== 'pglite')('two imports of the same new keys create each once', async () => {
      await create('items', 'sku integer unique, n integer');
      const results = await Promise.all(
        [1, 2].map((n) => load(`sku,n\n${lines(60, (sku) => `${sku},${n}`)}`, { identifier: 'sku' })),
      );
      expect(results.map(({ message }) => message).sort()).toEqual([
        'Import completed: 60 created',
        'Import completed: 60 updated',
      ]);
    });
  });
}
