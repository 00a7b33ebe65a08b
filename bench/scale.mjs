// node bench/scale.mjs [memory|growth|guessing ...]
// What the ratios do not show: memory on huge inputs, growth on awkward ones, and the cost of guessing.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parse, read } from '../dist/index.js';
import { fromFile, writeFile } from '../dist/node.js';
import { startPostgres } from '../test/servers/servers.mjs';
import { FILES, largeFile, pathOf } from './files.mjs';

const SCRIPT = fileURLToPath(import.meta.url);
const gigabyte = () => largeFile('quoted', 1e9);

/** Each runs in a process of its own, under a 64 MB heap. */
const MEMORY = {
  async 'read 1 GB, row by row'() {
    let rows = 0;
    for await (const _ of read(fromFile(gigabyte()), { infer: true })) rows++;
    return rows;
  },
  async 'write ten million rows, the last with a new key'() {
    function* rows() {
      for (let id = 1; id < 1e7; id++) yield { id, item: `rope, ${id % 100} m`, price: (id % 1000) / 4 };
      yield { id: 1e7, late: true };
    }
    const path = `${gigabyte()}.out`;
    const written = await writeFile(path, rows());
    rmSync(path);
    return written.rows;
  },
  async 'import five million rows into PostgreSQL, with an identifier'() {
    const [{ default: pg }, { importer }] = [await import('pg'), await import('./jobs/importing.mjs')];
    const path = `${gigabyte()}.out`;
    function* rows() {
      for (let id = 0; id < 5e6; id++) yield { id, item: `rope, ${id % 100} m`, price: (id % 1000) / 4 };
    }
    await writeFile(path, rows());
    const { address, stop } = await startPostgres();
    const pool = new pg.Pool({ host: address, user: 'postgres' });
    try {
      await pool.query('create table stock (id integer primary key, item text, price numeric)');
      return (await (await importer(pool))(path, { table: 'stock', identifier: 'id' })).created;
    } finally {
      rmSync(path);
      await pool.end();
      await stop();
    }
  },
};

function* kilobytes(text) {
  const bytes = Buffer.from(text);
  for (let at = 0; at < bytes.length; at += 1024) yield bytes.subarray(at, at + 1024);
}

const OPEN = { maxFieldSize: Infinity, maxRowSize: Infinity, maxColumns: Infinity, onBadRow: 'skip', onWarning() {} };
const GROWTH = {
  'a 10 MB cell in 1 KB chunks': (times) => [...kilobytes(`a\n"${'x\n'.repeat(5e6 * times)}"\n`)],
  '50,000 equal headers': (times) => `${'a,'.repeat(50_000 * times)}\n`,
  '100,000 rows that are all too short': (times) => `a,b,c\n${'1,2\n'.repeat(1e5 * times)}`,
  '100,000 rows that all leave a quote open': (times) => `a,b\n${'1","x\n'.repeat(1e5 * times)}`,
};

async function milliseconds(work, runs) {
  const times = [];
  while (times.length < runs) {
    const start = performance.now();
    await work();
    times.push(performance.now() - start);
  }
  return times.sort((a, b) => a - b)[runs >> 1];
}

const SECTIONS = {
  memory() {
    gigabyte();
    for (const name of Object.keys(MEMORY)) {
      execFileSync(process.execPath, ['--max-old-space-size=64', SCRIPT, name], {
        stdio: 'inherit',
      });
    }
  },
  async growth() {
    for (const [name, make] of Object.entries(GROWTH)) {
      const timeOf = (source) => milliseconds(() => read(source, OPEN).toArray(), 3);
      const [small, large] = [await timeOf(make(1)), await timeOf(make(10))];
      console.log(`${name}: ${small.toFixed(0)} ms; at ten times the size ${(large / small).toFixed(1)}x as long`);
    }
  },
  /** With `limit: 0` a read ends once everything is guessed. */
  async guessing() {
    for (const name of Object.keys(FILES)) {
      const bytes = readFileSync(pathOf(name));
      const plain = await milliseconds(() => parse(bytes, { limit: 0 }), 101);
      const typed = await milliseconds(() => parse(bytes, { limit: 0, infer: true }), 101);
      const cold = execFileSync(process.execPath, [SCRIPT, 'cold', name], { encoding: 'utf8' }).trim();
      console.log(
        `guessing on ${name}: ${plain.toFixed(1)} ms, ${typed.toFixed(1)} ms with types; a process's first read: ${cold} ms`,
      );
    }
  },
};

if (process.argv[2] === 'cold') {
  const bytes = readFileSync(pathOf(process.argv[3]));
  console.log((await milliseconds(() => parse(bytes, { limit: 0 }), 1)).toFixed(0));
  process.exit();
}
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS)) {
  if (name in MEMORY)
    console.log(
      `${name}: ${await MEMORY[name]()} rows in ${Math.round((process.resourceUsage().maxRSS * 1024) / 1e6)} MB`,
    );
  else await SECTIONS[name]();
}
