// What an option costs: Rowmill with it, beside Rowmill without.
import { readFileSync, writeFileSync } from 'node:fs';
import { everydayPath } from '../everyday-files.mjs';
import { dataFile } from '../files.mjs';
import { rowmillReading } from './everyday.mjs';
import { entryPoint, library } from './peers.mjs';
import { rowsOf } from './writing.mjs';

function job(title, files, contenders, more) {
  const [plain, ...others] = Object.keys(contenders);
  return { title, files, contenders, ratios: others.map((name) => [name, plain]), outputsDiffer: true, ...more };
}

/** An everyday file whose times have no zone, and whose keys are paths. */
function localFile(name) {
  return dataFile(`local-${name}`, (path) => {
    const text = readFileSync(everydayPath(name), 'utf8').replaceAll('Z,', ',');
    const withPaths = (header) => header.split(',').map((key, i) => (i < 2 ? key : `part${i % 3}.${key}`));
    writeFileSync(path, text.replace(/.*/, withPaths));
  });
}

const reading =
  (optionsOf) =>
  ({ path }) =>
    rowmillReading(path, optionsOf);

export const readingOptions = job(
  'Reading with an option, beside infer: true',
  ['timestamps', 'dates', 'smarter'],
  {
    rowmill: reading(() => ({ infer: true })),
    'rowmill, presets.auto': reading(({ auto }) => ({ ...auto, infer: auto.infer ?? true })),
    "rowmill, infer: 'all'": reading(() => ({ infer: 'all' })),
    'rowmill, timeZone': reading(() => ({ infer: { dates: true }, timeZone: 'Europe/Berlin' })),
    'rowmill, nested': reading(() => ({ infer: true, nested: true })),
  },
  { pathOf: localFile },
);

/** `setUp` gets the file's plain objects, and gives the rows and the options to write. */
const writing = (setUp) => async (file) => {
  const { write } = await library();
  const [rows, options] = await setUp(await rowsOf(file), file);
  return async () => {
    for await (const _ of write(rows, options));
  };
};

export const writingOptions = job('Writing other rows, beside plain objects', ['zipcodes', 'birdstrikes', 'numeric'], {
  rowmill: writing((rows) => [rows]),
  // A date takes the place of each row's second cell.
  'rowmill, dates': writing((rows) => {
    const key = Object.keys(rows[0])[1];
    return [rows.map((row, i) => ({ ...row, [key]: new Date(1.7e12 + i * 61_001) }))];
  }),
  'rowmill, arrays': writing((rows) => [rows.map(Object.values)]),
  'rowmill, columns': writing((rows) => [rows, { columns: Object.keys(rows[0]).reverse() }]),
  "rowmill, quoting: 'all'": writing((rows) => [rows, { quoting: 'all' }]),
  'rowmill, nullValue': writing((rows) => [rows, { nullValue: 'NULL' }]),
  'rowmill, schema': writing(async (rows, { numbers }) => {
    const { col, schema } = await entryPoint('schema');
    const columns = Object.keys(rows[0]).map((key) => [key, numbers.includes(key) ? col.number() : col.string()]);
    return [rows, { schema: schema(Object.fromEntries(columns)) }];
  }),
});
