// node first-read-process.mjs parse|stream CONTENDER FILE
import { createReadStream, readFileSync } from 'node:fs';
import { entryPoint, papaParse, typer, udsvParser } from './peers.mjs';

const [job, contender, path] = process.argv.slice(2);
const ZIPCODES = { numbers: ['latitude', 'longitude'] };
const INFERRING = { infer: true };
const STATING = { converters: { latitude: 'number', longitude: 'number' } };

/** Each row is used, and what comes of that shows whether the contenders agree. */
const digest = { rows: 0, sum: 0, last: undefined };
function use(row) {
  digest.rows++;
  digest.sum += row.latitude;
  digest.last = row;
}

const parsing = (entry, options) => async () =>
  (await entryPoint(entry)).parse(readFileSync(path), options).forEach(use);

const streaming = (entry, options) => async () => {
  const [{ read }, { fromFile }] = await Promise.all([entryPoint(entry), entryPoint('node')]);
  for await (const rows of read(fromFile(path), options).chunks()) for (const row of rows) use(row);
};

const udsvStreaming = (highWaterMark) => async () => {
  const parserFor = await udsvParser(ZIPCODES);
  let parser;
  for await (const text of createReadStream(path, { encoding: 'utf8', highWaterMark })) {
    parser ??= parserFor(text);
    parser.chunk(text, parser.typedObjs, use);
  }
  parser.end();
};

const JOBS = {
  parse: {
    rowmill: parsing('index', INFERRING),
    'rowmill/lite': parsing('lite', STATING),
    async papaparse() {
      const Papa = await papaParse();
      const { data } = Papa.parse(readFileSync(path, 'utf8'), { header: true, delimiter: ',', skipEmptyLines: true });
      data.map(typer(ZIPCODES)).forEach(use);
    },
  },
  stream: {
    rowmill: streaming('index', INFERRING),
    'rowmill/lite': streaming('lite', STATING),
    'udsv, 64 KiB reads': udsvStreaming(2 ** 16),
    'udsv, 1 MiB reads': udsvStreaming(2 ** 20),
  },
};

const start = performance.now();
await JOBS[job][contender]();
console.log(JSON.stringify({ time: performance.now() - start, digest }));
