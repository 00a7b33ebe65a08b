// A contender is set up with the rows of a file, and returns the timed function. That returns all its output.
import { readFileSync } from 'node:fs';
import { library, papaParse } from './peers.mjs';

/** By way of JSON, so that the rows owe nothing to Rowmill's reader. */
async function rowsOf({ path }) {
  const { parse } = await library();
  return JSON.parse(JSON.stringify(parse(readFileSync(path), { infer: true })));
}

const TO_STRING = {
  rowmill: async () => (await library()).stringify,
  'd3-dsv': async () => (await import('d3-dsv')).csvFormat,
  async papaparse() {
    const Papa = await papaParse();
    return (rows) => Papa.unparse(rows, { newline: '\n' });
  },
  async 'csv-stringify'() {
    const { stringify } = await import('csv-stringify/sync');
    return (rows) => stringify(rows, { header: true });
  },
  async 'fast-csv'() {
    const { writeToString } = await import('fast-csv');
    return (rows) => writeToString(rows, { headers: true });
  },
};

async function streamed() {
  const { write } = await library();
  return async (rows) => {
    const chunks = [];
    for await (const chunk of write(rows)) chunks.push(chunk);
    return { chunks };
  };
}

function job(title, toBytes) {
  const setUp = (name) => async (file) => {
    const rows = await rowsOf(file);
    if (toBytes && name === 'rowmill') return (await streamed()).bind(undefined, rows);
    const stringify = await TO_STRING[name]();
    if (toBytes) return async () => ({ chunks: [Buffer.from(await stringify(rows))] });
    // Reading a character makes a string that was built by appending pay for being joined.
    return async () => {
      const text = await stringify(rows);
      return { text, middle: text.charCodeAt(text.length >> 1) };
    };
  };
  return {
    title,
    contenders: Object.fromEntries(Object.keys(TO_STRING).map((name) => [name, setUp(name)])),
    // Writers may differ in needless quotes and the last newline, so their output is compared as read by a peer.
    rowsOf: async ({ text, chunks }) => (await import('d3-dsv')).csvParseRows(text ?? Buffer.concat(chunks).toString()),
  };
}

export const objectsToBytes = job('Objects to bytes', true);
export const objectsToString = job('Objects to a string', false);
