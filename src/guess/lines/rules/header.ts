import type { Question } from '../../rule';
import { FAIRLY_LIKELY, SURE, VERY_LIKELY } from '../cell-fit';
import type { Fit } from '../fit';
import type { Line } from '../line';
import type { Profile } from '../profile';
import { endsInColon, hasDigit, isHeaderWord } from '../words';

/** The first line of a table, beside the rows under it. */
export interface FirstLine {
  line: Line;
  body: Profile;
  measure(): Fit;
}

const MONEY = /^[-+]?\d{1,9}[.,]\d\d$/;
/** By this factor the cells that fit have to outweigh the others, and by the second if a word stands above values. */
const LEAD = { usual: 2, overWords: 4 };

const mayHoldValues = ({ cells }: Line): boolean => cells.some((cell) => hasDigit(cell) || cell.includes('@'));

function holdsWhatNoHeaderHas(line: Line): boolean {
  const isAmount = (i: number): boolean =>
    line.kindAt(i) === 'number' && /\d[.,]\d|^[-+]|[$£¥\u20a0-\u20c0]/.test(line.cells[i]);
  const dates = line.count((i) => line.kindAt(i) === 'moment');
  return line.count(isAmount) > 0 || dates === 1 || line.count((i) => line.kindAt(i) === 'token') > 0;
}

function hasMoneyOverMoney({ line, body }: FirstLine): boolean {
  return line.cells.some((cell, i) => MONEY.test(cell) && body.rows.every((row) => MONEY.test(row.cells[i] ?? '')));
}

function startsWithSeveralValues({ line, measure }: FirstLine): boolean {
  return line.isValueAt(0) && measure().fittingValues > 1;
}

function fitsColumns({ line, measure }: FirstLine): boolean {
  const { alike, unlike, wordsForValues } = measure();
  const hasNoText = line.count((i) => line.kindAt(i) === 'text') === 0;
  const isEnough = alike + (hasNoText ? FAIRLY_LIKELY : 0) >= (mayHoldValues(line) ? VERY_LIKELY : SURE);
  return isEnough && alike > unlike * (wordsForValues > 0 ? LEAD.overWords : LEAD.usual);
}

/** Is the table's first line its header, or does the table have none? */
export const HEADER: Question<FirstLine, 'header' | 'row'> = {
  rules: [
    {
      id: 'only-names',
      why: 'It has no digit, and at most one of its cells comes again in its column.',
      example: ['= on,true', '  off,false', '  off,false'],
      when: ({ line, body }) =>
        !mayHoldValues(line) &&
        line.count((i) => line.cells[i] !== '' && body.rows.some((row) => row.cells[i] === line.cells[i])) < 2,
      effect: 'header',
    },
    {
      id: 'lone-line-of-data',
      why: 'It is the only line, and has an amount, one date or an address, and no common name of a column.',
      example: ['  1.7,7'],
      when: ({ line, body }) =>
        body.rows.length === 0 && line.width > 1 && !line.cells.some(isHeaderWord) && holdsWhatNoHeaderHas(line),
      effect: 'row',
    },
    {
      id: 'lone-line',
      why: 'It is the only line, and has nothing that a header could not have.',
      example: ['= 10,25,50,90'],
      when: ({ body }) => body.rows.length === 0,
      effect: 'header',
    },
    {
      id: 'money-over-money',
      why: 'It starts with a value, and has a sum of money above a column of them, as no header has.',
      example: ['  23727,pending,2061,86.95', '  43605,2031-01-12,2558,65.50', '  25665,2031-01-14,4229,70.95'],
      when: (first) =>
        startsWithSeveralValues(first) &&
        hasMoneyOverMoney(first) &&
        first.measure().fittingValues >= first.measure().wordsForValues,
      effect: 'row',
    },
    {
      id: 'mostly-values',
      why: 'It starts with a value, and has more values that fit their columns than words.',
      example: ['  50766,x,7', '  49427,2031-01-12,8', '  11599,2031-01-14,9'],
      when: (first) =>
        startsWithSeveralValues(first) &&
        first.measure().fittingValues > first.measure().wordsForValues &&
        first.measure().alike > first.measure().unlike,
      effect: 'row',
    },
    {
      id: 'fits-the-columns',
      why: 'Its cells are like those under them.',
      example: ['  7', '  8'],
      when: fitsColumns,
      effect: 'row',
    },
  ],
  otherwise: { id: 'first-line-is-header', why: 'Its cells are not like those under them.', effect: 'header' },
};

