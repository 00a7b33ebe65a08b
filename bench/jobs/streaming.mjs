// A contender is set up for a file, and returns the timed function. That hands every row to `sink`.
import { createReadStream } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { library, nodeLibrary, papaParse, simpleParser, typer, udsvParser } from './peers.mjs';

const through = (path, parser, sink) => pipeline(createReadStream(path), parser.on('data', sink));

function udsvReading(highWaterMark) {
  return async (file) => {
    const parserFor = await udsvParser(file);
    return async (sink) => {
      let parser;
      for await (const text of createReadStream(file.path, { encoding: 'utf8', highWaterMark })) {
        parser ??= parserFor(text);
        parser.chunk(text, parser.typedObjs, sink);
      }
      parser.end();
    };
  };
}

export const stream = {
  title: 'File stream to typed objects',
  contenders: {
    async rowmill({ path }) {
      const [{ read }, { fromFile }] = [await library(), await nodeLibrary()];
      return async (sink) => {
        for await (const rows of read(fromFile(path), { infer: true }).chunks()) for (const row of rows) sink(row);
      };
    },
    async 'rowmill, row by row'({ path }) {
      const [{ read }, { fromFile }] = [await library(), await nodeLibrary()];
      return async (sink) => {
        for await (const row of read(fromFile(path), { infer: true })) sink(row);
      };
    },
    // Which is faster depends on the file.
    'udsv, 64 KiB reads': udsvReading(2 ** 16),
    'udsv, 1 MiB reads': udsvReading(2 ** 20),
    // This one and d3-dsv cannot stream, so they read the file whole.
    async 'csv-simple-parser'(file) {
      const [parse, type] = [await simpleParser(), typer(file)];
      return async (sink) => {
        for (const row of parse(await readFile(file.path, 'utf8'), { header: true })) sink(type(row));
      };
    },
    async 'd3-dsv'(file) {
      const [{ csvParse }, type] = [await import('d3-dsv'), typer(file)];
      return async (sink) => void csvParse(await readFile(file.path, 'utf8'), (row) => void sink(type(row)));
    },
    async papaparse(file) {
      const [Papa, type] = [await papaParse(), typer(file)];
      return (sink) =>
        new Promise((complete, error) => {
          const chunk = ({ data }) => {
            for (const row of data) sink(type(row));
          };
          Papa.parse(createReadStream(file.path, 'utf8'), { header: true, delimiter: ',', chunk, complete, error });
        });
    },
    async 'csv-parse'(file) {
      const [{ parse }, type] = [await import('csv-parse'), typer(file)];
      return (sink) => through(file.path, parse({ columns: true }), (row) => sink(type(row)));
    },
    async 'csv-parser'(file) {
      const [{ default: parse }, type] = [await import('csv-parser'), typer(file)];
      return (sink) => through(file.path, parse(), (row) => sink(type(row)));
    },
    async 'fast-csv'(file) {
      const [{ parse }, type] = [await import('fast-csv'), typer(file)];
      return (sink) => through(file.path, parse({ headers: true }), (row) => sink(type(row)));
    },
  },
};

function piped(path, createParser) {
  return (sink) => {
    const write = (row, _encoding, done) => {
      sink(row);
      done();
    };
    return pipeline(createReadStream(path), createParser(), new Writable({ objectMode: true, write }));
  };
}

export const nodePipeline = {
  title: 'A Node pipeline, to objects of strings',
  contenders: {
    rowmill: async ({ path }) => piped(path, (await nodeLibrary()).createParseStream),
    'csv-parser': async ({ path }) => piped(path, (await import('csv-parser')).default),
  },
};

export const withoutWasm = {
  title: 'File stream to typed objects, with no WebAssembly and no code generation',
  execArgv: ['--disallow-code-generation-from-strings'],
  contenders: {
    rowmill(file) {
      delete globalThis.WebAssembly;
      return stream.contenders.rowmill(file);
    },
    papaparse: stream.contenders.papaparse,
  },
};
