// Rare delimiters also stand in times, addresses and names, so an even table is not enough to take one.
import type { Line } from '../lines/line';
import { Profile } from '../lines/profile';
import { isHeaderWord, startsSmall, startsWithCapital } from '../lines/words';
import type { Question } from '../rule';
import { marksNote, PUNCTUATION } from '../signs';
import { MIN_EVENNESS, type Shape } from './delimiter-score';

/** How evenly a rare delimiter has to split the lines, which may be less where it stands between quoted cells. */
const EVEN_ENOUGH = { plain: 0.85, quoted: 0.7 };
/** Phrases hardly ever have the same number of words in this many lines. */
const MANY_LINES = 10;

interface Reading {
  delimiter: string;
  mergesDelimiters: boolean;
  records: readonly Line[];
  shape: Shape;
}

/** The sample, as a rare delimiter splits it. */
export interface RareReading extends Reading, Shape {
  /** Whether it gives as many columns as there are stated keys. */
  fitsKeys: boolean;
  /** The readings with the common delimiters. */
  common: readonly Reading[];
  isMostlyQuoted: boolean;
  /** How many columns hold values below the first line. */
  valueColumns(): number;
}

const isMost = (lines: readonly Line[], test: (line: Line) => boolean): boolean =>
  lines.filter(test).length * 2 >= lines.length;

export function rareReading(reading: Reading, fitsKeys: boolean, common: readonly Reading[]): RareReading {
  const { block } = reading.shape;
  let valueColumns: number | undefined;
  return {
    ...reading,
    ...reading.shape,
    fitsKeys,
    common,
    isMostlyQuoted: isMost(block, ({ quoted }) => quoted.includes(true)),
    valueColumns: () => (valueColumns ??= new Profile(block.slice(1)).count(({ holdsValues }) => holdsValues)),
  };
}

function startsWithOneName({ records, lead }: RareReading): boolean {
  const [{ cells, quoted }] = records;
  const isName = cells.length === 1 && (quoted[0] || (!/[\s:]/.test(cells[0]) && !marksNote(cells[0], 1)));
  return isName && !records.slice(1, lead + 1).some(({ followsBlank }) => followsBlank);
}

function cutsTimeOrLink({ cells }: Line): boolean {
  const isTime = (cell: string, i: number): boolean =>
    /[\sT,;|\t]\d\d?$/.test(cells[i - 1]) && /^[0-5]\d(?!\d)/.test(cell);
  return cells.some((cell, i) => i > 0 && (/^(?:\/\/|\\)/.test(cell) || isTime(cell, i)));
}

/** "Room name" is one name, and "name age" two. */
const startsWithPhrase = ({ block: [{ cells }] }: RareReading): boolean =>
  startsWithCapital(cells[0]) &&
  startsSmall(cells[0].slice(1)) &&
  (startsSmall(cells[1] ?? '') || cells[1]?.[0] === '(');
const countNames = ({ block: [{ cells }] }: RareReading): number => cells.filter(isHeaderWord).length;

