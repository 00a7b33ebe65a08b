// Tells titles and notes from the table under them. Skipping a real row is worse than keeping a title, so lines are
// skipped only on evidence.
import type { Question } from '../../rule';
import { SURE } from '../cell-fit';
import type { Fit } from '../fit';
import type { Line } from '../line';
import { namesFields } from '../named-fields';
import { isHeaderWord, isPhrase } from '../words';

/** One of the first lines of a file, beside what is known of its table. */
export interface TopLine {
  line: Line;
  next: Line | undefined;
  /** The width of most rows, and how many cells the fullest of them fills. */
  tableWidth: number;
  mostFilled: number;
}

/** Could this line stand above the table? The first that could not is where the table is looked for. */
export const MAY_BE_NOTE: Question<TopLine, boolean> = {
  rules: [
    {
      id: 'comment-mark',
      why: 'It starts with the mark of a comment.',
      example: ['- # by Ila, for Oren', '= item,qty', '  rope,4', '  nail,9'],
      when: ({ line }) => line.isComment,
      effect: true,
    },
    {
      id: 'other-width',
      why: 'It has another number of cells than the rows.',
      example: ['- Mode,slow', '= id,boxes,site', '  40,31,Holt', '  41,2,Ulm'],
      when: ({ line, tableWidth }) => line.width !== tableWidth,
      effect: true,
    },
    {
      id: 'half-empty',
      why: 'It fills at most half of the cells that a row does.',
      example: ['- Report,', '= id,year', '  1,2030', '  2,2031'],
      when: ({ line, mostFilled }) => line.filled <= mostFilled / 2,
      effect: true,
    },
    {
      id: 'label-and-value',
      why: 'It is a label with a colon, and at most one value.',
      example: ['- Account:,4711', '= item,town', '  rope,Selm', '  nail,Holt'],
      when: ({ line }) => line.isLabelledValue,
      effect: true,
    },
    {
      id: 'pair-above-a-gap',
      why: 'It has two cells, fewer than a row, and a blank line under it.',
      example: ['- Unit,7,', '', '= item,qty,bin', '  rope,4,B1', '  nail,9,B2'],
      when: ({ line, next, mostFilled }) => line.filled === 2 && mostFilled > 2 && next?.followsBlank === true,
      effect: true,
    },
  ],
  otherwise: { id: 'full-line', why: 'It is as wide as the rows, and about as full.', effect: false },
};

/** A line at which the table may start, with lines above it that would then be skipped. */
export interface Start {
  line: Line;
  notes: readonly Line[];
  /** The last of the notes. */
  above: Line;
  tableWidth: number;
  /** How the line fits those under it. */
  fit: Fit;
  /** Above 0 where it reads as their header, and under 0 where it reads as one of them. */
  evidence: number;
  /** The same for the line above it. */
  evidenceAbove(): number;
  /** Whether `extraCells` is set, so that the user expects a header that is shorter than its rows. */
  expectsLongRows: boolean;
}

/** A header with this much evidence has a word above values, or names that are common in headers. */
const CLEAR_HEADER = 1;

const hasFigure = (line: Line): boolean => line.cells.some((_, i) => line.isFigureAt(i));
const isTitleAlone = (line: Line): boolean => line.width === 1 && isPhrase(line.cells[0]);
/** Whether the line above stands so close, and has so many cells, that it may be the header itself. */
const mayBeHeaderAbove = ({ line, above }: Start): boolean => !line.followsBlank && !above.isComment && above.width > 1;

function isUnderShortHeader({ line, above, fit, evidence, expectsLongRows }: Start): boolean {
  const isShortAbove = !line.followsBlank && !above.isComment && above.width < line.width && !isTitleAlone(above);
  const isRow = evidence < 0 || line.isFigureAt(0) || (fit.wordsForValues === 0 && hasFigure(line));
  return expectsLongRows && isShortAbove && isRow;
}

function hasFiguresLikeThoseAbove({ line, notes }: Start): boolean {
  const isAlike = (note: Line): boolean =>
    line.cells.some((_, i) => line.isFigureAt(i) && note.kindAt(i) === line.kindAt(i));
  return !line.followsBlank && notes.length > 1 && notes.slice(-2).every(isAlike);
}

