import { readFileSync } from 'node:fs';
import { largeFile } from '../files.mjs';
import { BUILD, entryPoint, library, nodeLibrary } from './peers.mjs';

async function polars() {
  process.env.POLARS_MAX_THREADS = '1';
  return (await import('nodejs-polars')).default;
}

export const columns = {
  title: 'A file to columns, on one thread',
  contenders: {
    async rowmill({ path }) {
      const { fromFile, readColumns } = await nodeLibrary();
      return async () => ({ columns: await readColumns(fromFile(path)) });
    },
    async 'nodejs-polars'({ path, numbers }) {
      const pl = await polars();
      const keys = readFileSync(path, 'latin1').split(/\r?\n/, 1)[0].split(',');
      const schema = Object.fromEntries(keys.map((key) => [key, numbers.includes(key) ? pl.Float64 : pl.Utf8]));
      return () => ({ frame: pl.readCSV(path, { schema, numThreads: 1 }) });
    },
  },
  /** Rowmill's columns go through Arrow IPC into Polars, and must then equal what Polars read itself. */
  async rowsOf({ columns, frame }) {
    if (frame) return frame.toRecords();
    const [pl, { toArrow }] = [await polars(), await entryPoint('arrow')];
    // A table that one copy of Arrow has made is garbled by another.
    const { tableToIPC } = await import(new URL('node_modules/apache-arrow/Arrow.node.mjs', BUILD));
    return pl.readIPC(Buffer.from(tableToIPC(toArrow(columns), 'file'))).toRecords();
  },
};

function onThreads(threads, joins) {
  return async ({ path }) => {
    const { fromFile, readColumns } = await nodeLibrary();
    return async () => {
      const columns = await readColumns(fromFile(path), { threads });
      return { columns, buffers: joins && [...columns].map(([, column]) => column.values) };
    };
  };
}

export const threads = {
  title: '500 MB to columns',
  files: ['birdstrikes', 'numeric', 'quoted'],
  pathOf: (name) => largeFile(name, 5e8),
  ratios: [
    ['rowmill, 2 threads', 'rowmill'],
    ['rowmill, 2 threads, joined', 'rowmill'],
  ],
  contenders: {
    rowmill: onThreads(1),
    'rowmill, 2 threads': onThreads(2),
    'rowmill, 2 threads, joined': onThreads(2, true),
  },
  async rowsOf({ columns }) {
    const { createHash } = await import('node:crypto');
    const digest = (arrays) =>
      arrays.reduce((hash, array) => (array ? hash.update(array) : hash), createHash('sha1')).digest('hex');
    return [...columns].map(([key, { values, offsets, validity }]) => [key, digest([values, offsets, validity])]);
  },
};

function streaming(options) {
  return async ({ path }) => {
    const [{ eachChunk }, { fromFile }] = [await library(), await nodeLibrary()];
    return async (sink) => {
      await eachChunk(fromFile(path), { infer: true, ...options }, (rows) => {
        for (const { c10, c401 } of rows) sink([c10, c401]);
      });
    };
  };
}

export const selection = {
  title: 'Two of 500 columns',
  files: ['wide'],
  ratios: [['rowmill, select', 'rowmill']],
  contenders: { rowmill: streaming({}), 'rowmill, select': streaming({ select: ['c10', 'c401'] }) },
};

export const scanning = {
  title: 'Scanning alone',

  contenders: {
    /** With no column selected, all that is left is to find the cells and to count the rows. */
    async rowmill({ path }) {
      const [{ parseColumns }, bytes] = [await library(), readFileSync(path)];
      return () => void parseColumns(bytes, { select: [] });
    },
    async 'rowmill, splitFile'({ path }) {
      const { splitFile } = await nodeLibrary();
      return async () => void (await splitFile(path, { parts: 8 }));
    },
  },
};
