// Makes files like those that people export, from a seed. Each comes with the truth about it, so that a comparison can
// tell whether a changed result has moved towards that or away from it.

const pad = (number) => String(number).padStart(2, '0');
const oneOf = (words) => (roll) => roll.pick(words);

/** `holds` is what the cells are to a person. */
const COLUMNS = [
  { name: 'id', holds: 'number', cell: (_, i) => `${i + 1}` },
  { name: 'qty', holds: 'number', cell: ({ below }) => `${1 + below(90)}` },
  { name: 'price', holds: 'number', cell: ({ below }) => `${below(400)}.${pad(below(100))}` },
  { name: 'Betrag', holds: 'number', cell: ({ below }) => `-${below(400)},${pad(below(100))}` },
  {
    name: 'weight',
    holds: 'number',
    cell: ({ below, oneIn }) => `${1 + below(9)}${oneIn(2) ? '' : `.${10 + below(90)}0`}`,
  },
  { name: 'date', holds: 'date', cell: (_, i) => `2031-${pad(1 + (i % 12))}-${pad(1 + (i % 28))}` },
  { name: 'at', holds: 'date', cell: ({ below }, i) => `2031-04-${pad(1 + (i % 28))} 13:${pad(below(60))}:00` },
  { name: 'booked', holds: 'date', cell: ({ below }) => `${pad(1 + below(28))}/${pad(1 + below(12))}/2031` },
  { name: 'closed', holds: 'date', cell: (_, i) => `31/12/${pad(15 + (i % 12))}` },
  { name: 'paid', holds: 'boolean', cell: oneOf(['true', 'false']) },
  { name: 'zip', holds: 'text', cell: ({ below }) => `0${1000 + below(9000)}` },
  { name: 'name', holds: 'text', cell: oneOf(['Ann Lee', 'Bob Ray', 'Cy Young', 'Mary Ann Smith', 'Zoë Marn']) },
  { name: 'item', holds: 'text', cell: oneOf(['rope', 'nail', 'tarp', 'glue', 'Balance board', 'saw, small']) },
  { name: 'city', holds: 'text', cell: oneOf(['Oslo', 'Rome', 'Lima', 'Köln', 'New York']) },
  { name: 'email', holds: 'text', cell: (_, i) => `user${i}@example.test` },
  { name: 'note', holds: 'text', cell: oneOf(['', '', 'wet', 'call first', 'say "hi"']) },
];

const TITLES = [
  ['Stock list for May'],
  ['Giro account', ''],
  ['# made by till 3'],
  ['Account:\t4711', 'Owner:\tShop', ''],
];
const NOTES = [['***END OF FILE***'], ['', 'Made by till 3 on Monday'], ['Records: 12'], ['', 'Balance:\t303.20']];
const MARKERS = ['', '', 'n.d.', 'x', 'NA'];

