// R writes each row's name first, and no header cell for it. A last cell without a name would look much the same.
import type { Question } from '../../rule';
import type { Line } from '../line';
import type { Profile } from '../profile';
import { isHeaderWord } from '../words';

/** A header that has one cell fewer than each of its rows, whose first cells all differ. */
export interface ShortHeader {
  header: Line;
  body: Profile;
  delimiter: string;
  keepsExtraCells: boolean;
}

const NAME_OF_FIRST_COLUMN = /(?:^|[ _.-])(?:id|no|nr|key|code|name|item|label|title|index)$/i;

function countsFromOne({ body: { rows } }: ShortHeader): boolean {
  const first = Number(rows[0].cells[0]);
  return rows.length > 1 && first <= 1 && rows.every(({ cells }, i) => cells[0] === String(first + i));
}

function isQuotedAsByR({ header: { quoted }, body }: ShortHeader): boolean {
  return quoted.length > 0 && quoted.every(Boolean) && body.rows.every((row) => row.quoted[0]);
}

function hasTextBeforeValues({ body }: ShortHeader): boolean {
  return body.column(0).kind === 'text' && body.count(({ kind }) => kind !== 'text') === body.width - 1;
}

function endsInSplitNumber({ header, body, delimiter }: ShortHeader): boolean {
  const isSplit = ({ cells }: Line): boolean =>
    /^\d{1,3}$/.test(cells[header.width]) && !/\.(?!\d{3})/.test(cells[header.width - 1]);
  return header.width <= 2 && delimiter === ',' && body.rows.every(isSplit);
}

/** Is the first column one of row names, which the header has no cell for? */
export const ROW_NAMES: Question<ShortHeader, boolean> = {
  rules: [
    {
      id: 'quoted-row-numbers',
      why: 'The first cells count the rows, and are quoted as the header is, which is how R writes them.',
      example: ['= "id","wid"', '  "1","a",3.5', '  "2","b",3'],
      keys: ['column_1', 'id', 'wid'],
      when: (table) => isQuotedAsByR(table) && countsFromOne(table),
      effect: true,
    },
    {
      id: 'first-column-is-named',
      why: 'The first name of the header is one that a first column has.',
      example: ['= name,len', '! rope,5.1,3.5', '! nail,4.9,3.2'],
      when: ({ header }) => NAME_OF_FIRST_COLUMN.test(header.cells[0]),
      effect: false,
    },
    {
      id: 'extra-cells-are-expected',
      why: "extraCells: 'keep' says that the surplus cells are at the end.",
      example: ['= len,wid', '  rope,5.1,3.5', '  nail,4.9,3.2'],
      options: { extraCells: 'keep' },
      keys: ['len', 'wid'],
      when: ({ keepsExtraCells }) => keepsExtraCells,
      effect: false,
    },
    {
      id: 'quoted-row-names',
      why: 'The first cells are text, quoted as the header is, and all others are values.',
      example: ['= "len","wid"', '  "rope",5.1,3.5'],
      keys: ['column_1', 'len', 'wid'],
      when: (table) => isQuotedAsByR(table) && hasTextBeforeValues(table),
      effect: true,
    },
    {
      id: 'one-long-row',
      why: 'One row with a cell too many is no habit of the file.',
      example: ['= len,wid', '! rope,5.1,3.5'],
      when: (table) => isQuotedAsByR(table) || table.body.rows.length === 1,
      effect: false,
    },
    {
      id: 'split-decimal-comma',
      why: 'The last two cells may be one number with a decimal comma.',
      example: ['= ware,price', '! rope,12,50', '! nail,3,20'],
      when: endsInSplitNumber,
      effect: false,
    },
    {
      id: 'names-before-values',
      why: 'The first cells are text, and all others are values.',
      example: ['= len,wid', '  rope,5.1,3.5', '  nail,4.9,3.2'],
      keys: ['column_1', 'len', 'wid'],
      when: hasTextBeforeValues,
      effect: true,
    },
    {
      id: 'row-numbers',
      why: "The first cells count the rows, and the header's first name fits the second column.",
      example: ['= len,wid', '  1,5.1,3.5', '  2,4.9,3.2'],
      keys: ['column_1', 'len', 'wid'],
      when: (table) =>
        countsFromOne(table) && (table.body.column(1).holdsValues || !isHeaderWord(table.header.cells[0])),
      effect: true,
    },
  ],
  otherwise: {
    id: 'no-row-names',
    why: 'Nothing shows that the first column is the one without a name.',
    effect: false,
  },
};
