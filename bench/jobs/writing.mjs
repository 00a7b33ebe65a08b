// A contender is set up with the rows of a file, and returns the timed function. That returns all its output.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { library, papaParse } from './peers.mjs';

/** By way of JSON, so that the rows owe nothing to Rowmill's reader. */
export async function rowsOf({ path }) {
  const { parse } = await library();
  return JSON.parse(JSON.stringify(parse(readFileSync(path), { infer: true })));
}

const TO_STRING = {
  rowmill: async () => (await library()).stringify,
  'd3-dsv': async () => (await import('d3-dsv')).csvFormat,
  async 'd3-dsv, in batches'() {
    const toPieces = await inBatches('d3-dsv', String);
    return (rows) => toPieces(rows).join('');
  },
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

const BATCH = 1000;

/** For peers that make strings: each gives the text of some rows, with the header if they are the first. */
const TO_PIECE = {
  async 'd3-dsv'() {
    const { csvFormat, csvFormatBody } = await import('d3-dsv');
    return (rows, columns, header) => `${(header ? csvFormat : csvFormatBody)(rows, columns)}\n`;
  },
  async papaparse() {
    const Papa = await papaParse();
    return (rows, columns, header) => `${Papa.unparse(rows, { columns, header, newline: '\n' })}\n`;
  },
  async 'csv-stringify'() {
    const { stringify } = await import('csv-stringify/sync');
    return (rows, columns, header) => stringify(rows, { columns, header });
  },
};

/** Small strings die young, which makes this faster than one string of everything. */
async function inBatches(name, finish) {
  const toPiece = await TO_PIECE[name]();
  return (rows) => {
    const columns = Object.keys(rows[0]);
    const pieces = [];
    for (let at = 0; at < rows.length; at += BATCH)
      pieces.push(finish(toPiece(rows.slice(at, at + BATCH), columns, at === 0)));
    return pieces;
  };
}

const TO_CHUNKS = {
  async rowmill() {
    const { write } = await library();
    return async (rows) => {
      const chunks = [];
      for await (const chunk of write(rows)) chunks.push(chunk);
      return chunks;
    };
  },
  'd3-dsv': () => inBatches('d3-dsv', Buffer.from),
  papaparse: () => inBatches('papaparse', Buffer.from),
  'csv-stringify': () => inBatches('csv-stringify', Buffer.from),
  // Its other functions are built on this stream.
  async 'fast-csv'() {
    const { format } = await import('fast-csv');
    return async (rows) => {
      const chunks = [];
      const stream = format({ headers: true }).on('data', (chunk) => chunks.push(chunk));
      for (const row of rows) if (!stream.write(row)) await once(stream, 'drain');
      await once(stream.end(), 'end');
      return chunks;
    };
  },
};

/** As a database's cursor gives them. */
async function* oneByOne(rows) {
  for (const row of rows) yield row;
}

const FROM_CURSOR = {
  async rowmill() {
    const toChunks = await TO_CHUNKS.rowmill();
    return (rows) => toChunks(oneByOne(rows));
  },
  async 'd3-dsv'() {
    const toPiece = await TO_PIECE['d3-dsv']();
    return async (rows) => {
      const [columns, chunks] = [Object.keys(rows[0]), []];
      let batch = [];
      const send = () => {
        chunks.push(Buffer.from(toPiece(batch, columns, chunks.length === 0)));
        batch = [];
      };
      for await (const row of oneByOne(rows)) if (batch.push(row) === BATCH) send();
      if (batch.length > 0) send();
      return chunks;
    };
  },
};

function job(title, writers, resultOf) {
  const setUp = (name) => async (file) => {
    const [rows, write] = [await rowsOf(file), await writers[name]()];
    return async () => resultOf(await write(rows));
  };
  return {
    title,
    contenders: Object.fromEntries(Object.keys(writers).map((name) => [name, setUp(name)])),
    // Writers may differ in needless quotes and the last newline, so their output is compared as read by a peer.
    rowsOf: async ({ text, chunks }) => (await import('d3-dsv')).csvParseRows(text ?? Buffer.concat(chunks).toString()),
  };
}

export const objectsToBytes = job('Objects to bytes', TO_CHUNKS, (chunks) => ({ chunks }));
export const cursorToBytes = job('Rows from an async generator to bytes', FROM_CURSOR, (chunks) => ({ chunks }));
// Reading a character makes a string that was built by appending pay for being joined.
export const objectsToString = job('Objects to a string', TO_STRING, (text) => ({
  text,
  middle: text.charCodeAt(text.length >> 1),
}));
