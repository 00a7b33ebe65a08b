// Instruments and data services describe a file above its table, in lines that look like a small table themselves.
import type { Question } from '../../rule';
import { type Fit, fitOf } from '../fit';
import type { Line } from '../line';
import type { Profile } from '../profile';
import { isHeaderWord } from '../words';

/** A line of names, right under a line of values that is one of the file's first two. */
export interface NamesUnderRecord {
  record: Line;
  names: Line;
  /** Of the lines under the names, and how the names fit those. */
  body: Profile;
  fit: Fit;
}

/** From this many different words above values on, a line is a header wherever it stands. */
const MANY_NAMES = 3;
/** One figure may be the name of a column. */
const FIGURES_OF_A_RECORD = 2;

function namesTheRows({ names, fit }: NamesUnderRecord): boolean {
  const different = new Set(names.cells.filter(Boolean)).size;
  return fit.wordsForValues >= Math.min(MANY_NAMES, names.filled) && different === names.filled && different > 1;
}

function isUnlikeTheRows({ record, body }: NamesUnderRecord): boolean {
  const isOtherWidth = body.rows.every((row) => Math.abs(row.filledWidth - record.filledWidth) > 1);
  return isOtherWidth || body.hasTextForValue(record);
}

/** Is all above these names a record about the file, so that the table starts with them? */
export const RECORD_ABOVE: Question<NamesUnderRecord, boolean> = {
  rules: [
    {
      id: 'header-under-a-record',
      why: 'It names the rows under it, and the one line of figures above it is unlike those rows.',
      example: [
        '- Source,Site,Lat,Lon,Height',
        '- METEO,4711,60.5,10.2,132',
        '= Year,Month,Sun',
        '  2031,1,12',
        '  2031,2,40',
      ],
      when: (under) =>
        under.record.cells[0] !== '' &&
        under.record.count((i) => under.record.isFigureAt(i)) >= FIGURES_OF_A_RECORD &&
        under.names.cells.some(isHeaderWord) &&
        namesTheRows(under) &&
        isUnlikeTheRows(under),
      effect: true,
    },
  ],
  otherwise: { id: 'no-record-above', why: 'The line above it may be a row or a header.', effect: false },
};

/** A line of names above the largest table of a file, with lines of its own width under it. */
export interface NamesAboveTable {
  line: Line;
  /** Those lines, and their profile. */
  rows: readonly Line[];
  body: Profile;
}

const hasValueAndText = (rows: readonly Line[], column: number): boolean =>
  rows.some((row) => row.isValueAt(column)) && rows.some((row) => row.kindAt(column) === 'text');

/** Does this line head a small table, which then counts as the file's first? If not, it is skipped with the notes. */
export const SMALL_TABLE: Question<NamesAboveTable, boolean> = {
  rules: [
    {
      id: 'values-in-the-first-column',
      why: 'The lines under it start with values, where settings have their labels.',
      example: ['= net,boxes', '  3.25,18', '  75.50,35', '', '- buyer,id,built', '- Pia,1,1977', '- Ren,2,2002'],
      when: ({ body }) => body.column(0).holdsValues,
      effect: true,
    },
    {
      id: 'all-common-names',
      why: 'Each of its cells is a common name of a column.',
      example: [
        '= item,status',
        '  tarp,open',
        '  saw,paid',
        '',
        '- id,built,qty,kind',
        '- 1,1964,33,open',
        '- 2,2015,11,open',
      ],
      when: ({ line }) => line.cells.filter(isHeaderWord).length === line.filled,
      effect: true,
    },
    {
      id: 'settings',
      why: 'It is a pair, and the second cells are of all kinds, as the values of settings are.',
      example: [
        '- Scan,run 17',
        '- Mode,ABS',
        '- From,400',
        '- To,401',
        '- Steps,2',
        '',
        '= nm,abs,trans',
        '  400,0.51,30.9',
        '  401,0.49,32.4',
        '  402,0.46,34.7',
        '  403,0.44,36.3',
      ],
      when: ({ line, rows }) =>
        line.filled === 2 && !isHeaderWord(line.cells[1]) && (hasValueAndText(rows, 1) || /\.\w+$/.test(line.cells[1])),
      effect: false,
    },
    {
      id: 'names-over-a-small-table',
      why: 'It has a word above values, and is more than a few pairs would be.',
      example: ['= bin,amount', '  B4,11.10', '  B6,69.95', '', '- id,qty', '- 7,35', '- 8,28'],
      when: ({ line, body }) =>
        (body.rows.length > 2 || line.filled > 2 || isHeaderWord(line.cells[1])) &&
        fitOf(line, body).wordsForValues > 0,
      effect: true,
    },
  ],
  otherwise: { id: 'notes-in-pairs', why: 'Nothing shows that it is a header.', effect: false },
};
