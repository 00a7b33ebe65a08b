// The only ways in which reading may differ from a release. Each says why the old result was wrong, and each must
// turn up in every run, so a kind that no longer happens has to be deleted.
//
// A `fate` is what became of one line: a row, the code of a bad row, or undefined where it was left out.
import { isDeepStrictEqual as isSame } from 'node:util';

const isRow = (fate) => typeof fate === 'object';
const NOT_DATA = ['title', 'blank', 'units', 'total', 'note', 'next table'];

/** Asked about a whole file. `old` and `now` have what `startOf` gives. */
export const OF_FILES = [
  {
    name: 'misread start',
    why: 'The release took another delimiter or another header than the file has, so its keys and cells were wrong.',
    explains: ({ old, now, latest }) => !old.isRight && now.lostRows <= Math.max(old.lostRows, latest.lostRows),
  },
];

/** Asked about one line. `released` has its fate in each release. */
export const OF_LINES = [
  {
    name: 'line that is no data',
    why: 'The release failed on a title, a total or a note, or gave it as a row under an option that was to leave it out.',
    explains: ({ old, now, role, options, isTold }) =>
      NOT_DATA.includes(role) && now === undefined && isTold && (!isRow(old) || options.preset || options.skipFooter),
  },
  {
    name: 'lost row',
    why: 'The release left out a row, or a line that another release refuses. An error about lost data beats a success.',
    explains: ({ old, now, released, role }) =>
      old === undefined && (role === 'row' || role === 'header' || (typeof now === 'string' && released.includes(now))),
  },
  {
    name: 'refused value',
    why: 'The release refused a cell that another release reads, or that it could have read. A value beats an error.',
    explains: ({ old, now }) => old === 'invalid-value' && isRow(now),
  },
  {
    name: 'decimal commas overlooked',
    why: 'Each release refuses 3.610 in a file with decimal commas. This one took it for 3.61, since a note hid the commas.',
    explains: ({ old, refusedKey, keys }) => isRow(old) && refusedKey === 'weight' && keys.includes('Betrag'),
  },
];

/** Asked about one cell of a row that both deliver. `holds` is what its column holds, where that is known. */
export const OF_CELLS = [
  {
    name: 'column left as text',
    why: 'Under infer, a line that is no data, or one odd cell, kept a column of numbers, dates or booleans as text.',
    explains: ({ old, now, holds }) =>
      typeof old === 'string' && (typeOf(now) === holds || now === Number(old) || (old === 'NA' && now === null)),
  },
  {
    name: 'doubt under infer',
    why: 'Under infer, the release guessed at 1.250 beside 2, or at 31/12/22 beside 31/12/23, without a word.',
    explains: ({ old, now, warnings }) =>
      typeof now === 'string' && warnings.includes(`ambiguous-${typeOf(old)}`) && /^-?\d+(?:[./]\d+)*$/.test(now),
  },
];

function typeOf(value) {
  return value instanceof Date ? 'date' : typeof value;
}

/** Asked about two texts that were written from the same rows. An error stands as `{ code, at }` in place of its text. */
export const OF_WRITING = [
  {
    name: 'single column left unquoted',
    why: 'In a file of one column, the release left a space or a # unquoted, which read back as a delimiter or a comment.',
    explains: ({ old, now, cellsOf }) =>
      typeof old === 'string' &&
      typeof now === 'string' &&
      now.length > old.length &&
      isSame(cellsOf(old), cellsOf(now)) &&
      cellsOf(now).some((cells) => cells.length === 1),
  },
];

/** Asked about all that a damaged file gives: its `rows`, `badRows` and `error`. */
export const OF_DAMAGED_FILES = [
  {
    name: 'unnamed column overlooked',
    why: 'The release took the lines that fill an unnamed column for another table, and left its key out of other rows.',
    explains: ({ old, now }) => isSame(withoutEmptyUnnamed(old), withoutEmptyUnnamed(now)),
  },
];

function withoutEmptyUnnamed({ rows, ...rest }) {
  const isKept = ([key, value]) => value !== '' || !/^column_\d+$/.test(key);
  return { ...rest, rows: rows?.map((row) => Object.entries(row).filter(isKept)) };
}
