import type { Question } from '../../rule';
import { SURE } from '../cell-fit';
import { fitOf } from '../fit';
import type { Line } from '../line';
import type { Profile } from '../profile';
import { isHeaderWord } from '../words';

/** A line below a table's rows, which a gap or a title sets apart from them. */
export interface LineApart {
  line: Line;
  body: Profile;
  hasOddWidth: boolean;
}

/** Could this line be the header of another table? */
export const MAY_HEAD_TABLE: Question<LineApart, boolean> = {
  rules: [
    {
      id: 'one-cell-heads-nothing',
      why: 'It fills only one cell.',
      example: [
        '= day,item,kg',
        '  2031-01-04,rope,1.5',
        '  2031-01-05,nail,2.5',
        '',
        '? Item,,',
        '  2031-02-01,tarp,3.5',
      ],
      when: ({ line }) => line.filled < 2,
      effect: false,
    },
    {
      id: 'has-a-value-of-the-table',
      why: 'One of its values fits a column of the table above.',
      example: [
        '= day,item,kg',
        '  2031-01-04,rope,1.5',
        '  2031-01-05,nail,2.5',
        '',
        '  2031-02-01,item,pending',
        '  2031-02-02,tarp,3.5',
      ],
      when: ({ line, body }) => fitOf(line, body).fittingValues > 0,
      effect: false,
    },
    {
      id: 'names-of-another-width',
      why: 'It is names, and more or fewer than the table has columns.',
      example: ['= item,town,bin', '  rope,Selm,top', '  nail,Holt,low', '', '- people,flow', '- 3416,5.7'],
      when: ({ hasOddWidth }) => hasOddWidth,
      effect: true,
    },
    {
      id: 'names-in-place-of-values',
      why: 'It has a word where the table has values.',
      example: ['= id,kg', '  1,1.5', '  2,2.5', '', '- lot,boxes', '- 7,35'],
      when: ({ line, body }) => fitOf(line, body).wordsForValues > 0,
      effect: true,
    },
    {
      id: 'common-names-of-columns',
      why: 'Two of its cells are common names of columns.',
      example: ['= bin,kind', '  B9,open', '  B6,open', '  B2,paid', '', '- item,town', '- tarp,Selm', '- saw,Holt'],
      when: ({ line }) => line.cells.filter(isHeaderWord).length > 1,
      effect: true,
    },
  ],
  otherwise: { id: 'row-after-a-gap', why: 'It could be one more row.', effect: false },
};

/** A line that could be a header, and the line under it. */
export interface PossibleTable {
  header: Line;
  row: Line;
  /** Above 0 where the one reads as the header of the other. */
  evidence: number;
  /** The width of the table above. */
  widthAbove: number;
}

/** Does another table start here? */
export const NEXT_TABLE: Question<PossibleTable, boolean> = {
  rules: [
    {
      id: 'no-row-under-it',
      why: 'The line under it has one cell, or another width.',
      example: ['= item,town', '  rope,Selm', '  nail,Holt', '', '  code,name', '  tarp,'],
      when: ({ header, row }) => row.filled < 2 || Math.abs(row.width - header.width) > 1,
      effect: false,
    },
    {
      id: 'like-the-line-under-it',
      why: 'It is like the line under it, and so no header.',
      example: ['= item,town,bin', '  rope,Selm,B1', '  nail,Holt,B2', '', '  date,city,B3', '  date,city,B4'],
      when: ({ evidence }) => evidence < 0,
      effect: false,
    },
    {
      id: 'common-name-over-a-row',
      why: 'It has a common name of a column, and a row under it.',
      example: ['= rack,people', '  B1,711', '  B6,3387', '  B5,1444', '', '- code,bin', '- A-818,B7'],
      when: ({ header }) => header.cells.some(isHeaderWord),
      effect: true,
    },
    {
      id: 'three-names-over-a-row',
      why: 'It has three names or more, which differ from the row under them or are another number than the table has.',
      example: ['= id,kg', '  1,1.5', '  2,2.5', '', '- who,ware,site', '- Oren,tarp,Selm'],
      when: ({ header, evidence, widthAbove }) => header.filled > 2 && (evidence > 0 || header.width !== widthAbove),
      effect: true,
    },
    {
      id: 'two-names-over-values',
      why: 'It has two names above values. Two lines of notes would have their labels in the first column.',
      example: ['= id,kg', '  1,1.5', '  2,2.5', '', '- lot,boxes', '- 7,35'],
      when: ({ row, evidence }) => evidence > 0 && (row.isValueAt(0) || evidence >= SURE),
      effect: true,
    },
  ],
  otherwise: { id: 'notes-and-no-table', why: 'Nothing shows that it is a header.', effect: false },
};
