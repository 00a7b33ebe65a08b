import { CamelCasePlugin, sql } from 'kysely';
import { describe, expect, it } from 'vitest';
import { bulkInsert } from '../../src/import';
import { range, rejection } from './context';
import { intercepting } from './intercepting';

const ITEMS =
  "id ID, sku varchar(20) unique, name varchar(50) default 'unnamed', qty integer default 7 check (qty >= 0)";

export function bulkInsertSuite({ db, target, kind, log, run, create, select, count }) {
  const items = () => select('sku, name, qty from items order by sku');

  describe('bulkInsert', () => {
    // MySQL finds conflicts by a look-up, which cannot know a default.
    it.skipIf(kind === 'mariadb')('keeps the order of rows whose keys become equal by a default', async () => {
      await create('words', "id varchar(9), lang varchar(2) not null default 'en', word text, primary key (id, lang)");
      const rows = [
        { id: 'a', word: 'first' },
        { id: 'a', lang: 'en', word: 'second' },
      ];
      await bulkInsert(db, 'words', rows, { onConflict: 'ignore' });
      expect(await select('word from words')).toEqual([['first']]);
      await bulkInsert(db, 'words', rows, { onConflict: { update: ['word'] } });
      expect(await select('word from words')).toEqual([['second']]);
    });

    it('keeps all keys of all rows, and gives a missing one the default', async () => {
      await create('items', ITEMS);
      const result = await bulkInsert(db, 'items', [
        { sku: 'a' },
        { sku: 'b', name: null, qty: 1 },
        { SKU: 'c', qty: undefined },
      ]);
      expect(result).toEqual({ inserted: 3, statements: 1, returned: [], failed: [] });
      expect(await items()).toEqual([
        ['a', 'unnamed', 7],
        ['b', null, 1],
        ['c', 'unnamed', 7],
      ]);
      expect((await bulkInsert(db, 'items', [{}, {}])).inserted).toBe(2);
      expect(await bulkInsert(db, 'items', [])).toMatchObject({ inserted: 0, statements: 0 });
    });

    it('takes arrays and async rows, and reports each batch', async () => {
      await create('items', ITEMS);
      async function* rows() {
        yield* [['a', 1], ['b', 2], ['c'], { sku: 'd', qty: 4, other: 0 }];
      }
      const progress = [];
      const options = {
        columns: ['sku', 'qty'],
        batchSize: 2,
        onBadRow: 'skip',
        onProgress: ({ inserted }) => progress.push(inserted),
      };
      const { failed } = await bulkInsert(db, 'items', rows(), options);
      expect(failed).toEqual([
        { code: 'invalid-value', record: 3, message: 'Row 3: it has 1 value, but columns names 2.' },
      ]);
      expect([progress, await count('items')]).toEqual([[2, 3], 3]);
      expect((await rejection(bulkInsert(db, 'items', [['e']]))).message).toContain('columns');
      expect((await rejection(bulkInsert(db, 'items', [{ sku: 'e' }], { columns: ['ksu'] }))).message).toContain(
        '"ksu"',
      );
      expect(await rejection(bulkInsert(db, 'items', [{}, { shoe: 1 }]))).toMatchObject({
        code: 'unknown-column',
        record: 2,
      });
      expect((await bulkInsert(db, 'items', [{ SKU: 'e' }], { columns: ['sku'], returning: 'sku' })).returned).toEqual([
        { sku: 'e' },
      ]);
    });

    it('stays within the limits on parameters and on packets', async () => {
      const names = range(100, (i) => `c${i}`);
      await create('wide', names.map((name) => `${name} integer`).join());
      const rows = range(1000, (n) => Object.fromEntries(names.slice(n % 2).map((name) => [name, n])));
      expect((await bulkInsert(db, 'wide', rows)).statements).toBe(kind === 'sqlite' ? 4 : 2);
      expect(await select('c99 from wide order by 1')).toEqual(range(1000, (n) => [n]));

      await create('notes', `body ${kind === 'mariadb' ? 'longtext' : 'text'}`);
      await bulkInsert(
        db,
        'notes',
        range(20, () => ({ body: "東'".repeat(250_000) })),
      );
      expect(await count('notes')).toBe(20);
      if (kind !== 'mariadb') return;
      const { inserted, failed } = await bulkInsert(
        db,
        'notes',
        [{ body: 'x'.repeat(17e6) }, { body: 'x'.repeat(9e6) }],
        { onBadRow: 'skip' },
      );
      expect([inserted, failed[0].message]).toEqual([1, expect.stringContaining('larger than')]);
    });

    it('finds the rows that the database refuses, and keeps the rest', async () => {
      await create('items', ITEMS);
      const rows = range(500, (n) => ({ sku: `s${n === 300 ? 5 : n}`, qty: n === 77 ? -1 : n }));
      const { inserted, failed, statements } = await bulkInsert(db, 'items', rows, { onBadRow: 'collect' });
      expect(failed).toMatchObject([
        { code: 'refused', record: 78, row: rows[77] },
        { code: 'refused', record: 301 },
      ]);
      expect([inserted, await count('items')]).toEqual([498, 498]);
      expect(statements).toBeLessThan(40);
    });

    it('takes everything back at the first bad row by default, and closes the source', async () => {
      await create('items', ITEMS);
      let isClosed = false;
      function* rows() {
        try {
          for (let n = 0; ; n++) yield { sku: `s${n}`, qty: 24 - n };
        } finally {
          isClosed = true;
        }
      }
      expect(await rejection(bulkInsert(db, 'items', rows(), { batchSize: 10 }))).toMatchObject({
        code: 'refused',
        record: 26,
      });
      expect([await count('items'), isClosed]).toEqual([0, true]);
    });

    it('validates', async () => {
      await create('items', ITEMS);
      const seen = [];
      const validate = async ({ sku }) =>
        sku === 'c' ? Promise.reject(new Error('no c')) : sku !== 'a' && (sku !== 'b' || 'b is taken');
      await bulkInsert(
        db,
        'items',
        [...'abcd'].map((sku) => ({ sku })),
        { validate, onBadRow: ({ message }) => seen.push(message) },
      );
      expect(seen).toEqual([
        'Row 1: the row is not valid.',
        'Row 2: b is taken.',
        'Row 3: the row is not valid: no c.',
      ]);
      expect(await select('sku from items')).toEqual([['d']]);
    });

    it('works inside a transaction of the caller, which survives its failure', async () => {
      await create('items', ITEMS);
      const ended = db.transaction().execute(async (transaction) => {
        await bulkInsert(transaction, 'items', [{ sku: 'a' }]);
        await rejection(bulkInsert(transaction, 'items', [{ sku: 'b' }, { sku: 'a' }], { batchSize: 1 }));
        const both = await Promise.allSettled(['c', 'd'].map((sku) => bulkInsert(transaction, 'items', [{ sku }])));
        expect(both[1].reason.message).toContain('Another import');
        throw await transaction.selectFrom('items').select('sku').orderBy('sku').execute();
      });
      expect(await rejection(ended)).toEqual([{ sku: 'a' }, { sku: 'c' }]);
      expect(await count('items')).toBe(0);
    });

    it('stops on a signal, also while the source is silent', async () => {
      await create('items', ITEMS);
      const stop = new AbortController();
      async function* rows() {
        yield { sku: 'a' };
        setTimeout(() => stop.abort('enough'), 5);
        await new Promise(() => {});
      }
      expect(await rejection(bulkInsert(db, 'items', rows(), { batchSize: 1, signal: stop.signal }))).toBe('enough');
      expect(await count('items')).toBe(0);
    });

    it('never lets a key or a value become SQL', async () => {
      const name = kind === 'mariadb' ? '`why? "$1" ``x```' : '"why? ""$1"" `x`"';
      await create('odd "one" `?`', `id ID, ${name} varchar(99)`);
      const texts = ["'); drop table items; --", '\\', '\\"', '{a,"b"}', 'NULL', '?', '$1', ' ', '', '🌲\n\r\t'];
      const key = 'why? "$1" `x`';
      const { returned } = await bulkInsert(
        db,
        'odd "one" `?`',
        texts.map((text) => ({ [key]: text })),
        { returning: key },
      );
      expect(returned).toEqual(texts.map((text) => ({ [key]: text })));
      expect((await rejection(bulkInsert(db, 'odd "one" `?`', [{ 'id) values (1); --': 1 }]))).code).toBe(
        'unknown-column',
      );
      expect(log.filter((text) => /drop table|--/.test(text))).toEqual([]);
    });

    it('follows naming plugins, and names what is missing', async () => {
      await create('stock_items', 'id ID, short_name varchar(9)');
      const { returned } = await bulkInsert(db.withPlugin(new CamelCasePlugin()), 'stockItems', [{ shortName: 'a' }], {
        returning: ['shortName'],
      });
      expect(returned).toEqual([{ shortName: 'a' }]);
      const schema = { sqlite: 'main', postgres: 'public', mariadb: target.database ?? 'imports' }[kind];
      expect((await bulkInsert(db.withSchema(schema), 'stock_items', [{}], { returning: '*' })).returned).toEqual([
        { id: 2, short_name: null },
      ]);
      expect((await rejection(bulkInsert(db, 'stock', [{}]))).message).toBe('The database has no table "stock".');
      expect((await rejection(bulkInsert(db, 'stock_items', [{ shortName: 'a', short_name: 'b' }]))).code).toBe(
        'duplicate-key',
      );
      expect((await rejection(bulkInsert(db, 'stock_items', [], { batchsize: 1 }))).message).toContain('batchSize');
    });

    it('fills timestamps, and keeps the first through an upsert', async () => {
      await create('items', `${ITEMS}, created_at MOMENT, updated_at MOMENT`);
      const then = new Date('2020-01-02T03:04:05Z');
      await bulkInsert(db, 'items', [
        { sku: 'a', created_at: then, updated_at: then },
        { sku: 'b', created_at: then, updated_at: then },
      ]);
      await bulkInsert(db, 'items', [{ sku: 'a' }, { sku: 'c' }], {
        timestamps: true,
        onConflict: { target: 'sku', update: 'all' },
      });
      await bulkInsert(db, 'items', [{ sku: 'b', qty: 1 }], {
        timestamps: { updated: 'updatedAt' },
        onConflict: { target: 'sku', update: ['qty'] },
      });
      const isNew = (column) => `case when ${column} > '2021-01-01' then 'new' else 'old' end as is_${column}`;
      expect(await select(`${isNew('created_at')}, ${isNew('updated_at')} from items order by sku`)).toEqual([
        ['old', 'new'],
        ['old', 'new'],
        ['new', 'new'],
      ]);
    });
  });

  describe('onConflict', () => {
    const seed = async () => {
      await create('items', ITEMS);
      await bulkInsert(db, 'items', [{ sku: 'a', name: 'old', qty: 5 }]);
    };

    it('ignores duplicates, but not bad values', async () => {
      await seed();
      const rows = [
        { sku: 'a' },
        { sku: 'b', qty: 1 },
        { sku: 'b', qty: 2 },
        { sku: 'c', qty: -1 },
        { id: 1, sku: 'd' },
      ];
      const { inserted, failed } = await bulkInsert(db, 'items', rows, { onConflict: 'ignore', onBadRow: 'skip' });
      expect([inserted, failed.map(({ record }) => record)]).toEqual([1, [4]]);
      expect(await items()).toEqual([
        ['a', 'old', 5],
        ['b', 'unnamed', 1],
      ]);
    });

    it.each([
      ['all', { update: 'all' }, ['new', 2]],
      ['a list', { update: ['qty'] }, ['old', 2]],
      ['another column', { update: { name: 'sku' } }, ['a', 5]],
      ['SQL', { update: { qty: sql`items.qty + excluded.qty * ${10}`, name: sql`'$1?'` } }, ['$1?', 25]],
      ['a condition that holds', { update: 'all', condition: sql`excluded.qty < items.qty + ${0}` }, ['new', 2]],
      ['a condition that fails', { update: 'all', condition: sql`excluded.qty > items.qty` }, ['old', 5]],
      ['nothing', {}, ['old', 5]],
    ])('updates with %s', async (_name, conflict, expected) => {
      await seed();
      const rows = [
        { sku: 'a', name: 'new', qty: 2 },
        { sku: 'b', name: 'new', qty: 3 },
      ];
      const { inserted, returned } = await bulkInsert(db, 'items', rows, {
        onConflict: { target: 'sku', ...conflict },
        returning: 'sku',
      });
      expect(await items()).toEqual([
        ['a', ...expected],
        ['b', 'new', 3],
      ]);
      const written = `${expected}` === 'old,5' ? ['b'] : ['a', 'b'];
      expect([inserted, returned.map(({ sku }) => sku)]).toEqual([written.length, written]);
    });

    it('takes the same key twice in a batch in turn, and leaves what a row lacks', async () => {
      await seed();
      await bulkInsert(
        db,
        'items',
        [
          { sku: 'a', qty: 1 },
          { sku: 'b', name: 'first' },
          { sku: 'b', qty: 2 },
          { sku: 'a', qty: 3 },
        ],
        { onConflict: { target: 'sku', update: 'all' } },
      );
      expect(await items()).toEqual([
        ['a', 'old', 3],
        ['b', 'first', 2],
      ]);
      const adds = { target: 'sku', update: { qty: sql`items.qty + excluded.qty` } };
      expect(
        (
          await bulkInsert(
            db,
            'items',
            range(8, () => ({ sku: 'c', qty: 1 })),
            { onConflict: adds },
          )
        ).inserted,
      ).toBe(8);
      await bulkInsert(
        db,
        'items',
        [
          { id: 90, sku: 'd' },
          { id: '090', sku: 'e' },
        ],
        { onConflict: { update: 'all' } },
      );
      expect((await items()).slice(2)).toEqual([
        ['c', 'unnamed', 8],
        ['e', 'unnamed', 7],
      ]);
    });

    it('updates no row for a clash on another key than the target', async () => {
      await seed();
      const error = await rejection(
        bulkInsert(db, 'items', [{ id: 1, sku: 'b', qty: 0 }], { onConflict: { target: 'sku', update: 'all' } }),
      );
      expect([error.code, await items()]).toEqual(['refused', [['a', 'old', 5]]]);
      expect((await rejection(bulkInsert(db, 'items', [], { onConflict: { target: 'name' } }))).message).toContain(
        'no unique key on "name"',
      );
    });

    it('takes a named constraint, or says that it cannot', async () => {
      await create('pairs', 'a integer, b integer, n integer, constraint one_pair unique (a, b)');
      const upsert = bulkInsert(
        db,
        'pairs',
        [
          { a: 1, b: 2, n: 1 },
          { a: 1, b: 2, n: 2 },
        ],
        { onConflict: { constraint: 'one_pair', update: ['n'] } },
      );
      if (kind === 'sqlite')
        expect(await rejection(upsert)).toMatchObject({
          code: 'not-supported',
          message: expect.stringContaining('target'),
        });
      else expect(await upsert.then(() => select('n from pairs'))).toEqual([[2]]);
    });

    it('takes a partial index, or says that it cannot', async () => {
      await create('users', 'id ID, email varchar(20), live integer, n integer');
      if (kind !== 'mariadb') await run('create unique index live_email on users (email) where live = 1');
      const rows = [0, 1, 0, 1].map((live, n) => ({ email: 'a', live, n }));
      const upsert = bulkInsert(db, 'users', rows, {
        onConflict: { target: 'email', where: sql`live = 1`, update: 'all' },
        returning: 'n',
      });
      if (kind === 'mariadb') expect((await rejection(upsert)).code).toBe('not-supported');
      else
        expect([(await upsert).returned.map(({ n }) => n), await select('n from users order by n')]).toEqual([
          [0, 3, 2, 3],
          [[0], [2], [3]],
        ]);
    });
  });

  describe('children', () => {
    const family = (n) => ({
      name: `p${n}`,
      pets: range(n % 3, (i) => ({ owner: `p${n}`, toys: [{ owner: `p${n}`, size: i }] })),
    });
    const children = { pets: { foreignKey: 'person_id', children: { toys: { foreignKey: 'pet_id' } } } };
    const createAll = async (id = 'ID', reference = 'integer') => {
      await create('people', `id ${id}, name varchar(20) unique`);
      await create('pets', `id ID, person_id ${reference} not null references people (id), owner varchar(20)`);
      await create(
        'toys',
        'pet_id integer not null references pets (id), owner varchar(20), size integer check (size < 5)',
      );
    };
    const wellPlaced = () =>
      count(
        'people join pets on person_id = people.id and pets.owner = name join toys on pet_id = pets.id and toys.owner = name',
      );

    it.each([
      ['counted', 'ID', 'integer'],
      ['random', 'UUID', kind === 'postgres' ? 'uuid' : 'char(36)'],
    ])('go under the right parent with %s ids, in whatever order those come back', async (_name, id, reference) => {
      await createAll(id, reference);
      const people = range(300, (n) => (id === 'ID' && n % 50 === 7 ? { ...family(n), id: 9000 - n } : family(n)));
      const { inserted, statements, returned } = await bulkInsert(reversing(db), 'people', people, {
        children,
        returning: ['name'],
      });
      expect([inserted, await count('toys'), await wellPlaced()]).toEqual([300, 300, 300]);
      expect(returned).toEqual(people.map(({ name }) => ({ name })));
      expect(statements).toBeLessThan(5);
    });

    it('fail with their parent', async () => {
      await createAll();
      const bad = { name: 'bad', pets: [{ toys: [{ size: 9 }] }] };
      const { failed } = await bulkInsert(db, 'people', [family(1), bad, family(2)], { children, onBadRow: 'skip' });
      expect([
        failed.map(({ record }) => record),
        await count('people'),
        await count('pets'),
        await wellPlaced(),
      ]).toEqual([[2], 2, 3, 3]);
    });

    it.each([
      ['ignore', 3],
      [{ target: 'name', update: 'all' }, 7],
    ])('follow their parent under onConflict %j', async (onConflict, toys) => {
      await createAll();
      await bulkInsert(db, 'people', [family(2)], { children });
      await bulkInsert(reversing(db), 'people', [family(4), family(2), { pets: [] }, family(2)], {
        children,
        onConflict,
      });
      expect([await count('people'), await count('toys'), await wellPlaced()]).toEqual([3, toys, toys]);
    });

    it('are told apart where the database takes two spellings of a key for one', async () => {
      await create('people', 'id ID, name varchar(20) unique, day date unique, n integer unique');
      await create('pets', 'person_id integer, owner varchar(20), age integer');
      await bulkInsert(db, 'people', [{ name: 'taken' }]);
      const options = { children: { pets: { foreignKey: 'person_id' } }, onConflict: 'ignore', onBadRow: 'skip' };
      const person = (name, n, day) => ({ name, n, day, pets: [{ owner: name }] });
      const rows = [
        person('taken', '7', '2031-04-05'),
        person('free', '07', '2031-4-5'),
        { pets: [{}, { age: new Map() }] },
      ];
      expect((await bulkInsert(db, 'people', rows, options)).failed).toMatchObject([{ key: 'pets[1].age' }]);
      expect(await select('name, owner from pets join people on id = person_id')).toEqual([['free', 'free']]);
    });

    it('keep ids that no double holds', async () => {
      await create('people', 'id bigint primary key, name varchar(20) unique');
      await create('pets', 'person_id bigint');
      await bulkInsert(db, 'people', [{ id: 2n ** 60n + 1n, name: 'a' }]);
      const options = {
        onConflict: { target: 'name', update: { name: 'name' } },
        children: { pets: { foreignKey: 'person_id' } },
      };
      await bulkInsert(db, 'people', [{ id: 5, name: 'a', pets: [{}] }], options);
      expect(await count('pets where person_id = 1152921504606846977')).toBe(1);
    });
  });
}

/** The same database, but the rows that an insert or a look-up gives come back in reverse. */
function reversing(db) {
  return intercepting(db, async (text, execute) => {
    const result = await execute();
    return /returning|rowmill_place/.test(text) ? { ...result, rows: result.rows.toReversed() } : result;
  });
}
