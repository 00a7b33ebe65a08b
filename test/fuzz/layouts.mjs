// Makes a small file from a seed, with rows and other lines in any order, and options that act on such lines.

import { presets } from 'rowmill';

const HEADER = 'day,item,qty,note';
const TOPS = [
  [],
  ['Giro account', '', HEADER],
  ['# made by till 3', HEADER],
  [HEADER, ',,kg,'],
  [HEADER, '---,----,---,----'],
  [',Goods,,Other', HEADER],
  ['item,qty,note'],
];
const OTHER_LINES = [
  [''],
  [''],
  [HEADER],
  [HEADER, ',,kg,'],
  [',,kg,'],
  ['', 'Savings'],
  ['Savings'],
  ['Savings,,,'],
  ['Savings,2nd half,,'],
  ['Total,,102,'],
  ['Total,12'],
  [',,102,'],
  [',,,'],
  ['""'],
  ['Made by till 3'],
  ['Records: 3,,,'],
  ['item,sum,count'],
  ['symbol,price', 'ABC,4', 'DEF,5'],
  ['name,town,price,kind', 'Ann,Bonn,4,x'],
  ['2031-01-10,rope'],
  ['2031-01-10,rope,many,wet'],
  ['soon,rope,3,'],
  ['2031-01-10,rope,3,wet,more'],
  ['2031-01-10,"ro"pe,3,wet'],
];

const CELLS = ['', '', '', 'rope', 'wet', '7', '2031-01-10', 'Savings', 'Total', 'name', '2nd half'];

const OPTIONS = {
  skipFooter: ['auto', 0, 1, 3],
  repeatedHeaders: ['skip'],
  table: [1, 2],
  header: [false, 'auto', ['day', 'item', 'qty', 'note']],
  headerRows: ['auto', 1, 2],
  skipLines: [0, 1],
  missingCells: ['auto', 'fill'],
  extraCells: ['keep', 'drop'],
  converters: [{ qty: 'integer' }, { day: 'date' }, 'number'],
  infer: [true, 'all'],
  quoteMode: ['strict'],
  skipEmptyRows: [false],
  maxBadRows: [1],
  limit: [9],
};

export function layoutCase(roll) {
  const isRagged = roll.oneIn(3);
  const rowsOf = (count) =>
    roll.list(count, (i) => `2031-01-${10 + i},rope,${3 + roll.below(90)}${isRagged && i % 2 ? '' : ',wet'}`);
  const lines = [...(roll.oneIn(3) ? roll.pick(TOPS) : [HEADER]), ...rowsOf(2 + roll.below(9))];
  const oddLines = () => {
    const width = roll.pick([1, 2, 3, 4, 4, 4, 5]);
    const oddLine = () => roll.list(width, () => roll.pick(CELLS)).join();
    return roll.oneIn(8) ? ['', ...roll.list(12, oddLine)] : [oddLine()];
  };
  for (let count = 1 + roll.below(7); count > 0; count--) {
    if (roll.oneIn(5)) lines.push(...rowsOf(1 + roll.below(3)));
    else lines.push(...(roll.oneIn(3) ? oddLines() : roll.pick(OTHER_LINES)));
  }
  const options = {
    onBadRow: roll.oneIn(6) ? 'throw' : 'collect',
    // Columns infer unless told otherwise, and rows do not.
    infer: false,
    // With a small sample, the last lines are read block by block.
    sampleRows: roll.pick([2, 6, 6, 100]),
    ...(roll.oneIn(6) && presets.auto),
    ...(roll.oneIn(4) && { converters: 'number' }),
  };
  for (let count = roll.below(4); count > 0; count--) {
    const name = roll.pick(Object.keys(OPTIONS));
    options[name] = roll.pick(OPTIONS[name]);
  }
  return { bytes: Buffer.from(lines.join('\n') + roll.pick(['\n', ''])), options };
}
