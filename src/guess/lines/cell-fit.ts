import type { Question } from '../rule';
import type { ColumnProfile } from './column-profile';
import { type CellKind, roughNumber } from './vocabulary';
import {
  hasDigit,
  isHeaderWord,
  isWholeNumber,
  isYear,
  LETTERS,
  patternOf,
  startsSmall,
  startsWithCapital,
} from './words';

// How strongly one cell speaks for its line being a row. With a minus, it speaks as strongly against that.
export const SURE = 2;
export const VERY_LIKELY = 1.5;
export const LIKELY = 1;
export const FAIRLY_LIKELY = 0.75;
const POSSIBLE = 0.5;

/** From this many digits on, a whole number is an id. */
const ID_DIGITS = 5;
/** A number is near a column's if it is within this many times their range, and this much more. */
const REACH = { ranges: 1.5, slack: 3 };

/** Such as "<0.5" or "15s". */
const STARTS_LIKE_VALUE = new RegExp(`^[^${LETTERS}#[(]{0,3}[0-9]`);

/** A cell that is not blank. */
export interface Cell {
  text: string;
  kind: CellKind;
  column: ColumnProfile;
  isFirst: boolean;
  /** Whether its line ends in the marks of a scale, as no row does. */
  isScale: boolean;
}

const isTextForValue = ({ kind, column }: Cell): boolean => kind === 'text' && column.holdsValues;
const isAmongCodes = ({ kind, column }: Cell): boolean => kind === 'text' && column.isAll(hasDigit);
const isAmongNumbers = ({ kind, column }: Cell): boolean => kind === 'number' && column.kind === 'number';
const isLoneYear = ({ text, column }: Cell): boolean => isYear(text) && !column.texts.some(isYear);

function hasColumnsPattern({ text, column }: Cell): boolean {
  const pattern = patternOf(text);
  return column.isAll((other) => patternOf(other) === pattern);
}

function continuesSeries({ text, column }: Cell): boolean {
  const numbers = column.textsOfKind.map(roughNumber);
  const step = numbers[1] - numbers[0];
  return Boolean(step) && [numbers[0] - step, numbers[numbers.length - 1] + step].includes(Number(text));
}

function isNearColumn({ text, column }: Cell): boolean {
  const numbers = column.textsOfKind.map(roughNumber);
  const [least, most] = [Math.min(...numbers), Math.max(...numbers)];
  const reach = Math.max(REACH.ranges * (most - least) + REACH.slack, most / 2);
  return Number(text) >= least - reach && Number(text) <= most + reach;
}