/** A line is its `cells`, and its `role`: a title, the header, units, a row, a note, a total, or part of a next table. */
function linesOf(roll, columns) {
  const as = (role) => (text) => ({ role: text === '' ? 'blank' : role, cells: text.split('\t') });
  const names = columns.map(({ name }) => name);
  const rows = roll.list(1 + roll.below(roll.pick([3, 8, 40])), (i) => columns.map(({ cell }) => cell(roll, i)));
  const total = columns.map(({ holds }, place) => {
    const sum = rows.reduce((all, cells) => all + Number(cells[place]), 0);
    return place === 0 ? 'Total' : holds === 'number' && !Number.isNaN(sum) ? `${Number(sum.toFixed(2))}` : '';
  });
  const body = rows.map((cells) => ({ role: 'row', cells }));
  const odd = roll.pick([body[0], body.at(-1), body.at(-1), roll.pick(body)]);
  const [kept, marker] = [1 + roll.below(columns.length), roll.pick(MARKERS)];
  const oddity = roll.below(10);
  if (oddity === 0) odd.cells = odd.cells.map((cell, place) => (place < kept ? cell : marker));
  if (oddity === 1) odd.cells = odd.cells.slice(0, kept);
  if (oddity === 2) odd.cells = [...odd.cells, roll.pick(['5', 'more'])];
  if (oddity === 3) body.splice(body.indexOf(odd), 0, as('blank')(''));
  if (oddity === 4) for (const row of body.slice(0, -1)) row.cells[kept - 1] = '';

  const top = roll.oneIn(5) ? roll.pick(TITLES).map(as('title')) : [];
  const isShort = roll.oneIn(12);
  if (!roll.oneIn(12)) top.push({ role: 'header', cells: isShort ? names.slice(0, kept) : names });
  if (top.at(-1)?.role === 'header' && roll.oneIn(15) && total.slice(1).some(Boolean))
    top.push({ role: 'units', cells: total.map((sum, place) => (place > 0 && sum ? 'kg' : '')) });

  const ending = roll.below(10);
  const end = [];
  if (ending === 0 || ending === 1) end.push({ role: 'total', cells: total });
  if (ending === 1 || ending === 2) end.push(...roll.pick(NOTES).map(as('note')));
  if (ending === 3) end.push(...['', 'Savings', 'symbol\tprice', 'ABC\t4', 'DEF\t5'].map(as('next table')));
  return { lines: [...top, ...body, ...end], isCutOff: ending === 4 || ending === 5, isShort };
}

/** `preset` and `schema` are named, since each build has to make its own. */
function optionsOf(roll, columns, isShort) {
  const typed = columns.filter(({ holds }) => holds !== 'text');
  const choices = [
    { infer: true },
    { infer: true },
    { infer: { dates: true } },
    { infer: 'all' },
    { converters: Object.fromEntries(typed.map(({ name, holds }) => [name, holds])) },
    { schema: Object.fromEntries(columns.map(({ name, holds }) => [name, holds === 'text' ? 'string' : holds])) },
  ];
  const others = [
    { extraCells: 'keep' },
    { extraCells: 'drop' },
    { missingCells: 'fill' },
    { nullValues: ['NA', 'n.d.'] },
    { sampleRows: 3 },
    { skipEmptyRows: false },
    { skipLines: 0 },
    { keyCase: 'snake' },
    { skipFooter: 'auto' },
    { skipFooter: 1 },
  ];
  return Object.assign(
    { onBadRow: roll.oneIn(4) ? 'throw' : 'collect', lineKey: 'line' },
    roll.oneIn(4) && { preset: 'auto' },
    !roll.oneIn(4) && roll.pick(choices),
    isShort && roll.pick(others.slice(0, 2)),
    ...roll.list(roll.below(3), () => roll.pick(others)),
  );
}

export function labelledFile(roll) {
  const columns = [...new Set(roll.list(2 + roll.below(5), () => roll.pick(COLUMNS)))];
  const delimiter = columns.length === 1 ? ',' : roll.pick([',', ',', ',', ';', '\t', '|']);
  const { lines, isCutOff, isShort } = linesOf(roll, columns);
  const quoted = (cell) => (cell.includes(delimiter) || cell.includes('"') ? `"${cell.replaceAll('"', '""')}"` : cell);
  const texts = lines.map(({ cells }) => cells.map(quoted).join(delimiter));
  if (isCutOff) texts.push(texts.pop().replace(/.+/, (text) => text.slice(0, 1 + roll.below(text.length))));
  const newline = roll.pick(['\n', '\r\n']);
  return {
    input: texts.join(newline) + (isCutOff || roll.oneIn(5) ? '' : newline),
    options: optionsOf(roll, columns, isShort),
    truth: {
      delimiter,
      roles: lines.map(({ role }, i) => (texts[i] === '' ? 'blank' : role)),
      holds: columns.map(({ holds }) => holds),
    },
  };
}