/** Does the table start at this line, so that all lines above it are skipped? */
export const TABLE_START: Question<Start, boolean> = {
  rules: [
    {
      id: 'one-cell-starts-nothing',
      why: 'It fills only one cell, which is too few for the start of a wider table.',
      example: ['= ,rack', '= kg,', '  8.7,B5', '  4.4,B8'],
      when: ({ line }) => line.filled < 2,
      effect: false,
    },
    {
      id: 'rows-under-named-fields',
      why: 'It is the first line that does not start with "#", and one of those names the fields of a log.',
      example: ['- #fields\tbytes\tport', '- #types\tcount\tport', '  1658\t80', '  392\t443'],
      keys: ['bytes', 'port'],
      when: ({ line, notes }) =>
        !line.cells[0].startsWith('#') &&
        notes.every(({ cells }) => cells[0].startsWith('#')) &&
        notes.some(({ cells }) => namesFields(cells[0])),
      effect: true,
    },
    {
      id: 'short-header-above',
      why: 'It is a row, right under a shorter line, and extraCells says that rows may be longer than their header.',
      example: ['= kit', '  rack,400,450', '  B9,87.25,1302', '  B4,78.10,2527'],
      options: { extraCells: 'drop' },
      when: isUnderShortHeader,
      effect: false,
    },
    {
      id: 'figures-go-on',
      why: 'It has figures in the same columns as the two lines above it, which are therefore rows.',
      example: ['= qty', '  30', '  38', '  24', '! 30,wet', '! 31,4'],
      when: hasFiguresLikeThoseAbove,
      effect: false,
    },
    {
      id: 'rows-under-comments',
      why: 'It is a row, under a comment that has too few or too many cells to be its header.',
      example: ['- # v1,a,b', '  18602,B5', '  82189,B7'],
      when: ({ above, evidence, tableWidth }) => evidence < 0 && above.isComment && above.width !== tableWidth,
      effect: true,
    },
    {
      id: 'rows-under-a-gap',
      why: 'It is a row, and a blank line parts it from a title or a labelled value.',
      example: ['- Report', '', '  67090,1', '  38027,2'],
      when: ({ line, above, evidence }) =>
        evidence < 0 && !above.isComment && line.followsBlank && (above.filled === 1 || above.isLabelledValue),
      effect: true,
    },
    {
      id: 'rows-under-a-title',
      why: 'It is a row, under a phrase that stands alone, and is no number that a comma has split.',
      example: ['- Made by till 3', '  1.7,3986', '  3.3,477'],
      when: ({ line, above, evidence }) =>
        evidence < 0 &&
        !above.isComment &&
        isTitleAlone(above) &&
        line.vocabulary.kindOf(line.cells.join(',')) !== 'number',
      effect: true,
    },
    {
      id: 'rows-under-their-header',
      why: 'It is a row, so the line above it may be its header.',
      example: ['= # ware,rack', '  saw,B6', '  lamp,B8'],
      when: ({ evidence }) => evidence < 0,
      effect: false,
    },
    {
      id: 'second-row-of-a-header',
      why: 'It leaves its first cell empty under a line that reads as a header, and so goes on with that.',
      example: ['= site,7,2,4', '= ,(gross),(net)', '  1993,13,1526', '  1950,28,1474'],
      when: (start) =>
        start.evidence > 0 &&
        mayBeHeaderAbove(start) &&
        start.above.filled > 2 &&
        start.above.cells[0] !== '' &&
        start.line.cells[0] === '' &&
        start.evidenceAbove() > CLEAR_HEADER,
      effect: false,
    },
    {
      id: 'better-header-above',
      why: 'The line right above it reads as a header at least as well.',
      example: ['= ,built', '  2103,1954', '  3476,1955'],
      when: (start) => start.evidence > 0 && mayBeHeaderAbove(start) && start.evidenceAbove() >= start.evidence,
      effect: false,
    },
    {
      id: 'header-of-the-rows',
      why: 'It reads as the header of the rows under it.',
      example: ['- Report', '= qty,id', '  35,1', '  32,2'],
      when: ({ evidence }) => evidence > 0,
      effect: true,
    },
    {
      id: 'gap-under-narrow-notes',
      why: 'A blank line parts it from lines that are much narrower.',
      example: ['- Report', '', '= Who,Ware,Site', '  Ila,Rope,Selm', '  Pia,Nail,Holt'],
      when: ({ line, above, tableWidth }) => line.followsBlank && (above.filled === 1 || above.width < tableWidth - 1),
      effect: true,
    },
    {
      id: 'header-written-as-comment',
      why: 'The line above it is as wide as the table, and reads as its header.',
      example: ['= # rack,cost', '  B4,994', '  B2,2352'],
      when: ({ above, tableWidth, evidenceAbove }) =>
        above.width === tableWidth && above.filled > 1 && evidenceAbove() > CLEAR_HEADER,
      effect: false,
    },
    {
      id: 'only-comments-and-titles-above',
      why: 'Each line above it is a comment or a phrase alone. A header of two cells with one empty is no such phrase.',
      example: ['- Stock report', '= Ware,Site,Bin', '  Rope,Selm,Top', '  Nail,Holt,Low'],
      when: ({ notes }) =>
        notes.every((note) => note.isComment || (note.filled === 1 && note.width !== 2 && isPhrase(note.cells[0]))),
      effect: true,
    },
  ],
  otherwise: {
    id: 'no-sign-of-a-title',
    why: 'Nothing shows that the lines above it are no part of the table.',
    effect: false,
  },
};

