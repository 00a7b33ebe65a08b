import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import Sqlite from 'better-sqlite3';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../helpers';

/** A folder with these files, and the command to run in it. */
function folderWith(files, cli = resolve('dist/cli.js')) {
  const cwd = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  return {
    cwd,
    files: () => readdirSync(cwd).sort(),
    text: (name) => readFileSync(join(cwd, name), 'utf8'),
    rowmill(args, { input, ...variables } = {}) {
      const env = { NODE_NO_WARNINGS: '1', ...variables };
      const { status, stdout, stderr } = spawnSync(process.execPath, [cli, ...args.split(' ')], {
        cwd,
        env,
        input,
        encoding: 'utf8',
      });
      return { status, stdout, stderr };
    },
    query(text) {
      const database = new Sqlite(join(cwd, 'shop.db'));
      const statement = database.prepare(text);
      const rows = statement.reader ? statement.raw().all() : statement.run();
      database.close();
      return rows;
    },
  };
}

describe('import', () => {
  it('makes the table, and gives the rejected rows back as a file to mend and send again', () => {
    const orders =
      'Orders of April\n\nid;zip;"a""; drop table x"\n1;04100;ok\n2;=1+1\n3;80331;ok\n4;10115;ok\n5;20095;Köln;more\n';
    const { cwd, rowmill, query, files, text } = folderWith({ 'orders.csv': Buffer.from(orders, 'latin1') });
    const command = (file) => rowmill(`import ${file} --db shop.db --identifier id --skip-lines 2 --encoding latin1`);
    expect(command('orders.csv')).toEqual({
      status: 1,
      stdout: expect.stringMatching(
        /^Made the table "orders":\n {2}id +integer\n {2}zip +text\n.*\nImport completed: 3 created, 2 failed\.\nWrote 2 rejected rows to orders\.rejects\.csv/,
      ),
      stderr: expect.stringContaining('rejected: Line 5'),
    });
    expect(text('orders.rejects.csv')).toMatch(
      /^\ufeffrowmill_reason;id;zip;"a""; drop table x"\nLine 5: .*;2;"?'=1\+1"?\nLine 8: .*;5;20095;Köln;more\n$/,
    );

    writeFileSync(join(cwd, 'orders.rejects.csv'), text('orders.rejects.csv').replace(/(1\+1"?)\n/, '$1;ok\n'));
    expect(command('orders.rejects.csv').stdout).toContain('1 created, 1 failed');
    writeFileSync(join(cwd, 'orders.rejects-2.csv'), text('orders.rejects-2.csv').replace(';more', ''));
    expect(command('orders.rejects-2.csv')).toEqual({
      status: 0,
      stdout: 'Import completed: 1 created.\n',
      stderr: '',
    });
    expect(query('select * from orders where id in (1, 2, 5) order by id')).toEqual([
      [1, '04100', 'ok'],
      [2, '=1+1', 'ok'],
      [5, '20095', 'Köln'],
    ]);
    expect(files()).toEqual(['orders.csv', 'orders.rejects-2.csv', 'orders.rejects.csv', 'shop.db']);
  });

  it('reads standard input into a table that exists, by DATABASE_URL', () => {
    const { rowmill, query, text } = folderWith({});
    query('create table "007" (sku text, qty integer check (qty >= 0))');
    const { stdout } = rowmill('import - --table 007 --rejects bad.csv --no-create', {
      input: 'SKU,Qty\na,1\nb,-1\n',
      DATABASE_URL: 'file:./shop.db',
    });
    expect([stdout, query('select * from "007"')]).toEqual([
      expect.stringContaining('1 created, 1 failed'),
      [['a', 1]],
    ]);
    expect(text('bad.csv')).toMatch(/\nLine 3: the database refused the row: CHECK .*,b,-1\n$/);
  });

  it('does not let rejected rows forget their decimal mark', () => {
    const { cwd, rowmill, query, text } = folderWith({ 'f.csv': 'p,q\n"2,5",1\n"1.000,5",1\n1.250,-1\n' });
    query('create table f (p real, q integer check (q > 0))');
    expect(rowmill('import f.csv --db shop.db --infer').stdout).toContain("--decimal ','");
    writeFileSync(join(cwd, 'f.rejects.csv'), text('f.rejects.csv').replace(';-1', ';7'));
    expect(rowmill('import f.rejects.csv --db shop.db --infer --dry-run').stdout).toContain('completed: 1 failed');
    rowmill('import f.rejects.csv --db shop.db --infer --decimal ,');
    expect(query('select p from f where q = 7')).toEqual([[1250]]);
  });

  it('does not let the start of an oversize row pass for all of it', () => {
    const { rowmill, query, text } = folderWith({ 'a.csv': `x,y\n1,a\n2,${'b'.repeat(9000)}\n3,c\n` });
    rowmill('import a.csv --db shop.db --max-field-size 5000');
    expect(text('a.rejects.csv')).toMatch(/\n"?Line 3: .*Copy the row from the first file\."?\n$/);
    expect(rowmill('import a.rejects.csv --db shop.db').stdout).toContain('completed: 1 failed');
    expect(query('select x from a')).toEqual([[1], [3]]);
  });

  it('keeps nothing if the rejected rows cannot be kept', () => {
    const { rowmill, query } = folderWith({ 'a.csv': 'x,y\n1,2\n3\n4,5\n' });
    expect(rowmill('import a.csv --db shop.db --rejects nowhere/bad.csv').status).toBe(2);
    expect(query('select name from sqlite_master')).toEqual([]);
  });

  it.each([
    ['a.csv --db shop.db --dry-run', 1, 'Would make the table "a"'],
    ['a.csv', 2, 'needs --db or DATABASE_URL'],
    ['b.csv --db shop.db', 2, 'b.csv'],
    ['- --db shop.db', 2, 'needs --table'],
    ['a.csv --db shop.db --existing skip', 2, 'needs an identifier'],
    ['a.csv --db shop.db --rejects ./a.csv --dry-run', 2, 'would replace'],
    ['a.csv --db shop.db --rejects shop.db', 2, 'would replace'],
    ['a.csv --db oracle://ila:secret@host/shop', 2, 'postgres://'],
    ['a.csv --db shop.db --table postgres://ila:secret@host/shop', 2, 'Give a URL as --db'],
    ['a.csv --dbb=postgres://ila:secret@host/shop', 2, 'Did you mean --db?'],
    ['postgres://ila:secret@host/shop --db shop.db', 2, 'ila:***@host'],
  ])('leaves no file behind, and shows no password: %s', (args, code, words) => {
    const { rowmill, files } = folderWith({ 'a.csv': 'x,y\n1,2\n3\n4,5\n' });
    const { status, stdout, stderr } = rowmill(`import ${args}`);
    expect([status, stdout + stderr, files()]).toEqual([code, expect.stringContaining(words), ['a.csv']]);
    expect(stderr).not.toContain('secret');
  });

  it('names a missing package, and finds it in the working folder', () => {
    const installed = scratchFolder();
    for (const name of ['dist', 'package.json']) cpSync(name, join(installed, name), { recursive: true });
    const { cwd, rowmill } = folderWith({ 'a.csv': 'x,y\n1,2\n' }, join(installed, 'dist/cli.js'));
    expect(rowmill('import a.csv --db postgres:///shop')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('npm install pg\n'),
    });
    expect(rowmill('import a.csv --db mysql:///shop').stderr).toContain('npm install mysql2\n');
    if (!process.getBuiltinModule?.('node:sqlite')) {
      expect(rowmill('import a.csv --db shop.db').stderr).toContain('npm install better-sqlite3\n');
      mkdirSync(join(cwd, 'node_modules'));
      symlinkSync(resolve('node_modules/better-sqlite3'), join(cwd, 'node_modules/better-sqlite3'));
    }
    expect(rowmill('import a.csv --db shop.db')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('1 created'),
    });
  });
});

describe('import loses nothing', () => {
  it('when a deferred key fails while rejects are imported onto their own name', () => {
    const { rowmill, query, text, cwd } = folderWith({ 'kids.csv': 'id,parent\n1,404,extra\n' });
    query('create table parents (id integer primary key)');
    query('create table kids (id integer, parent integer references parents deferrable initially deferred)');
    rowmill('import kids.csv --db shop.db');
    const mended = text('kids.rejects.csv').replace(',extra', '').concat('why,2,404,extra\n');
    writeFileSync(join(cwd, 'kids.rejects.csv'), mended);
    const { status, stderr } = rowmill('import kids.rejects.csv --db shop.db --rejects kids.rejects.csv');
    expect([status, stderr]).toEqual([2, expect.stringContaining('FOREIGN KEY')]);
    expect(text('kids.rejects.csv')).toBe(mended);
  });

  it('when its advice for rejects is followed, also under --infer', () => {
    const { rowmill, query, text, cwd } = folderWith({ 'codes.csv': 'id,code\n1,A7\n2,1.50,extra\n3,B2\n4,C\n' });
    const flags = '--db shop.db --infer --rejects again.csv';
    const [, added] = /the same flags and (.*)\.$/m.exec(rowmill(`import codes.csv ${flags}`).stdout);
    writeFileSync(join(cwd, 'again.csv'), text('again.csv').replace(',extra', ''));
    expect(rowmill(`import again.csv ${flags}`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--table'),
    });
    expect(rowmill(`import again.csv ${flags} ${added}`).status).toBe(0);
    expect(query('select code from codes where id = 2')).toEqual([['1.50']]);
  });

  it('when numbers have a decimal comma', () => {
    const { rowmill, query } = folderWith({ 'prices.csv': 'item;price\nrope;12,50\nnail;0,25\n' });
    expect(rowmill('import prices.csv --db shop.db --dry-run').stderr).toContain("--decimal to ','");
    expect(rowmill('import prices.csv --db shop.db --decimal ,')).toMatchObject({ status: 0, stderr: '' });
    expect(query('select sum(price) from prices')).toEqual([[12.75]]);
  });

  it('and does not advise --table 1 for stacked tables', () => {
    const { rowmill } = folderWith({
      'two.csv': 'id,name\n1,rope\n2,nail\n3,tarp\n\nday,sold,lost\nMon,4,0\nTue,5,1\n',
    });
    const { stderr } = rowmill('import two.csv --db shop.db');
    expect(stderr).toContain('a file of its own');
    expect(stderr).not.toMatch(/(?<!convert )--table \d/);
  });
});