/** How much is this cell like those of its column? */
export const CELL_FIT: Question<Cell, number> = {
  rules: [
    {
      id: 'mark-of-a-scale',
      why: 'It is one of several numbers in even steps, which name columns.',
      example: ['= nm,0.5,1.5,2.5', '  a,0.1,0.6,0.2', '  b,0.7,0.2,0.9'],
      when: ({ kind, isScale }) => isScale && kind === 'number',
      effect: -POSSIBLE,
    },
    {
      id: 'number-in-first-column',
      why: 'A header starts with a name or with nothing, and not with a number above numbers.',
      example: ['  10', '  2'],
      when: (cell) => cell.isFirst && isAmongNumbers(cell) && !isYear(cell.text),
      effect: VERY_LIKELY,
    },
    {
      id: 'text-seen-in-column',
      why: 'The same text stands in the column below.',
      example: ['  open,1', '  open,2'],
      when: ({ kind, column, text }) => kind === 'text' && column.has(text),
      effect: LIKELY,
    },
    {
      id: 'starts-like-a-value',
      why: 'It is text among values, but starts like one, as a value with a remark does.',
      example: ['  28,<0.5', '  29,2', '  14,3'],
      when: (cell) => isTextForValue(cell) && STARTS_LIKE_VALUE.test(cell.text),
      effect: -POSSIBLE,
    },
    {
      id: 'word-among-values',
      why: 'It is a word, and the column has nothing but values.',
      example: ['- From:,2031-01-01', '= boxes,no', '  31,7', '  33,8'],
      when: (cell) => isTextForValue(cell) && cell.column.textsOfKind.length === cell.column.texts.length,
      effect: -SURE,
    },
    {
      id: 'word-among-mostly-values',
      why: 'It is a word, and nearly all cells of the column are values.',
      example: ['= Q,1', '  4,1', '  7,2', '  x,1', '  5,2', '  6,1', '  8,2'],
      when: isTextForValue,
      effect: -LIKELY,
    },
    {
      id: 'common-column-name',
      why: 'It ends in a word that is common in headers.',
      example: ['= # item,town', '  lamp,Selm', '  rope,Tarr'],
      when: ({ kind, text }) => kind === 'text' && isHeaderWord(text),
      effect: -LIKELY,
    },
    {
      id: 'word-among-codes',
      why: 'It has no digit, and each cell of the column has one.',
      example: ['= ref,1', '  A-261,2', '  A-360,3'],
      when: (cell) => isAmongCodes(cell) && !hasDigit(cell.text) && cell.column.texts.length > 1,
      effect: -LIKELY,
    },
    {
      id: 'word-above-one-code',
      why: 'It has no digit, and the only cell of the column has one.',
      example: ['= # ref,town', '  A-649,Tarr'],
      when: (cell) => isAmongCodes(cell) && !hasDigit(cell.text),
      effect: -POSSIBLE,
    },
    {
      id: 'long-code-like-the-others',
      why: 'It is a code of three digits or more, built as all those of the column are.',
      example: ['  A-103,1', '  A-382,2'],
      when: (cell) => isAmongCodes(cell) && /\d{3}/.test(cell.text) && hasColumnsPattern(cell),
      effect: LIKELY,
    },
    {
      id: 'code-like-the-others',
      why: 'It is a code, built as all those of the column are.',
      example: ['  paid,B9', '  paid,B8'],
      when: (cell) => isAmongCodes(cell) && hasColumnsPattern(cell),
      effect: POSSIBLE,
    },
    {
      id: 'lower-case-among-capitals',
      why: 'It starts in lower case, and each cell of the column with a capital.',
      example: ['= # item,who', '  nail,Tam'],
      when: ({ kind, text, column }) => kind === 'text' && startsSmall(text) && column.isAll(startsWithCapital),
      effect: -POSSIBLE,
    },
    {
      id: 'text-among-text',
      why: 'One text among others may be a name as well as a cell.',
      example: ['= kind,1', '  open,38', '  open,25'],
      when: ({ kind }) => kind === 'text',
      effect: 0,
    },
    {
      id: 'date-among-dates',
      why: 'It is a date, a time, a boolean or an address, as the cells of the column are.',
      example: ['  b@x.test', '  c@x.test'],
      when: ({ kind, column }) => kind === column.kind && kind !== 'number',
      effect: SURE,
    },
    {
      id: 'number-among-numbers',
      why: 'It is a number with a sign or a fraction, or one that the column has too.',
      example: ['  Pia,3.5', '  Ren,1.6'],
      when: (cell) => isAmongNumbers(cell) && (!isWholeNumber(cell.text) || cell.column.has(cell.text)),
      effect: VERY_LIKELY,
    },
    {
      id: 'year-above-numbers',
      why: 'It is a year above numbers that are none, and years name columns.',
      example: ['= ,1960', '  Ren,1317'],
      when: (cell) => isAmongNumbers(cell) && isLoneYear(cell),
      effect: -LIKELY,
    },
    {
      id: 'whole-among-fractions',
      why: 'It is a whole number, and no number of the column is.',
      example: ['= part,2,3', '  rope,2.5,3.5', '  nail,1.5,2.5'],
      when: (cell) =>
        isAmongNumbers(cell) && !cell.column.textsOfKind.some(isWholeNumber) && cell.column.textsOfKind.length > 1,
      effect: -POSSIBLE,
    },
    {
      id: 'id-of-the-same-length',
      why: 'It is a long whole number, and the column has one of the same length.',
      example: ['  B3,34190', '  B2,57141'],
      when: (cell) =>
        isAmongNumbers(cell) &&
        cell.text.length >= ID_DIGITS &&
        cell.column.textsOfKind.some((other) => isWholeNumber(other) && other.length === cell.text.length),
      effect: VERY_LIKELY,
    },
    {
      id: 'next-in-series',
      why: 'The numbers of the column count on from it, or up to it.',
      example: ['  B7,1', '  B5,2', '  B4,3'],
      when: (cell) => isAmongNumbers(cell) && continuesSeries(cell),
      effect: VERY_LIKELY,
    },
    {
      id: 'near-the-numbers',
      why: 'It is a whole number of about the size of those in the column.',
      example: ['  1978', '  1974'],
      when: (cell) => isAmongNumbers(cell) && isNearColumn(cell),
      effect: FAIRLY_LIKELY,
    },
    {
      id: 'far-from-the-numbers',
      why: 'It is a whole number far from those in the column.',
      example: ['  7,25', '  8,3'],
      when: isAmongNumbers,
      effect: -POSSIBLE,
    },
    {
      id: 'value-of-another-kind',
      why: 'It is a value of another kind than the column holds, as a date that names a column of numbers is.',
      example: ['= ,2031-01-01', '  Selm,8.9'],
      when: ({ column }) => column.holdsValues,
      effect: -LIKELY,
    },
    {
      id: 'year-above-text',
      why: 'It is a year above text, and years name columns.',
      example: ['= 1990,2030', '  good,poor', '  poor,fair'],
      when: isLoneYear,
      effect: 0,
    },
    {
      id: 'whole-number-above-text',
      why: 'It is a whole number above text, and may be the number of the column.',
      example: ['= question,1,2', '  taste,good,poor', '  price,poor,fair'],
      when: ({ text }) => isWholeNumber(text),
      effect: POSSIBLE,
    },
  ],
  otherwise: { id: 'value-above-text', why: 'It is a value, and no column is named by one.', effect: LIKELY },
};