/** The same for a file of one column, which has no widths to go by. */
export const SINGLE_COLUMN_START: Question<Pick<Start, 'line' | 'notes' | 'above'>, boolean> = {
  rules: [
    {
      id: 'title-over-one-column',
      why: 'It is a common name of a column, and a blank line parts it from a phrase.',
      example: ['- Stock report', '', '= item', '  rope', '  nail'],
      when: ({ line, above }) =>
        line.followsBlank && isPhrase(above.cells[0]) && /^\S+$/.test(line.cells[0]) && isHeaderWord(line.cells[0]),
      effect: true,
    },
    {
      id: 'comments-over-one-column',
      why: 'Each line above it starts with "#" and a space.',
      example: ['- # readings of the day', '  9.1', '  8.2'],
      when: ({ notes }) => notes.every(isHashComment),
      effect: true,
    },
  ],
  otherwise: { id: 'one-column-from-the-top', why: 'A single column is read from its first line.', effect: false },
};

export function isHashComment({ cells, quoted }: Line): boolean {
  return !quoted[0] && /^#+\s/.test(cells[0]);
}

/** The line above the first that starts with a value, in a file of two columns. */
export interface StartUnderPairs extends Start {
  /** The notes that are as full as the rows. */
  pairs: readonly Line[];
}

/** The same for a table of two columns. Settings are as full as its rows, so the evidence has to be strong. */
export const START_UNDER_PAIRS: Question<StartUnderPairs, boolean> = {
  rules: [
    {
      id: 'pairs-start-with-a-header',
      why: 'The first of the pairs above it is two common names of columns.',
      example: [
        '= name,year',
        '  ,1973',
        '  Tam,2007',
        '  Uma,1990',
        '',
        '! net,day,buyer,rack',
        '! 53.95,2031-01-10,Oren,B2,,',
        '! 11.10,2031-01-12,Pia,B1',
      ],
      when: ({ pairs }) => pairs[0].cells.every(isHeaderWord),
      effect: false,
    },
    {
      id: 'header-under-settings',
      why: 'It is a clear header with a common name or a title of its own, under pairs that have values or a gap behind them.',
      example: ['- Unit,7', '= no,cost', '  1,1236', '  2,3650'],
      when: ({ line, above, pairs, evidence }) =>
        line.filled > 1 &&
        (line.cells.some(isHeaderWord) || above.filled === 1) &&
        (line.followsBlank || pairs.some((pair) => pair.isValueAt(1))) &&
        evidence >= SURE,
      effect: true,
    },
  ],
  otherwise: { id: 'pairs-are-rows', why: 'Nothing shows that the pairs above it are no rows.', effect: false },
};
