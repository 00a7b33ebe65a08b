// Makes a valid file from a seed, and then damages it and its options.

import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { presets } from 'rowmill';

export function dice(seed) {
  let state = seed >>> 0;
  const below = (count) => {
    state = (state + 0x9e3779b9) >>> 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) % count;
  };
  return {
    below,
    oneIn: (count) => below(count) === 0,
    pick: (items) => items[below(items.length)],
    list: (count, make) => Array.from({ length: count }, (_, i) => make(i)),
  };
}

const WORDS = [
  'rope',
  'a b',
  'Köln',
  'Москва',
  '東京',
  '🌲',
  'x,y',
  'x;y',
  'a|b',
  'say "hi"',
  "it's",
  'two\nlines',
  'cr\r\nlf',
  ' pad ',
  '\\',
  '=1+1',
  '#',
  'Total',
  '',
];
const CELLS = [
  ({ below }) => `${below(2000) - 500}`,
  ({ below }) => `${below(1000)}.${below(1000)}`,
  ({ below }) => `${below(1000)},${below(100)}`,
  ({ below }) => `${below(1e9)}${below(1e9)}`.slice(below(12)),
  ({ below }) => `${below(1e6)}.${below(1e9)}${below(1000)}`,
  ({ below }) => `${Math.sin(below(1e9)) / 10 ** below(30)}`,
  ({ below }) => `${below(10 ** below(10))}`,
  ({ pick }) => pick(['true', 'FALSE', '']),
  ({ below }) => `${1 + below(28)}/${1 + below(12)}/2031`,
  ({ below }) => `2031-04-1${below(10)}`,
  ({ pick }) => pick(WORDS),
  ({ pick }) => pick(WORDS) + pick(WORDS),
  ({ pick, below, oneIn }) => pick(WORDS).repeat(oneIn(400) ? below(20_000) : below(9)),
];
const NAMES = [
  'id',
  'name',
  'price',
  'a',
  'a',
  'Full Name',
  '',
  '__proto__',
  '2031',
  'constructor',
  'é"\\',
  'b.c',
  'd[1]',
];
const DAMAGE = [
  ...'",;\t|\n\r \\\'#\0\x1a-.0eé\ufeff',
  '""',
  '\r\n',
  '\n\n',
  '","',
  '"\n',
  'sep=;\n',
  '```\n',
  'Title\n\n',
].map((text) => Buffer.from(text));

const OPTIONS = {
  delimiter: [',', ';', '\t', ' ', '::', '→'],
  newline: ['\n', '\r\n', '\r', '--'],
  quote: ['"', "'", '«', null],
  escape: ['double', 'backslash', 'backslash-all'],
  quoteMode: ['strict', 'lenient'],
  encoding: ['utf-8', 'windows-1252', 'utf-16le', 'shift_jis', 'gbk'],
  invalidBytes: ['?', '', ','],
  skipLines: [0, 1, 3],
  comment: ['#', '--', /^\d\d,/],
  skipEmptyRows: [false],
  trim: [false],
  header: [false, false, ['id', 'name'], ['a', 'a', 'b']],
  headerRows: [1, 2],
  keyCase: ['lower', 'snake', 'camel'],
  keyMap: [{ id: 'name' }, { a: null }],
  select: [['id'], ['name', 'price'], []],
  omit: [['a']],
  required: [['id']],
  duplicateKeys: ['throw'],
  extraCells: ['keep', 'drop'],
  missingCells: ['fill', 'auto'],
  infer: [true, true, { dates: true }, { except: ['id'] }, 'all', 'all'],
  locale: ['de', 'en-US'],
  timeZone: ['Europe/Berlin'],
  quotedNulls: [false],
  decimal: ['.', ','],
  dateFormat: ['D/M/YYYY'],
  converters: [
    'number',
    'string',
    { id: 'integer', price: 'number' },
    { a: 'date', name: 'boolean' },
    { id: 'bigint' },
    { a: 'json' },
  ],
  nullValues: [['', '0'], /^t/, { id: ['0'] }],
  dropCells: ['empty'],
  unescapeFormulas: [true],
  skipFooter: ['auto', 'auto', 0, 1, 3],
  repeatedHeaders: ['skip'],
  table: [1, 1, 2],
  mergeDelimiters: [true, false],
  copyCells: [true],
  nested: [true],
  lineKey: ['line'],
  limit: [0, 1, 7],
  maxBadRows: [0, 3],
  keepRaw: [false],
  maxFieldSize: [5, 40, 70_000],
  maxRowSize: [20, 200, 70_000],
  maxColumns: [2, 6],
  sampleRows: [0, 1, 5],
};
const WRONG_VALUES = [null, -1, 1.5, Number.NaN, '', '\ud800', {}, [], [1], true, 'auto', 10n];

