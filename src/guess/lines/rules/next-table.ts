import type { Question } from '../../rule';
import { SURE } from '../cell-fit';
import { fitOf } from '../fit';
import type { Line } from '../line';
import type { Profile } from '../profile';
import { endsInColon, isHeaderWord } from '../words';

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
      example: [],
      when: ({ line }) => line.filled < 2,
      effect: false,
    },
    {
      id: 'label-heads-nothing',
      why: 'It starts with a label and a colon, as a note does.',
      example: [],
      when: ({ line }) => endsInColon(line.cells[0]),
      effect: false,
    },
    {
      id: 'figures-head-nothing',
      why: 'Half of its cells are figures.',
      example: [],
      when: ({ line }) => line.count((i) => line.isFigureAt(i)) >= line.filled / 2,
      effect: false,
    },
    {
      id: 'has-a-value-of-the-table',
      why: 'One of its values fits a column of the table above.',
      example: [],
      when: ({ line, body }) => fitOf(line, body).fittingValues > 0,
      effect: false,
    },
    {
      id: 'names-of-another-width',
      why: 'It is names, and more or fewer than the table has columns.',
      example: [],
      when: ({ hasOddWidth }) => hasOddWidth,
      effect: true,
    },
    {
      id: 'names-in-place-of-values',
      why: 'It has a word where the table has values.',
      example: [],
      when: ({ line, body }) => fitOf(line, body).wordsForValues > 0,
      effect: true,
    },
    {
      id: 'common-names-of-columns',
      why: 'Two of its cells are common names of columns.',
      example: [],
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
      example: [],
      when: ({ header, row }) => row.filled < 2 || Math.abs(row.width - header.width) > 1,
      effect: false,
    },
    {
      id: 'like-the-line-under-it',
      why: 'It is like the line under it, and so no header.',
      example: [],
      when: ({ evidence }) => evidence < 0,
      effect: false,
    },
    {
      id: 'common-name-over-a-row',
      why: 'It has a common name of a column, and a row under it.',
      example: [],
      when: ({ header }) => header.cells.some(isHeaderWord),
      effect: true,
    },
    {
      id: 'three-names-over-a-row',
      why: 'It has three names or more, which differ from the row under them or are another number than the table has.',
      example: [],
      when: ({ header, evidence, widthAbove }) => header.filled > 2 && (evidence > 0 || header.width !== widthAbove),
      effect: true,
    },
    {
      id: 'two-names-over-values',
      why: 'It has two names above values. Two lines of notes would have their labels in the first column.',
      example: [],
      when: ({ row, evidence }) => evidence > 0 && (row.isValueAt(0) || evidence >= SURE),
      effect: true,
    },
  ],
  otherwise: { id: 'notes-and-no-table', why: 'Nothing shows that it is a header.', effect: false },
};
