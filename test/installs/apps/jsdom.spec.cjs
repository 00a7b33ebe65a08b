// Run by Jest under jsdom. jest.install.ts writes samples.json.
const { readFileSync, writeFileSync } = require('node:fs');
const { runInNewContext } = require('node:vm');
const { parse, read, stringify } = require('rowmill');
const lite = require('rowmill/lite');
const { fromFile, writeFile } = require('rowmill/node');
const { SAMPLES, TEXTS } = require('./samples.json');

const OPTIONS = { infer: true, onWarning() {} };
const rowsIn = (name) => SAMPLES.find((sample) => sample.name === name).rows;
const IN_MEMORY = {
  bytes: (list) => Uint8Array.from(list),
  'a Buffer': (list) => Buffer.from(list),
  'bytes of another realm': (list) => runInNewContext('Uint8Array.from(list)', { list }),
  'an ArrayBuffer of another realm': (list) => runInNewContext('Uint8Array.from(list).buffer', { list }),
};
const SOURCES = {
  ...IN_MEMORY,
  'a Blob': (list) => new Blob([Uint8Array.from(list)]),
  'a File': (list) => new File([Uint8Array.from(list)], 'upload'),
  'a path'(list) {
    writeFileSync('upload', Buffer.from(list));
    return fromFile('upload');
  },
};

it('has no polyfills, and Rowmill adds none', () => {
  const { TextEncoder, TextDecoder, ReadableStream, DecompressionStream } = globalThis;
  expect(
    [TextEncoder, TextDecoder, ReadableStream, DecompressionStream, Blob.prototype.stream].filter(Boolean),
  ).toEqual([]);
});

it('parses and stringifies text', () => {
  expect(parse(TEXTS.mixed, OPTIONS)).toEqual(rowsIn('utf-8.csv'));
  expect(lite.parse(TEXTS.mixed)).toEqual(parse(TEXTS.mixed));
  expect(stringify(rowsIn('utf-8.csv'))).toBe(TEXTS.mixed);
});

describe.each(SAMPLES)('$name', ({ name, bytes, rows, encoding }) => {
  it.each(Object.keys(SOURCES))('is read from %s', async (kind) => {
    const reader = read(SOURCES[kind](bytes.data), OPTIONS);
    expect(await reader.toArray()).toEqual(rows);
    expect(reader.report).toMatchObject({ encoding, engine: 'wasm' });
  });

  // Only the asynchronous functions unpack gzip.
  if (name.endsWith('.gz')) return;
  it.each(Object.keys(IN_MEMORY))('is parsed from %s', (kind) => {
    expect(parse(IN_MEMORY[kind](bytes.data), OPTIONS)).toEqual(rows);
  });
});

it.each([
  ['utf-8.csv', 'utf-8'],
  ['western.csv', 'windows-1252'],
  ['japanese.csv', 'shift_jis'],
])('writes %s', async (name, encoding) => {
  await writeFile(name, rowsIn(name), { encoding });
  expect([...readFileSync(name)]).toEqual(SAMPLES.find((sample) => sample.name === name).bytes.data);
});
