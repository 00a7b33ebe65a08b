// A new process reads one file to typed objects. It times itself from before the import, so Node's own start is left out.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { dataFile, largeFile, pathOf } from '../files.mjs';

const SIZES = { '10 KB': 1e4, '200 KB': 2e5, '2 MB': 2e6, '12 MB': 12e6, '120 MB': 120e6 };
const SCRIPT = fileURLToPath(new URL('first-read-process.mjs', import.meta.url));

export function startOfZipcodes(name) {
  const size = SIZES[name];
  return dataFile(`zipcodes-${size}-bytes`, (path) => {
    const bytes = readFileSync(size > 12e6 ? largeFile('zipcodes', size) : pathOf('zipcodes'));
    writeFileSync(path, bytes.subarray(0, bytes.lastIndexOf('\n', size) + 1));
  });
}

function inNewProcess(title, job, files, names) {
  const contender =
    (name) =>
    ({ path }) =>
    () =>
      JSON.parse(execFileSync(process.execPath, [SCRIPT, job, name, path], { encoding: 'utf8' }));
  return {
    title,
    unit: 'ms',
    showsTimes: true,
    files,
    pathOf: startOfZipcodes,
    timeOf: ({ time }) => time,
    rowsOf: ({ digest }) => [digest],
    contenders: Object.fromEntries(names.map((name) => [name, contender(name)])),
  };
}

export const firstRead = inNewProcess(
  'A new process imports the library and parses a file',
  'parse',
  ['10 KB', '200 KB', '2 MB'],
  ['rowmill', 'rowmill/lite', 'papaparse'],
);

export const firstStream = inNewProcess(
  'A new process imports the library and streams a file',
  'stream',
  ['200 KB', '2 MB', '12 MB', '120 MB'],
  ['rowmill', 'rowmill/lite', 'udsv, 64 KiB reads', 'udsv, 1 MiB reads'],
);
