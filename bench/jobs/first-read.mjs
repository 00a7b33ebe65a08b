// A new process reads one file to typed objects. It times itself from before the import, so Node's own start is left out.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { dataFile, pathOf } from '../files.mjs';

const SIZES = { '10 KB': 1e4, '200 KB': 2e5, '2 MB': 2e6 };
const SCRIPT = fileURLToPath(new URL('first-read-process.mjs', import.meta.url));

function startOfZipcodes(name) {
  return dataFile(`zipcodes-${SIZES[name]}-bytes`, (path) => {
    const bytes = readFileSync(pathOf('zipcodes'));
    writeFileSync(path, bytes.subarray(0, bytes.lastIndexOf('\n', SIZES[name]) + 1));
  });
}

const inNewProcess =
  (contender) =>
  ({ path }) =>
  () =>
    JSON.parse(execFileSync(process.execPath, [SCRIPT, contender, path], { encoding: 'utf8' }));

export const firstRead = {
  title: "A process's first read, with the import",
  unit: 'reads/s',
  work: 1,
  files: Object.keys(SIZES),
  pathOf: startOfZipcodes,
  timeOf: ({ time }) => time,
  rowsOf: ({ digest }) => [digest],
  contenders: { rowmill: inNewProcess('rowmill'), papaparse: inNewProcess('papaparse') },
};