export function tableOf(roll) {
  const kinds = roll.list(1 + roll.below(roll.oneIn(30) ? 90 : 6), () => roll.pick(CELLS));
  const length = roll.below(roll.oneIn(25) ? (30_000 / kinds.length) >> 2 : roll.pick([4, 20, 60]));
  const cellOf = (kind) => (roll.oneIn(300) ? roll.pick(CELLS) : kind)(roll);
  return [kinds.map(() => roll.pick(NAMES)), ...roll.list(length, () => kinds.map(cellOf))];
}

/** By RFC 4180, where the delimiter is a comma. */
export function textOf(roll, table, delimiter) {
  const [newline, quotesAll] = [roll.pick(['\n', '\r\n']), roll.oneIn(5)];
  const needsQuotes = (cell) =>
    quotesAll || /["\r\n]/.test(cell) || cell.includes(delimiter) || (cell === '' && table[0].length === 1);
  const lineOf = (row) =>
    row.map((cell) => (needsQuotes(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join(delimiter);
  return table.map(lineOf).join(newline) + (roll.oneIn(4) ? '' : newline);
}

/** With titles, totals, notes, its header again and further tables, at any place. */
function surrounded(roll, table) {
  const rows = [...table];
  const padded = (cells) => (roll.oneIn(2) ? cells : table[0].map((_, i) => cells[i] ?? ''));
  for (let count = 1 + roll.below(5); count > 0; count--) {
    const extra = roll.pick([
      [[]],
      [padded(['Made by till 3'])],
      [padded(['Total', '12'])],
      [table[0]],
      [[], padded(['More']), ...table.slice(0, 4)],
    ]);
    rows.splice(roll.pick([0, rows.length, rows.length, roll.below(rows.length + 1)]), 0, ...extra);
  }
  return rows;
}

export function damagedFile(roll, table) {
  const text = textOf(
    roll,
    roll.oneIn(3) ? surrounded(roll, table) : table,
    roll.pick([',', ',', ',', ';', '\t', '|', ' ', '::']),
  );
  const encoding = roll.oneIn(4)
    ? roll.pick(['utf-16le', 'utf-16be', 'utf-32le', 'windows-1252', 'windows-1251', 'shift_jis'])
    : 'utf-8';
  let bytes = iconv.encode(text, encoding, { addBOM: encoding.startsWith('utf') && roll.oneIn(5) });
  for (let count = roll.pick([0, 1, 1, 2, 5, 20]); count > 0; count--) {
    const at = roll.oneIn(6) ? 0 : roll.below(bytes.length + 1);
    const from = roll.below(bytes.length + 1);
    const added = roll.pick([
      roll.pick(DAMAGE),
      roll.pick(DAMAGE),
      Buffer.of(),
      Buffer.of(roll.below(256)),
      bytes.subarray(from, from + roll.below(80)),
    ]);
    bytes = Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + roll.pick([0, 0, 1, 1, 9, 500]))]);
  }
  return roll.oneIn(60) ? { bytes: gzipSync(bytes), isPacked: true } : { bytes, isPacked: false };
}

export function optionsOf(roll) {
  const options = {
    onBadRow: roll.oneIn(6) ? 'throw' : 'collect',
    infer: roll.oneIn(2),
    ...(roll.oneIn(4) && presets.auto),
  };
  for (let count = roll.below(6); count > 0; count--) {
    const name = roll.pick(Object.keys(OPTIONS));
    options[name] = roll.pick(roll.oneIn(50) ? WRONG_VALUES : OPTIONS[name]);
  }
  return options;
}
