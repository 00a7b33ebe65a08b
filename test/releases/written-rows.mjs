// Makes rows to write, and options for writing them, from a seed.

const TEXTS = [
  'rope',
  'a b',
  ' pad ',
  'Köln',
  '東京',
  '🌲',
  'x,y',
  'x;y',
  'say "hi"',
  'two\nlines',
  '=1+1',
  '-',
  '',
  '007',
  '#1',
];
const VALUES = [
  ({ below }) => below(2000) - 500,
  ({ below }) => below(1e6) / 100,
  ({ below }) => Math.sin(below(1e9)) * 10 ** (below(50) - 25),
  ({ below }) => (below(360e6) - 180e6) / 1e6 + below(100) / 1e8,
  ({ pick }) => pick(TEXTS),
  ({ pick }) => pick(TEXTS) + pick(TEXTS),
  ({ pick }) => pick([true, false]),
  ({ below, oneIn }) => new Date(oneIn(2) ? below(20_000) * 86_400_000 : below(2e9) * 997),
  ({ pick }) => pick([null, undefined, 12n ** 20n, -0, Number.NaN, [1, 'a'], { a: 1 }]),
];
const KEYS = ['id', 'name', 'price', 'Full Name', 'a,b', 'é"', 'at'];

const OPTIONS = {
  columns: [['name', 'id'], { id: 'No.', price: 'Price' }],
  header: [false],
  delimiter: [';', '\t', '|'],
  newline: ['\r\n'],
  quote: ["'"],
  escape: ['backslash'],
  quoting: ['all', 'strings', 'never', ['id']],
  quoteHeader: [true],
  quoteEmpty: [true],
  nullValue: ['NULL', '\\N'],
  emptyValue: ['-'],
  decimal: [','],
  dateFormat: ['DD.MM.YYYY', 'YYYY-MM-DD HH:mm'],
  timeZone: ['Europe/Berlin'],
  nested: [true],
  excelText: [['id']],
  sepLine: [true],
  finalNewline: [false],
  escapeFormulas: [true, false],
  bom: [true],
  sampleRows: [1],
};

/** One case in twenty has enough rows for the writer's kernel. */
export function writtenRows(roll) {
  const columns = [...new Set(roll.list(1 + roll.below(5), () => roll.pick(KEYS)))].map((key) => [
    key,
    roll.pick(VALUES),
  ]);
  const cellsOf = () => columns.map(([key, value]) => [key, (roll.oneIn(40) ? roll.pick(VALUES) : value)(roll)]);
  const isArrays = roll.oneIn(6);
  const rowOf = (cells) => (isArrays ? cells.map(([, value]) => value) : Object.fromEntries(cells));
  const rows = roll.list(roll.below(roll.oneIn(20) ? 900 : 12), () => rowOf(cellsOf().slice(Number(roll.oneIn(60)))));
  const names = roll.list(roll.below(4), () => roll.pick(Object.keys(OPTIONS)));
  return { rows, options: Object.fromEntries(names.map((name) => [name, roll.pick(OPTIONS[name])])) };
}
