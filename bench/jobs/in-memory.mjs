// A contender is set up for a file, and returns the timed function. That returns all rows.
import { readFileSync } from 'node:fs';
import { entryPoint, library, papaParse, simpleParser, typer, udsvParser } from './peers.mjs';

/** Each takes a string, but for Rowmill, which takes bytes as well. */
const TYPED_OBJECTS = {
  async rowmill() {
    const { parse } = await library();
    return (input) => parse(input, { infer: true });
  },
  async udsv(file) {
    const parserFor = await udsvParser(file);
    return (text) => parserFor(text).typedObjs(text);
  },
  async 'csv-simple-parser'(file) {
    const [parse, type] = [await simpleParser(), typer(file)];
    return (text) => parse(text, { header: true }).map(type);
  },
  async 'd3-dsv'(file) {
    const [{ csvParse }, type] = [await import('d3-dsv'), typer(file)];
    return (text) => csvParse(text, type);
  },
  async papaparse(file) {
    const [Papa, type] = [await papaParse(), typer(file)];
    return (text) => Papa.parse(text, { header: true, skipEmptyLines: true, delimiter: ',' }).data.map(type);
  },
};

const STRING_ARRAYS = {
  async rowmill() {
    const { parse } = await library();
    return (input) => parse(input, { header: false });
  },
  async udsv() {
    const { inferSchema, initParser } = await import('udsv');
    return (text) => initParser(inferSchema(text, { header: () => [] })).stringArrs(text);
  },
  'csv-simple-parser': simpleParser,
  async 'd3-dsv'() {
    const { csvParseRows } = await import('d3-dsv');
    return (text) => csvParseRows(text);
  },
  async papaparse() {
    const Papa = await papaParse();
    return (text) => Papa.parse(text, { skipEmptyLines: true, delimiter: ',' }).data;
  },
};

function contenders(parsers, encoding) {
  const setUp = (name) => async (file) => {
    const parse = await parsers[name](file);
    const input = readFileSync(file.path, encoding);
    return () => parse(name === 'rowmill' ? input : input.toString());
  };
  return Object.fromEntries(Object.keys(parsers).map((name) => [name, setUp(name)]));
}

export const bytesToObjects = { title: 'Bytes to typed objects, all kept', contenders: contenders(TYPED_OBJECTS) };
export const bytesToArrays = { title: 'Bytes to string arrays, all kept', contenders: contenders(STRING_ARRAYS) };
export const stringToObjects = {
  title: 'A string to typed objects, all kept',
  contenders: contenders(TYPED_OBJECTS, 'utf8'),
};

const CALLS = 1000;

function repeatedly(setUp) {
  return async ({ path }) => {
    const [parse, { csvFormatRows, csvParseRows }] = [await setUp(), await import('d3-dsv')];
    const text = csvFormatRows(csvParseRows(readFileSync(path).toString('utf8', 0, 10_000)).slice(0, 11));
    return () => {
      for (let call = 1; call < CALLS; call++) parse(text);
      return parse(text);
    };
  };
}

/** With default options, so all but `rowmill/lite` find the delimiter themselves. */
export const tenRows = {
  title: 'A string of ten rows to objects',
  unit: 'calls/s',
  work: CALLS,
  files: ['zipcodes', 'birdstrikes', 'numeric', 'quoted', 'non-ascii'],
  contenders: {
    rowmill: repeatedly(async () => (await library()).parse),
    'rowmill/lite': repeatedly(async () => (await entryPoint('lite')).parse),
    papaparse: repeatedly(async () => {
      const Papa = await papaParse();
      return (text) => Papa.parse(text, { header: true }).data;
    }),
  },
};
