// Each contender empties a table of its own, which has a primary key, and fills it in one transaction.
import { createReadStream, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { startPostgres } from '../../test/servers/servers.mjs';
import { firstRows } from '../files.mjs';
import { entryPoint, library, nodeLibrary } from './peers.mjs';

const ROWS = 100_000;
const HAND_BATCH = 1000;

async function openTable({ path, numbers }) {
  const { default: pg } = await import('pg');
  const pool = new pg.Pool({ host: process.env.BENCH_POSTGRES, user: 'postgres', max: 1, idleTimeoutMillis: 0 });
  const table = `rows_${process.pid}`;
  const keys = readFileSync(path, 'latin1').split(/\r?\n/, 1)[0].split(',');
  const definitions = keys.map((key) => `"${key}" ${numbers.includes(key) ? 'double precision' : 'text'}`);
  await pool.query(`create table ${table} (row_id bigserial primary key, ${definitions})`);
  return { pool, table, keys, target: `${table} (${keys.map((key) => `"${key}"`)})` };
}

function contender(setUp) {
  return async (file) => {
    const opened = await openTable(file);
    const fill = await setUp(file, opened);
    return async () => {
      await opened.pool.query(`truncate ${opened.table} restart identity`);
      await fill();
      return opened;
    };
  };
}

/** csv-parse, and pg's own queries with this many rows in each. */
function byHand(batchSize) {
  return contender(async ({ path }, { pool, keys, target }) => {
    const { parse } = await import('csv-parse');
    const statementFor = (count) => {
      const rows = Array.from(
        { length: count },
        (_, row) => `(${keys.map((_key, i) => `$${row * keys.length + i + 1}`)})`,
      );
      return `insert into ${target} values ${rows}`;
    };
    const full = statementFor(batchSize);
    return async () => {
      const client = await pool.connect();
      await client.query('begin');
      let values = [];
      for await (const row of createReadStream(path).pipe(parse({ from_line: 2 }))) {
        for (const cell of row) values.push(cell === '' ? null : cell);
        if (values.length < batchSize * keys.length) continue;
        await client.query(full, values);
        values = [];
      }
      if (values.length > 0) await client.query(statementFor(values.length / keys.length), values);
      await client.query('commit');
      client.release();
    };
  });
}

export async function importer(pool) {
  const [{ Kysely, PostgresDialect }, { importCsv }, { fromFile }] = [
    await import('kysely'),
    await entryPoint('import'),
    await nodeLibrary(),
  ];
  const db = new Kysely({ dialect: new PostgresDialect({ pool }) });
  return (path, options) => importCsv(db, fromFile(path), options);
}

async function copy(path, pool, target) {
  const { from } = await import('pg-copy-streams');
  const client = await pool.connect();
  await pipeline(createReadStream(path), client.query(from(`copy ${target} from stdin (format csv, header)`)));
  client.release();
}

export const importing = {
  title: '100,000 rows of a file into PostgreSQL',
  unit: '1,000 rows/s',
  work: ROWS / 1000,
  files: ['zipcodes', 'birdstrikes', 'numeric', 'quoted'],
  pathOf: (name) => firstRows(name, ROWS),
  ratios: [
    ['rowmill', 'a statement a row'],
    ['rowmill', 'csv-parse + batches'],
    ['rowmill', 'COPY'],
  ],
  async start() {
    const { address, stop } = await startPostgres();
    process.env.BENCH_POSTGRES = address;
    return stop;
  },
  contenders: {
    rowmill: contender(async ({ path }, { pool, table }) => {
      const load = await importer(pool);
      return () => load(path, { table });
    }),
    'a statement a row': byHand(1),
    'csv-parse + batches': byHand(HAND_BATCH),
    COPY: contender(
      async ({ path }, { pool, target }) =>
        () =>
          copy(path, pool, target),
    ),
  },
  rowsOf: async ({ pool, table }) => (await pool.query(`select * from ${table} order by row_id`)).rows,
};

/** The file with a unique `code` in front of each row. With `isSpoilt`, one code in a hundred breaks the table's check. */
async function withCodes(path, isSpoilt) {
  const coded = path.replace(/\.csv$/, isSpoilt ? '-spoilt.csv' : '-coded.csv');
  if (existsSync(coded)) return coded;
  const { parse, stringify } = await library();
  const codeOf = (n) => `${isSpoilt && (n * 61_803) % ROWS < ROWS / 100 ? 'x' : 'c'}${n}`;
  const rows = parse(readFileSync(path), { trim: false }).map((row, n) => ({ code: codeOf(n), ...row }));
  writeFileSync(coded, stringify(rows, { escapeFormulas: false }));
  return coded;
}

function codedContender(setUp, isSpoilt = false) {
  return async (file) => {
    const path = await withCodes(file.path, isSpoilt);
    const filling = contender(async (_file, opened) => {
      await opened.pool.query(`alter table ${opened.table} add unique (code), add check (code < 'x')`);
      return setUp(path, opened);
    });
    return filling({ ...file, path });
  };
}

const codedImport = (options, isSpoilt) =>
  codedContender(async (path, { pool, table }) => {
    const load = await importer(pool);
    return async () => {
      const { created, failed } = await load(path, { table, ...options });
      if (created + failed !== ROWS || failed !== (isSpoilt ? ROWS / 100 : 0))
        throw new Error(`${created} rows, ${failed} refused`);
    };
  }, isSpoilt);

export const importingByKey = {
  ...importing,
  title: '100,000 new rows into a PostgreSQL table with a unique key and a check',
  outputsDiffer: true,
  ratios: [
    ['rowmill, identifier', 'COPY'],
    ['rowmill, 1% refused', 'rowmill'],
  ],
  contenders: {
    rowmill: codedImport({}),
    'rowmill, identifier': codedImport({ identifier: 'code' }),
    'rowmill, 1% refused': codedImport({}, true),
    COPY: codedContender(
      async (path, { pool, target }) =>
        () =>
          copy(path, pool, target),
    ),
  },
};