/** A line right above the header, or above another such line. */
export interface UpperLine {
  line: Line;
  below: Line;
  header: Line;
  /** Whether the header has a name twice, or a column with none. */
  needsGroups: boolean;
}

/** Does this line name groups of the header's columns? */
export const GROUP_ROW: Question<UpperLine, 'groups' | 'title'> = {
  rules: [
    {
      id: 'apart-from-the-header',
      why: 'A blank line or its width sets it apart from the header.',
      example: ['- ,Stock,,Selm', '', '= item,qty,price,net', '  rope,2,1.5,3.0', '  nail,3,2.5,7.5'],
      when: ({ line, below, header }) => below.followsBlank || Math.abs(line.width - header.width) > 1,
      effect: 'title',
    },
    {
      id: 'comment-above-the-header',
      why: 'It starts with the mark of a comment.',
      example: ['- # Columns: day,item,kg', '= day,item,kg', '  2031-01-05,rope,4.5', '  2031-01-06,nail,1.5'],
      when: ({ line }) => line.isComment,
      effect: 'title',
    },
    {
      id: 'record-above-the-header',
      why: 'It starts in the first column and has figures, as a record about the file has.',
      example: ['- Selm,60.5,10.2,132', '= day,item,kg,qty', '  2031-01-05,rope,4.5,1', '  2031-01-06,nail,1.5,2'],
      when: ({ line }) => line.cells[0] !== '' && line.count((i) => line.isFigureAt(i)) > 1,
      effect: 'title',
    },
    {
      id: 'pair-above-the-header',
      why: 'It is a name and a value, above a header that needs no groups.',
      example: ['- Unit,7', '= no,cost', '  1,1236', '  2,3650'],
      when: ({ line, needsGroups }) =>
        line.filled === 2 && line.cells[0] !== '' && line.cells[1] !== '' && !needsGroups,
      effect: 'title',
    },
    {
      id: 'label-or-date-above-the-header',
      why: 'It has a label with a colon, or a date, as notes have.',
      example: [
        '- ,Printed:,2031-01-31,,,',
        '= item,qty,price,net,tax,due',
        '  rope,2,1.5,3.0,1,4',
        '  nail,3,2.5,7.5,2,9',
      ],
      when: ({ line }) => line.cells.some((cell, i) => endsInColon(cell) || line.kindAt(i) === 'moment'),
      effect: 'title',
    },
    {
      id: 'names-of-groups',
      why: 'It has several names, right above the header.',
      example: [
        '= Who,Sales,,Costs,,,',
        '= town,net,tax,net,tax,fee,due',
        '  Selm,1.5,2,3.5,4,1,2',
        '  Holt,5.5,6,7.5,1,3,4',
      ],
      when: ({ line }) => line.filled > 1,
      effect: 'groups',
    },
    {
      id: 'name-of-one-group',
      why: 'It has one name that is not in the first column, above a header that repeats or lacks names.',
      example: ['= ,,Last year', '= town,sales,sales', '  Selm,1.5,2.5', '  Holt,5.5,6.5'],
      when: ({ line, needsGroups }) => line.cells[0] === '' && needsGroups,
      effect: 'groups',
    },
  ],
  otherwise: { id: 'title-above-the-header', why: 'It is one phrase, and so a title.', effect: 'title' },
};
