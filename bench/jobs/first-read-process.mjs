// node first-read-process.mjs rowmill|papaparse FILE
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { FILES } from '../files.mjs';
import { library, papaParse, typer } from './peers.mjs';

const [contender, path] = process.argv.slice(2);
const READERS = {
  rowmill: async () => (await library()).parse(readFileSync(path), { infer: true }),
  async papaparse() {
    const Papa = await papaParse();
    const { data } = Papa.parse(readFileSync(path, 'utf8'), { header: true, delimiter: ',', skipEmptyLines: true });
    return data.map(typer(FILES.zipcodes));
  },
};

const start = performance.now();
const rows = await READERS[contender]();
const time = performance.now() - start;
console.log(JSON.stringify({ time, digest: createHash('sha1').update(JSON.stringify(rows)).digest('hex') }));
