// Jobs one step off the main one: other types, encodings and options. uDSV does the same through its types and hooks.
import { createReadStream } from 'node:fs';
import { EVERYDAY, everydayPath } from '../everyday-files.mjs';
import { library, nodeLibrary } from './peers.mjs';

export async function rowmillReading(path, optionsOf) {
  const [{ presets, read }, { fromFile }] = [await library(), await nodeLibrary()];
  const options = { ...optionsOf(presets), onWarning() {} };
  return async (sink) => {
    for await (const rows of read(fromFile(path), options).chunks()) for (const row of rows) sink(row);
  };
}

async function udsvReading(path, { types, encoding = 'utf8', keyOf }, highWaterMark) {
  const { inferSchema, initParser } = await import('udsv');
  const method = Object.keys(types).length > 0 ? 'typedObjs' : 'stringObjs';
  const parserFor = (start) => {
    const schema = inferSchema(start);
    for (const column of schema.cols) {
      const type = types[column.name] ?? 's';
      Object.assign(column, typeof type === 'function' ? { type: 's', parse: type } : { type });
      column.name = keyOf?.(column.name) ?? column.name;
    }
    return initParser(schema);
  };
  return async (sink) => {
    let parser;
    for await (const chunk of createReadStream(path, { encoding, highWaterMark })) {
      const text = parser ? chunk : chunk.replace(/^\ufeff/, '');
      parser ??= parserFor(text);
      parser.chunk(text, parser[method], sink);
    }
    parser.end();
  };
}

function contenders(taskOf) {
  return {
    rowmill: ({ name, path }) => rowmillReading(path, taskOf(name).options),
    'udsv, 64 KiB reads': ({ name, path }) => udsvReading(path, taskOf(name), 2 ** 16),
    'udsv, 1 MiB reads': ({ name, path }) => udsvReading(path, taskOf(name), 2 ** 20),
  };
}

export const everyday = {
  title: 'Everyday jobs, from a file stream to objects',
  files: Object.keys(EVERYDAY),
  pathOf: everydayPath,
  contenders: contenders((name) => EVERYDAY[name]),
};

export const strings = {
  title: 'File stream to objects of strings, with no options',
  contenders: {
    async 'rowmill, row by row'({ path }) {
      const [{ read }, { fromFile }] = [await library(), await nodeLibrary()];
      return async (sink) => {
        for await (const row of read(fromFile(path))) sink(row);
      };
    },
    ...contenders(() => ({ options: () => ({}), types: {} })),
  },
};
