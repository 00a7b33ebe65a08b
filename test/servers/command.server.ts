import { spawnSync } from 'node:child_process';
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, inject, it, onTestFinished } from 'vitest';
import { lines, scratchFolder } from '../helpers';
import { connect } from '../import/databases.mjs';
import { ownDatabase } from './own-database';

const URLS = {
  postgres: (user) => `postgres://${user ?? 'postgres'}@/postgres?host=${inject('postgres')}`,
  mariadb: (user) => `mysql://${user ?? 'root'}@localhost/imports?socketPath=${inject('mariadb')}`,
};

it.each(Object.keys(URLS))('the command makes and fills a table in %s, and shows no password', async (kind) => {
  const cwd = scratchFolder();
  symlinkSync(resolve('test/servers/node_modules'), join(cwd, 'node_modules'));
  writeFileSync(join(cwd, 'shipped.csv'), `id,price\n${lines(1500, (n) => (n === 700 ? n : `${n},${n}.25`))}`);
  const db = connect({ kind, address: inject(kind) });
  onTestFinished(() =>
    db.schema
      .dropTable('shipped')
      .execute()
      .finally(() => db.destroy()),
  );
  const rowmill = (url) =>
    spawnSync(process.execPath, [resolve('dist/cli.js'), 'import', 'shipped.csv', '--identifier', 'id', '--db', url], {
      cwd,
      encoding: 'utf8',
    });

  expect(rowmill(URLS[kind]())).toMatchObject({ status: 1, stdout: expect.stringContaining('1499 created, 1 failed') });
  expect(rowmill(URLS[kind]()).stdout).toContain('1499 updated, 1 failed');
  expect(await db.selectFrom('shipped').select('price').where('id', '=', 1499).execute()).toEqual([
    { price: expect.stringMatching(/^1499\.250*$/) },
  ]);
  expect(readFileSync(join(cwd, 'shipped.rejects.csv'), 'utf8')).toMatch(/,700\n$/);
  const { status, stderr } = rowmill(URLS[kind]('nobody:secret'));
  expect([status, /nobody/.test(stderr), /secret/.test(stderr)]).toEqual([2, true, false]);
});

it("the command goes by a URL's ?schema=, as Prisma writes it", async () => {
  const db = connect(await ownDatabase('postgres', 'with_schema'));
  onTestFinished(() => db.destroy());
  await db.schema.createSchema('app').execute();
  const url = `postgres://postgres@/with_schema?host=${inject('postgres')}&schema=app`;
  const args = [resolve('dist/cli.js'), 'import', '-', '--table', 'items', '--db', url];
  expect(spawnSync(process.execPath, args, { cwd: 'test/servers', input: 'sku\nrope\n' }).status).toBe(0);
  expect(await db.selectFrom('app.items').selectAll().execute()).toEqual([{ sku: 'rope' }]);
});
