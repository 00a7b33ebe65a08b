import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { stringify } from '../../src';
import { bulkInsert, importCsv } from '../../src/import';
import { col, schema } from '../../src/schema';
import { lines } from '../helpers';
import { range, rejection } from './context';

const USERS =
  "id ID, org integer, email varchar(30) not null, name varchar(20) default 'anon', age integer check (age >= 0), unique (org, email)";
const NONE = { created: 0, updated: 0, skipped: 0, failed: 0 };

export function importCsvSuite({ db, kind, log, run, create, select, count }) {
  const users = () => select('email, name, age from users order by email, id');
  const load = (text, options) => importCsv(db, text, { table: 'users', ...options });
  const seed = async () => {
    await create('users', USERS);
    await bulkInsert(db, 'users', [
      { org: 1, email: 'a', name: 'Ila', age: 30 },
      { org: 1, email: 'b', name: 'Oru', age: 40 },
    ]);
    log.length = 0;
  };
  const SEEDED = [
    ['a', 'Ila', 30],
    ['b', 'Oru', 40],
  ];

  describe('importCsv', () => {
    it('creates, updates and counts, and tells where the bad rows are', async () => {
      await seed();
      const text = 'E-mail;Age\na;31\n"c\nd";-1\ne\nf;\nb;41\ng;5\n';
      const { badRows, ...result } = await load(text, { identifier: 'email' });
      expect(result).toEqual({
        status: 'done',
        message: 'Import completed: 2 created, 2 updated, 2 failed',
        created: 2,
        updated: 2,
        skipped: 0,
        failed: 2,
      });
      expect(badRows).toMatchObject([
        {
          code: 'refused',
          line: 3,
          endLine: 4,
          record: 2,
          raw: '"c\nd";-1',
          message: expect.stringMatching(/^Line 3: the database refused the row: /),
        },
        { code: 'too-few-cells', line: 5, record: 3 },
      ]);
      expect(await users()).toEqual([
        ['a', 'Ila', 31],
        ['b', 'Oru', 41],
        ['f', 'anon', null],
        ['g', 'anon', 5],
      ]);
    });

    it.each([
      ['skip', { skipped: 1 }, ['a', 'Ila', 30]],
      ['update', { updated: 1 }, ['a', 'Ila', 1]],
      ['replace', { updated: 1 }, ['a', 'anon', 1]],
    ])('does %s to a row that exists, which keeps its id', async (existing, counts, row) => {
      await seed();
      expect(await load('email,age\na,1\n', { identifier: 'email', existing })).toMatchObject({ ...NONE, ...counts });
      expect(await select('email, name, age from users where id = 1')).toEqual([row]);
    });

    it.each(['update', 'replace'])('never gives a stored row another id under %s', async (existing) => {
      await seed();
      await load('id,email,age\n50,a,1\n', { identifier: 'email', existing });
      expect(await select("id, age from users where email = 'a'")).toEqual([[1, 1]]);
    });

    it.each([
      ['ID', '1'],
      ['UUID', '00000000-0000-4000-8000-000000000001'],
    ])('creates rows with a blank %s beside one that brings its own', async (type, id) => {
      await create('users', `id ${type}, email varchar(9)`);
      expect(await load(`id,email\n,a\n,b\n${id},c\n`, { identifier: 'id' })).toMatchObject({
        created: 3,
        updated: 0,
      });
      expect(await select(`email from users where id = '${id}'`)).toEqual([['c']]);
    });

    it('creates no row twice for two spellings of a key that has no unique index', async () => {
      await create('users', `id ID, n integer, email varchar(9) ${kind === 'sqlite' ? 'collate nocase' : ''}`);
      expect(await load('n\n7\n07\n', { identifier: 'n' })).toMatchObject({ created: 1, updated: 1 });
      expect(await load('email\nIla\nila\n', { identifier: 'email' })).toMatchObject({
        created: kind === 'postgres' ? 2 : 1,
      });
    });

    it('does not let a point that may group thousands pass for a decimal one', async () => {
      await create('users', 'email varchar(9), credit decimal(9, 3)');
      const text = 'email;credit\na;1.250\nb;12,5\n';
      expect((await load(text)).badRows.map(({ key }) => key)).toEqual(['credit', 'credit']);
      await load(text, { infer: true });
      expect((await select('credit from users order by email')).flat().map(Number)).toEqual([1250, 12.5]);
    });

    it('refuses a file with a column that the database computes', async () => {
      await create('users', 'age integer, months integer generated always as (age * 12) stored');
      expect(await load('age,months\n1,12\n')).toMatchObject({
        status: 'invalid-header',
        message: expect.stringContaining('computes'),
      });
    });

    it.runIf(kind === 'sqlite')('does not count rows that the table drops', async () => {
      await create('users', 'email text unique on conflict ignore');
      expect(await load('email\na\na\n')).toMatchObject({ created: 1, skipped: 1 });
    });

    it('reports no success when a query of a callback has ended the transaction', async () => {
      await seed();
      const fail = ({ db: inner }) => inner.selectFrom('nobody').selectAll().execute();
      for (const hooks of [
        { beforeSave: ({ email }, context) => email === 'c' || fail(context) },
        { afterSave: (_row, context) => fail(context).catch(() => {}) },
      ]) {
        const outcome = await load('email\nc\nd\n', hooks).then(
          ({ status }) => status,
          ({ code }) => code,
        );
        expect(outcome).toBe(kind !== 'postgres' ? 'done' : hooks.beforeSave ? '42P01' : '25P02');
      }
    });

    it('sets values on every row, and finds only rows that have them', async () => {
      await seed();
      for (const org of [2, null]) {
        const options = { identifier: 'email', values: { org } };
        expect(await load('org,email,age\n1,a,1\n', options)).toMatchObject({ created: 1 });
        expect(await load('org,email,age\n1,a,2\n', options)).toMatchObject({ updated: 1 });
      }
      expect(await select("org, age from users where email = 'a' order by id")).toEqual([
        [1, 30],
        [2, 2],
        [null, 2],
      ]);
      expect((await load('email,age\na,3\n', { identifier: 'email' })).badRows[0].message).toContain(
        'more than one row of the table has its "email"',
      );
      expect((await rejection(load('email\na\n', { values: { org: undefined } }))).code).toBe('invalid-option');
    });

    it('finds rows by several keys, by those that a function chooses, and by none where they are empty', async () => {
      await seed();
      expect(await load('org,email,age\n1,a,1\n2,a,2\n', { identifier: ['org', 'email'] })).toMatchObject({
        created: 1,
        updated: 1,
      });
      const identifier = (row) => (row.id ? 'id' : ['org', 'email']);
      expect(await load('id,org,email\n2,1,z\n,1,z\n,1,y\n', { identifier })).toMatchObject({ created: 1, updated: 2 });
      expect(await load('id,email\n,p\n,q\n1,r\n', { identifier: 'id' })).toMatchObject({ created: 2, updated: 1 });
    });

    it('looks up once for each batch, however often a key is repeated', async () => {
      await seed();
      const progress = [];
      const text = `email,age\na,1\n${lines(2999, (n) => `u${n},${n}`)}`;
      await load(text, { identifier: 'email', batchSize: 1000, onProgress: (each) => progress.push(each) });
      expect(log.filter((query) => /^select.*rowmill_place/.test(query))).toHaveLength(3);
      expect(progress.at(-1)).toEqual({
        ...NONE,
        created: 2999,
        updated: 1,
        bytes: text.length,
        totalBytes: text.length,
      });
      log.length = 0;
      expect(await load(`email,age\n${lines(900, (n) => `same${n % 2},${n}`)}`, { identifier: 'email' })).toMatchObject(
        { created: 2, updated: 898 },
      );
      expect(log.length).toBeLessThan(25);
      expect(await select("age from users where email like 'same%' order by age")).toEqual([[898], [899]]);
    });

    it('gives what taking the rows one at a time gives', async () => {
      await create('users', USERS);
      const cell = (...values) => fc.constantFrom(null, ...values);
      const row = fc.record({ email: fc.constantFrom(...'abcde'), name: cell('p', 'q'), age: cell(-1, 1, 2, 3) });
      // Beyond that, repeats are merged before the database sees them.
      const repeatsRarely = (all) => all.every(({ email }) => all.filter((each) => each.email === email).length < 5);
      const outcome = async (rows, batchSize, existing) => {
        await run('delete from users');
        const options = { identifier: 'email', dropCells: 'empty', existing, batchSize };
        const { badRows, ...counts } = await load(stringify(rows), options);
        return [counts, badRows.map(({ line }) => line), await users()];
      };
      const rows = fc.array(row, { minLength: 1, maxLength: 10 }).filter(repeatsRarely);
      await fc.assert(
        fc.asyncProperty(rows, fc.constantFrom('update', 'skip', 'replace'), async (all, existing) => {
          expect(await outcome(all, 100, existing)).toEqual(await outcome(all, 1, existing));
        }),
        { numRuns: 60 },
      );
    });

    it('lets the database say which keys are equal', async () => {
      const collation = {
        sqlite: 'collate nocase',
        mariadb: 'character set latin1 collate latin1_german1_ci',
        postgres: '',
      }[kind];
      await create('users', `id ID, email varchar(9) ${collation} unique, age integer`);
      const result = await load('email,age\nä,0\nab,1\nAB,2\n', { identifier: 'email' });
      expect(result).toMatchObject(kind === 'postgres' ? { created: 3 } : { created: 2, updated: 1 });
      expect(await load('id,age\n01,5\n', { identifier: 'id', infer: false })).toMatchObject({ failed: 0 });
    });

    it.each([
      [{ onBadRow: 'abort' }, 1, /^Import aborted, and nothing was saved\. Line 4: the database refused/],
      [{ maxBadRows: 1 }, 2, /^Import aborted after 2 bad rows, and nothing was saved\. Line 5 has 1 cell/],
    ])('leaves the database as it was under %j', async (options, failed, message) => {
      await seed();
      for (const batchSize of [1, 100]) {
        const result = await load('email,age\na,1\nc,2\nd,-1\ne\nf,-1\n', {
          identifier: 'email',
          batchSize,
          ...options,
        });
        expect(result).toMatchObject({ ...NONE, status: 'aborted', failed, message });
        expect([result.badRows.length, await users()]).toEqual([failed, SEEDED]);
      }
    });

    it('calls afterSave for a table that has no primary key', async () => {
      await create('users', 'email varchar(9), age integer');
      const calls = [];
      const afterSave = ({ email }, { id, action }) => calls.push([email, id, action]);
      await load('email,age\na,1\n', { afterSave });
      await load('email,age\na,2\nb,2\n', { afterSave, identifier: 'email' });
      expect(calls).toEqual([
        ['a', undefined, 'created'],
        ['a', undefined, 'updated'],
        ['b', undefined, 'created'],
      ]);
    });

    it.each(['update', 'replace'])('fills timestamps, and keeps the first under %s', async (existing) => {
      await create('users', 'email varchar(9), created_at WALL not null, updated_at WALL not null');
      await load('email,created_at\na,2020-01-02 03:04:05\n', { timestamps: true });
      await run("update users set updated_at = '2020-01-02 03:04:05'");
      await load('email\na\nb\n', { timestamps: true, identifier: 'email', existing });
      expect([
        await count("users where created_at > '2021-01-01'"),
        await count("users where updated_at > '2021-01-01'"),
      ]).toEqual([1, 2]);
    });

    it('blames just the right rows among many, in the order of the file', async () => {
      await seed();
      const isBad = (n) => n % 97 === 5 || n === 1000 || n === 1001;
      // The row that repeats a refused one is good, and the one that repeats a good one is not.
      const line = (n) => `2,u${n === 300 ? 5 : n === 1000 ? 299 : n},${isBad(n) && n !== 1000 ? -1 : n}`;
      const { created, badRows } = await load(`org,email,age\n${lines(2500, line)}`);
      const expected = range(2500, (n) => n).filter(isBad);
      expect(badRows.map(({ line }) => line - 2)).toEqual(expected);
      expect([created, await count('users where org = 2')]).toEqual([2500 - expected.length, 2500 - expected.length]);
    });

    it('counts in a dry run, and saves nothing', async () => {
      await seed();
      const afterSave = () => expect.unreachable();
      const result = await load('email,age\na,1\nc,2\nc,3\nd,-1\n', {
        identifier: 'email',
        dryRun: true,
        batchSize: 2,
        afterSave,
      });
      expect([result.message, await users()]).toEqual(['Dry run completed: 1 created, 2 updated, 1 failed', SEEDED]);
    });

    it.each([
      ['email,shoe,hat\nc,1,2\n', {}, 'invalid-header', 'no column "shoe", "hat"'],
      ['email,shoe\n', {}, 'invalid-header', '"shoe"'],
      ['name,age\nc,1\n', {}, 'invalid-header', 'required column "email"'],
      ['name,age\nc,1\n', { identifier: 'id' }, 'invalid-header', 'required column "id"'],
      ['email,age\nc,1\n', { required: ['name'] }, 'invalid-header', 'required column "name"'],
      ['email,E-Mail\nc,d\n', {}, 'invalid-header', 'Both "email" and "E-Mail"'],
      ['email,shoe\nc,1\n', { beforeSave() {} }, 'invalid-header', '"shoe"'],
      ['email\nc\n', { identifier: 'id', beforeSave() {} }, 'invalid-header', 'required column "id"'],
      ['', {}, 'invalid-file', 'empty'],
      ['%PDF-1.7\n', {}, 'invalid-file', 'PDF'],
      ['"email,age\nc,1\n', { skipLines: 0 }, 'invalid-file', 'quote'],
    ])('refuses %j under %j before it writes', async (text, options, status, words) => {
      await seed();
      expect(await load(Buffer.from(text), options)).toMatchObject({
        ...NONE,
        status,
        message: expect.stringContaining(words),
      });
      expect(log.filter((query) => /^(?:insert|update)/.test(query))).toEqual([]);
    });

    it('rejects for what is not the fault of the file', async () => {
      await seed();
      for (const options of [
        { table: 'nobody' },
        { identifier: 'shoe' },
        { existing: 'skip' },
        { header: false },
        { concurrency: 2 },
      ])
        expect((await rejection(load('email\nc\n', options))).code).toBe('invalid-option');
      const failure = await rejection(
        load('email\nc\n', { afterSave: (_row, { db: inner }) => bulkInsert(inner, 'users', [{ shoe: 1 }]) }),
      );
      expect([failure.code, await users()]).toEqual(['unknown-column', SEEDED]);
      expect((await load('email\n')).message).toBe('Import completed: the file has no rows');
    });

    it('lets callbacks change, skip and refuse rows, and write beside them', async () => {
      await seed();
      await create('notes', 'user_id integer, note varchar(30)');
      const result = await load('who\nA\nskip\nthrow\nC\n', {
        identifier: 'email',
        async beforeSave({ who }, { line }) {
          if (who === 'throw') throw new Error('not this one');
          return who !== 'skip' && { email: who.toLowerCase(), age: line };
        },
        afterSave: (row, { id, action, line, db: inner }) =>
          bulkInsert(inner, 'notes', [{ user_id: id, note: `${row.email} ${action} ${line}` }]),
      });
      expect(result).toMatchObject({
        created: 1,
        updated: 1,
        skipped: 1,
        badRows: [{ line: 4, message: expect.stringContaining('not this one') }],
      });
      expect(await select('email, age, note from users join notes on user_id = id order by id')).toEqual([
        ['a', 2, 'a updated 2'],
        ['c', 5, 'c created 5'],
      ]);
    });

    it('reads under a schema, and does not wipe a column that the file lacks', async () => {
      await seed();
      const declared = schema({
        email: col.string({ from: 'Mail', required: true }),
        name: col.string({ default: 'new' }),
        age: col.integer(),
        org: col.integer(),
      });
      const result = await load('Members\n\nMail,Org,Shoe\na,1,9\nc,x,9\nd,2,9\n', {
        schema: declared,
        identifier: 'email',
        onWarning() {},
      });
      expect(result).toMatchObject({ created: 1, updated: 1, badRows: [{ line: 5, issues: [{ key: 'org' }] }] });
      expect(await users()).toEqual([...SEEDED, ['d', 'new', null]]);
    });

    it('knows the lines under a Standard Schema, and keeps cell text out if told to', async () => {
      await seed();
      const declared = z.object({ email: z.string(), age: z.coerce.number() });
      const { badRows } = await load('email,age,shoe\nc,1,2\n\nsecret,-1,2\n', { schema: declared, keepRaw: false });
      expect(badRows).toEqual([
        {
          code: 'refused',
          line: 4,
          endLine: 4,
          record: 2,
          message: 'Line 4: the database refused the row.',
          reason: 'The database refused the row.',
        },
      ]);
    });

    it('hands bad rows to a function, or only counts them', async () => {
      await seed();
      const seen = [];
      const text = 'email,age\nc,-1\nd\n';
      expect(await load(text, { onBadRow: async ({ line }) => seen.push(line) })).toMatchObject({
        failed: 2,
        badRows: [],
      });
      expect([seen, await load(text, { onBadRow: 'skip' })]).toMatchObject([[2, 3], { failed: 2, badRows: [] }]);
    });

    it('takes everything back on a signal, also in a batch that a bad row has set off', async () => {
      await seed();
      const stop = new AbortController();
      const afterSave = async (row, { db: inner }) => {
        stop.abort('enough');
        await new Promise((resolve) => setTimeout(resolve, 10));
        await inner
          .insertInto('users')
          .values({ email: `${row.email}2` })
          .execute();
      };
      expect(await rejection(load('email,age\nc,1\nd\ne,1\n', { batchSize: 2, signal: stop.signal, afterSave }))).toBe(
        'enough',
      );
      expect(await count('users')).toBe(2);
    });
  });
}
