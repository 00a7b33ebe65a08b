import { chmodSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { sql } from 'kysely';
import { expect, inject, it, onTestFinished } from 'vitest';
import { presets, read } from '../../src';
import { fromFile, writeFile } from '../../src/node';
import { connect } from '../import/databases.mjs';

const AWKWARD = [
  ...['\\N', 'N', 'NULL', '', ' padded ', 'a\tb', 'a\nb', 'a\rb', 'a\r\nb', 'ends\r', '\\', 'ends\\', '\\\\n', '\\.'],
  ...['"quoted"', "it's", '=1+1', '-4', '# note', 'é東🌲', '\b\f\v\x1a\x01', '\\012', '\ufeffmarked', 'sep=;', null],
];

const SERVERS = {
  postgres: {
    preset: presets.postgresText,
    texts: AWKWARD,
    folderOf: (address) => address,
    dump: (path) => `copy (select * from dumped order by id) to '${path}'`,
    load: (path) => `copy dumped from '${path}'`,
  },
  mariadb: {
    preset: presets.mysqlText,
    texts: [...AWKWARD, '\0', '\x0012'],
    folderOf: dirname,
    dump: (path) => `select * from dumped order by id into outfile '${path}'`,
    load: (path) => `load data infile '${path}' into table dumped character set utf8mb4`,
  },
};

it.each(Object.keys(SERVERS))('reads what %s dumps, and writes what it loads', async (kind) => {
  const { preset, texts, folderOf, dump, load } = SERVERS[kind];
  const address = inject(kind);
  const db = connect({ kind, address });
  const run = (statement) => sql.raw(statement).execute(db);
  onTestFinished(async () => {
    await run('drop table dumped');
    await db.destroy();
  });
  const rows = texts.map((text, id) => ({ id, first: text, last: text }));
  await run('create table dumped (id integer, first text, last text)');
  await db.insertInto('dumped').values(rows).execute();

  const [theirs, ours] = ['theirs.txt', 'ours.txt'].map((name) => join(folderOf(address), name));
  await run(dump(theirs));
  const options = { ...preset, header: ['id', 'first', 'last'], converters: { id: 'integer' } };
  const reader = read(fromFile(theirs), options);
  expect([await reader.toArray(), reader.report.warnings]).toEqual([rows, []]);

  await run('delete from dumped');
  await writeFile(ours, rows, preset);
  chmodSync(ours, 0o644);
  await run(load(ours));
  expect(await db.selectFrom('dumped').selectAll().orderBy('id').execute()).toEqual(rows);
});
