// The benchmark's files, about 20 MB each: three real ones, repeated, and four made from a seed.
import { appendFileSync, existsSync, mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const SIZE = 20e6;
export const WORDS = 'rope nail tarp flour lamp oil cedar plank wire salt chalk twine kettle hinge broom wax'.split(
  ' ',
);
const TOWNS = ['Zürich', 'Kraków', 'São Paulo', 'Москва', '東京', 'Αθήνα', 'İzmir', '서울', 'Malmö', 'القاهرة'];
const SYLLABLES = ['zo', 'ë', 'ła', 'ñé', 'ми', 'ра', 'さ', 'くら', '明', 'ör', 'ği', 'an'];

/** Numbers in [0, 1) from a 32-bit xorshift. */
function seeded(seed) {
  let state = seed;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

function repeated(name) {
  const text = readFileSync(new URL(`node_modules/vega-datasets/data/${name}.csv`, import.meta.url), 'utf8');
  const newline = text.includes('\r\n') ? '\r\n' : '\n';
  const bodyStart = text.indexOf('\n') + 1;
  const body = text.slice(bodyStart).trimEnd() + newline;
  return text.slice(0, bodyStart) + body.repeat(Math.round(SIZE / body.length));
}

export function generated(header, cellsOf, wanted = SIZE, delimiter = ',') {
  const random = seeded(20_261_218);
  const draw = {
    integer: (below) => Math.floor(random() * below),
    decimal: (range, digits) => ((random() - 0.3) * range).toFixed(digits).replace(/^-(?=[0.]+$)/, ''),
    oneOf: (items) => items[draw.integer(items.length)],
    several: (items, count, joint) => Array.from({ length: count }, () => draw.oneOf(items)).join(joint),
  };
  const lines = [header.join(delimiter)];
  for (let size = 0; size < wanted; size += Buffer.byteLength(lines.at(-1)) + 1) {
    lines.push(cellsOf(draw, lines.length).join(delimiter));
  }
  return `${lines.join('\n')}\n`;
}

const quoted = (text) => `"${text.replaceAll('"', '""')}"`;
const NUMERIC = ['id', 'count', 'price', 'x', 'y', 'z', 'ratio', 'stamp'];
const WIDE = Array.from({ length: 500 }, (_, column) => `c${column}`);

/** `numbers` are the columns that every contender has to turn into numbers. */
export const FILES = {
  zipcodes: { numbers: ['latitude', 'longitude'], make: () => repeated('zipcodes') },
  birdstrikes: {
    numbers: ['Cost Other', 'Cost Repair', 'Cost Total $', 'Speed IAS in knots'],
    make: () => repeated('birdstrikes'),
  },
  airports: { numbers: ['latitude', 'longitude'], make: () => repeated('airports') },
  numeric: {
    numbers: NUMERIC,
    make: () =>
      generated(NUMERIC, ({ integer, decimal }, id) => [
        ...[id, integer(1000), decimal(500, 2)],
        ...[decimal(360, 6), decimal(180, 6), decimal(9000, 1), decimal(1, 4), 1.7e9 + integer(1e8)],
      ]),
  },
  quoted: {
    numbers: ['id', 'qty'],
    make: () =>
      generated(['id', 'item', 'place', 'note', 'qty'], ({ integer, oneOf, several }, id) => [
        id,
        quoted(several(WORDS, 2, ' ')),
        quoted(`${integer(200)} ${oneOf(WORDS)} lane, ${oneOf(WORDS)}`),
        quoted(several(WORDS, 3, ' ') + oneOf([' "as new" ', '\n', ', ', ' ']) + several(WORDS, 1 + integer(6), ' ')),
        integer(100),
      ]),
  },
  'non-ascii': {
    numbers: ['id', 'sum'],
    make: () =>
      generated(['id', 'name', 'town', 'note', 'sum'], ({ integer, decimal, oneOf, several }, id) => [
        id,
        `${several(SYLLABLES, 3, '')} ${several(SYLLABLES, 4, '')}`,
        oneOf(TOWNS),
        several([...TOWNS, ...WORDS, '🌲'], 2 + integer(4), ' '),
        decimal(1000, 2),
      ]),
  },
  wide: {
    numbers: WIDE.filter((_, column) => column % 5 !== 0),
    make: () =>
      generated(WIDE, ({ integer, decimal, oneOf }) =>
        WIDE.map((_, column) => (column % 5 === 0 ? oneOf(WORDS) : column % 2 ? integer(10_000) : decimal(100, 2))),
      ),
  },
};

/** The path of a file in bench/data, which `make` fills if it is not there. */
export function dataFile(name, make) {
  const folder = fileURLToPath(new URL('data/', import.meta.url));
  const path = `${folder}${name}.csv`;
  if (!existsSync(path)) {
    mkdirSync(folder, { recursive: true });
    make(`${path}.part`);
    renameSync(`${path}.part`, path);
  }
  return path;
}

export function pathOf(name) {
  return dataFile(name, (path) => writeFileSync(path, FILES[name].make()));
}

/** A file's rows, repeated to at least `size` bytes. */
export function largeFile(name, size) {
  return dataFile(`${name}-${size / 1e6}`, (path) => {
    const bytes = readFileSync(pathOf(name));
    writeFileSync(path, bytes);
    while (statSync(path).size < size) appendFileSync(path, bytes.subarray(bytes.indexOf('\n') + 1));
  });
}

/** A file's header and its first rows. */
export function firstRows(name, count) {
  return dataFile(`${name}-${count}-rows`, (path) => {
    const text = readFileSync(pathOf(name), 'utf8');
    const record = /(?:[^"\n]|"[^"]*")*\n/y;
    for (let rows = 0; rows <= count; rows++) record.test(text);
    writeFileSync(path, text.slice(0, record.lastIndex));
  });
}
