// The manual's recipes for Drizzle and Knex, and imports that have no Kysely to load.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import knex from 'knex';
import { Kysely } from 'kysely';
import { KyselyKnexDialect, PGColdDialect } from 'kysely-knex';
import mysql from 'mysql2/promise';
import { expect, inject, it, onTestFinished } from 'vitest';
import { importCsv } from '../../src/import';
import { scratchFolder } from '../helpers';
import { ownDatabase } from './own-database';

const { address, database } = await ownDatabase('postgres', 'builders');
const url = `postgres://postgres@/${database}?host=${address}`;

/** A project that has a copy of the package and these others, and so no Kysely. */
function projectWith(...packages) {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, 'node_modules/@types'), { recursive: true });
  for (const name of ['dist', 'package.json'])
    cpSync(name, join(cwd, 'node_modules/rowmill', name), { recursive: true });
  for (const name of packages) symlinkSync(resolve('test/servers/node_modules', name), join(cwd, 'node_modules', name));
  const node = (...args) => spawnSync(process.execPath, args, { cwd, encoding: 'utf8', env: { DATABASE_URL: url } });
  return { node, write: (name, text) => writeFileSync(join(cwd, name), text) };
}

function knexOnPostgres() {
  const db = knex({ client: 'pg', connection: { host: address, user: 'postgres', database } });
  onTestFinished(() => db.destroy());
  return db;
}

it.each([
  ['Drizzle', 'drizzle-orm'],
  ['Knex', 'knex'],
])('the recipe for %s imports inside a transaction', async (title, name) => {
  const [, code] = new RegExp(`### ${title}\\n.*?\`\`\`mjs\\n(.*?)\`\`\``, 's').exec(
    readFileSync('docs/importing.md', 'utf8'),
  );
  const db = knexOnPostgres();
  await db.raw(
    "drop table if exists stock; create table stock (sku text, qty int); insert into stock values ('old', 1)",
  );
  const { node, write } = projectWith('pg', name);
  write('recipe.mjs', code);
  expect(node('recipe.mjs')).toMatchObject({ status: 0, stderr: '' });
  expect(await db('stock').select()).toEqual([{ sku: 'rope', qty: 4 }]);
});

it("an import is taken back with Knex's transaction", async () => {
  const db = knexOnPostgres();
  await db.raw('create table taken_back (n int)');
  const transaction = await db.transaction();
  await importCsv(await transaction.client.acquireConnection(), 'n\n1\n', { table: 'taken_back' });
  expect(await transaction('taken_back').select()).toEqual([{ n: 1 }]);
  await transaction.rollback();
  expect(await db('taken_back').select()).toEqual([]);
});

it('kysely-knex on PostgreSQL is refused, and not taken for SQLite', async () => {
  const db = new Kysely({
    dialect: new KyselyKnexDialect({ knex: knexOnPostgres(), kyselySubDialect: new PGColdDialect() }),
  });
  await expect(importCsv(db, 'n\n1\n', { table: 'any' })).rejects.toMatchObject({ code: 'not-supported' });
});

it('a strict TypeScript program imports with only pg installed', () => {
  const { node, write } = projectWith('pg', '@types/pg', '@types/node');
  const program = `
    import pg from 'pg';
    import { importCsv } from 'rowmill/import';
    const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL });
    await pool.query('create table typed (n int)');
    const { message } = await importCsv(pool, 'n\\n1\\n', {
      table: 'typed',
      async afterSave(_row, { db }) {
        const { rowCount } = await db.query('select n from typed');
        // @ts-expect-error
        db.selectFrom;
        console.log(rowCount);
      },
    });
    console.log(message);
    await pool.end();`;
  for (const name of ['main.mts', 'main.mjs']) write(name, program);
  const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--types', 'node'];
  expect(node(resolve('node_modules/typescript/bin/tsc'), ...flags, 'main.mts')).toMatchObject({
    status: 0,
    stdout: '',
  });
  expect(node('main.mjs').stdout).toBe('1\nImport completed: 1 created\n');
});

it("mysql2's promises serve too, and a transaction left open in a pool does not swallow the import", async () => {
  await ownDatabase('mariadb', 'promised');
  const options = { socketPath: inject('mariadb'), user: 'root', database: 'promised' };
  const [pool, other] = [mysql.createPool({ ...options, connectionLimit: 1 }), await mysql.createConnection(options)];
  onTestFinished(() => Promise.all([pool.end(), other.end()]));
  for (const statement of ['create table items (n int)', 'begin']) await pool.query(statement);
  const afterSave = (_row, { db }) => db.execute('update items set n = n + 1');
  await importCsv(pool, 'n\n1\n', { table: 'items', afterSave });
  await importCsv(other, 'n\n5\n', { table: 'items' });
  expect((await other.query('select n from items order by n'))[0]).toEqual([{ n: 2 }, { n: 5 }]);
});
