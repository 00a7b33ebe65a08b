// The program of every deployment that has files. file-job.ts lays out its folder and checks what it gives.
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromFile, readColumns, writeFile } from 'rowmill/node';
import { attempt, readAll } from './read-all.mjs';

async function readOnThreads(folder) {
  let workers = 0;
  process.on('worker', () => workers++);
  const warnings = [];
  const onWarning = ({ code }) => void warnings.push(code);
  const columns = await readColumns(fromFile(join(folder, 'large.csv')), { threads: 2, onWarning });
  const cells = Object.fromEntries([...columns].map(([key, column]) => [key, column.toArray()]));
  writeFileSync(join(folder, 'columns.json'), JSON.stringify(cells));
  return { engine: columns.report.engine, warnings, workers };
}

export async function fileJob(folder) {
  const reads = {};
  for (const name of readdirSync(join(folder, 'in'))) reads[name] = await readAll(fromFile(join(folder, 'in', name)));

  const copy = (from, to, options) =>
    attempt(async () => (await writeFile(join(folder, to), reads[from].rows, options)).rows);
  const written = [
    await copy('utf-8.csv', 'out.csv'),
    await copy('utf-8.csv', 'out.csv.gz'),
    await copy('japanese.csv', 'out-japanese.csv', { encoding: 'shift_jis' }),
  ];
  return { reads, written, threads: await attempt(() => readOnThreads(folder)) };
}