/** May this sign, or a space, be the delimiter? Of those that may, the best reading is taken. */
export const RARE_DELIMITER: Question<RareReading, boolean> = {
  rules: [
    {
      id: 'as-many-cells-as-keys',
      why: 'It splits each line into as many cells as there are stated keys.',
      example: ['  Ila Selm', '  Oren Holt'],
      options: { header: ['name', 'town'], headerRows: 0 },
      when: ({ fitsKeys, evenness }) => fitsKeys && evenness === 1,
      effect: true,
    },
    {
      id: 'header-of-one-column',
      why: 'The first line is one word or one quoted cell, with no gap under it, and so names a single column.',
      example: ['= command', '  set bin day', '  1 B6 2031-01-10', '  2 B7 2031-01-11'],
      keys: ['command'],
      when: (reading) => PUNCTUATION.includes(reading.delimiter) && startsWithOneName(reading),
      effect: false,
    },
    {
      id: 'control-code',
      why: 'It is a control code, which no text holds, and it splits most lines alike.',
      example: ['= id\x01item\x01note', '  1\x01rope', '  2\x01nail\x01wet', '  3\x01tarp'],
      keys: ['id', 'item', 'note'],
      when: ({ delimiter, evenness }) => delimiter < ' ' && evenness > MIN_EVENNESS,
      effect: true,
    },
    {
      id: 'no-even-table',
      why: 'It does not split several lines evenly, from the first one on or into more than two cells.',
      example: ['- # exported daily', '  7', '  8'],
      when: ({ block, evenness, isMostlyQuoted, lead, width }) =>
        block.length < 2 ||
        block[0].filled < 2 ||
        evenness < (isMostlyQuoted ? EVEN_ENOUGH.quoted : EVEN_ENOUGH.plain) ||
        (lead > 0 && width === 2),
      effect: false,
    },
    {
      id: 'splits-values',
      why: 'Most lines are one value each, such as a time, which it would cut up.',
      example: ['  09:50:26', '  10:00:41'],
      keys: ['column_1'],
      when: ({ block, delimiter, width }) =>
        (delimiter !== ' ' || width === 2) &&
        isMost(block, ({ cells, vocabulary }) => vocabulary.isValue(cells.join(delimiter))),
      effect: false,
    },
    {
      id: 'splits-times-or-links',
      why: 'Most of its colons are those of a time, a link or a drive.',
      example: ['= see https://a.test', '  see https://b.test'],
      keys: ['see https://a.test'],
      when: ({ block, delimiter }) => delimiter === ':' && isMost(block, cutsTimeOrLink),
      effect: false,
    },
    {
      id: 'halves-a-wider-table',
      why: 'It only halves the lines, many of which a common delimiter splits evenly into more cells.',
      example: [
        '- Slope: 30',
        '- Height: 250',
        '= time,sun,wind',
        '  0101:0010,0.5,1.4',
        '  0101:0110,0.0,1.7',
        '  0101:0210,0.2,1.5',
        '  0101:0310,0.3,1.1',
        '  0101:0410,0.3,1.2',
        '',
        '- sun: in hours',
        '- wind: in knots',
        '- time: in UTC',
        '- Source: our mast',
      ],
      when: ({ width, common }) =>
        width === 2 &&
        common.some(({ shape }) => shape.width > 2 && isMost(shape.block, (line) => line.width === shape.width)),
      effect: false,
    },
    {
      id: 'even-table',
      why: 'It splits the lines evenly, and is a sign or stands between quoted cells.',
      example: ['= ware^site', '  rope^Selm', '  nail^Holt'],
      keys: ['ware', 'site'],
      when: ({ delimiter, isMostlyQuoted }) => delimiter !== ' ' || isMostlyQuoted,
      effect: true,
    },
    {
      id: 'spaces-between-values',
      why: 'Its spaces part nothing but values.',
      example: ['  1.5 20', '  2.5 31'],
      keys: ['column_1', 'column_2'],
      when: ({ valueColumns, width }) => valueColumns() === width,
      effect: true,
    },
    {
      id: 'aligned-columns',
      why: 'Runs of spaces line up the same number of cells in each line.',
      example: ['= Ware  site  bin', '  rope  Selm  top', '  nail  Holt  low'],
      keys: ['Ware', 'site', 'bin'],
      when: ({ mergesDelimiters, evenness, block, valueColumns, width }) =>
        mergesDelimiters && evenness === 1 && block.length > 2 && (width > 2 || valueColumns() > 0),
      effect: true,
    },
    {
      id: 'spaces-in-a-phrase',
      why: 'The first line is a phrase, or has no space and few columns hold values.',
      example: ['= Room name', '  Hall 4', '  Lab 12'],
      keys: ['Room name'],
      when: (reading) => startsWithPhrase(reading) || (reading.lead > 0 && reading.valueColumns() < 2),
      effect: false,
    },
    {
      id: 'same-words-in-many-lines',
      why: 'Many lines have the same number of words, as phrases hardly ever do.',
      example: [
        '= ware load',
        '  rope 1',
        '  nail 4',
        '  tarp 7',
        '  saw 3',
        '  lamp 6',
        '  peg 2',
        '  axe 5',
        '  net 1',
        '  oar 4',
      ],
      keys: ['ware', 'load'],
      when: ({ evenness, block, width, valueColumns }) =>
        evenness === 1 && block.length >= MANY_LINES && (width > 2 || valueColumns() > 0),
      effect: true,
    },
    {
      id: 'spaces-between-names-and-values',
      why: 'Its spaces part columns of values, or common names of columns.',
      example: ['= name age', '  Ila 31', '  Oren 45'],
      keys: ['name', 'age'],
      when: (reading) =>
        reading.valueColumns() > 0 ? reading.width > 2 || countNames(reading) > 0 : countNames(reading) > 1,
      effect: true,
    },
  ],
  otherwise: { id: 'spaces-between-words', why: 'Its spaces may as well part words.', effect: false },
};
