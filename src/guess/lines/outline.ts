// The top of a table, judged on the sample: which lines are its header, and what its body is like.

import type { ReadSettings } from '../../options/read-settings';
import { hooksOf } from '../../options/schema-protocol';
import { hasSameCells } from '../../plan/repeated-header';
import type { TableShape } from '../../plan/stored-plan';
import { isHeaderWord, isValue, kindOf } from './cell-kinds';
import { filledWidth, isRule, type Line } from './line';
import { dominantWidth } from './preview';
import { isValueCell, Profile } from './profile';
import { continuesHeader, footerScore, readsAsData, SURE } from './roles';
import { isPhrase } from './table-start';

const MAX_HEADER_ROWS = 4;

/** What was found, and beside it the `shape` that the options make of that. */
export interface Outline {
  /** The sample's lines from the first of the header. */
  lines: readonly Line[];
  /** The lines that the header really has, which is 0 if the first one reads as data. */
  headerRows: number;
  /** Lines of group names above the header, which `lines` starts with only if they are to be joined. */
  groupRows: number;
  body: Profile;
  /** The number of cells that most rows have. */
  width: number;
  shape: TableShape;
}

/** `start` is the line that the header's names are in, or the first row. */
export function outlineOf(
  sample: readonly Line[],
  start: number,
  settings: ReadSettings,
  delimiter: string,
  knownShape: TableShape | undefined,
): Outline {
  let lines = sample.slice(start);
  const stated = knownShape?.headerRows ?? settings.headerRows;
  const guesses = !knownShape;
  let body = Profile.under(lines, stated - 1);
  let headerRows = stated;
  if (stated === 1 && lines.length > 0 && readsAsData(lines[0], body) && !namesSchema(lines[0], settings))
    headerRows = 0;
  else if (stated === 1 && isTitleOverData(lines, body)) {
    headerRows = 0;
    if (guesses && settings.mayLackHeader && settings.skipLines === undefined) lines = lines.slice(1);
  } else if (stated > 0 && (guesses || !settings.findsHeaderRows)) {
    while (headerRows < Math.max(MAX_HEADER_ROWS, stated + 1) && continues(lines, headerRows, body))
      body = Profile.under(lines, headerRows++);
  }
  const groupRows = headerRows > 0 && start > 0 ? countGroupRows(sample, start) : 0;

  let taken = stated;
  if (guesses && headerRows === 0 && settings.mayLackHeader) taken = 0;
  else if (guesses && settings.findsHeaderRows && headerRows > 0) {
    lines = sample.slice(start - groupRows);
    headerRows += groupRows;
    taken = headerRows;
  }
  if (headerRows === 0 && stated > 0) body = Profile.under(lines, -1);
  // A header with nothing but an empty line or a note under it has no body.
  if (body.rows.length === 1 && body.rows[0].cells.length === 1 && lines[0].cells.length > 1) body = new Profile([]);
  const width = body.rows.length > 0 ? commonWidth(body.rows) : (lines[0]?.cells.length ?? 1);
  const shape: TableShape = knownShape ?? { headerRows: taken };
  if (guesses && taken === 0 && settings.header === true)
    shape.columns = Math.max(width, ...[...lines.slice(0, 1), ...body.rows].map(filledWidth));
  if (
    guesses &&
    lines.length > 1 &&
    taken === 1 &&
    headerRows === 1 &&
    settings.header === true &&
    settings.extraCells !== 'drop' &&
    hasRowNames(lines, body, settings, delimiter)
  )
    shape.hasRowNames = true;
  return { lines, headerRows, groupRows, body, width, shape };
}

/** A title that is padded to the table's width passes for a header until one asks whether there is any. */
function isTitleOverData([first, second]: readonly Line[], body: Profile): boolean {
  return (
    first?.filled === 1 &&
    second?.filled > 2 &&
    isPhrase(first.cells[0]) &&
    readsAsData(second, body) &&
    second.cells.some(isValueCell)
  );
}

function commonWidth(rows: readonly Line[]): number {
  const narrow = rows.filter(({ cells }) => cells.length === 1).length;
  return narrow * 2 > rows.length ? 1 : dominantWidth(rows);
}

function namesSchema({ cells }: Line, { schema }: ReadSettings): boolean {
  return (hooksOf<NamingHooks>(schema)?.countNames(cells) ?? 0) > 0;
}

/** How one of our own schemas helps to find the header. */
export interface NamingHooks {
  /** The number of its columns that these cells name. */
  countNames(cells: readonly string[]): number;
  /** The line that names most of them, which is the `guessed` one unless another names more. */
  findHeader(lines: readonly Line[], guessed: number): number;
}

function continues(lines: readonly Line[], index: number, body: Profile): boolean {
  const line = lines[index];
  if (!line || index + 1 >= lines.length || hasSameCells(line.cells, lines[0].cells)) return false;
  // A rule stands under each name. Dashes that stand in a column again are placeholders.
  const underlines = (cell: string, i: number): boolean =>
    cell ? lines.every((other) => other === line || other.cells[i] !== cell) : !lines[0].cells[i];
  if (isRule(line.cells)) return line.cells.every(underlines);
  // A line that is part of the profile would find itself there.
  const isPlainRow = body.rows[0] === line && line.cells.some(isValueCell);
  // With values in it, it has to be the only line that starts with a word.
  if (isPlainRow && !/^\D/.test(line.cells[0])) return false;
  if (isPlainRow && body.rows.some((row) => row !== line && /^\D/.test(row.cells[0]))) return false;
  return continuesHeader(line, lines[index - 1].cells, body.rows[0] === line ? Profile.under(lines, index) : body);
}

/** Group names stand right above the header, in more than its first column, and span several of the others. */
function countGroupRows(sample: readonly Line[], start: number): number {
  const header = sample[start];
  const named = header.cells.filter(Boolean);
  const needsGroups = new Set(named).size < filledWidth(header);
  const isGroupRow = (index: number): boolean => {
    const { cells, filled } = sample[index];
    if (sample[index + 1].followsBlank || Math.abs(cells.length - header.cells.length) > 1) return false;
    const isPair = filled === 2 && cells[0] !== '' && cells[1] !== '' && !needsGroups;
    const isNote = isPair || cells.some((cell) => /[:：]$/.test(cell) || kindOf(cell) === 'moment');
    return !isNote && (filled > 1 || (cells[0] === '' && needsGroups));
  };
  let count = 0;
  while (count < Math.min(start, MAX_HEADER_ROWS - 1) && isGroupRow(start - count - 1)) count++;
  return count;
}

/** R writes each row's name first, and no header cell for it. A last cell without a name would look much the same. */
function hasRowNames(
  [header, ...rest]: readonly Line[],
  body: Profile,
  { extraCells }: ReadSettings,
  delimiter: string,
): boolean {
  const { cells, quoted } = header;
  const { rows } = body;
  if (rows.length === 0 || !cells[cells.length - 1] || rows.some((row) => row.cells.length !== cells.length + 1))
    return false;
  if (!rest.some((row) => filledWidth(row) > cells.length)) return false;
  const names = rows.map((row) => row.cells[0]);
  if (names.includes('') || new Set(names).size < names.length) return false;

  const counts =
    rows.length > 1 && names.every((name, i) => name === String(i + Number(names[0]))) && Number(names[0]) <= 1;
  const isQuoted = quoted.length > 0 && quoted.every(Boolean) && rows.every((row) => row.quoted[0]);
  const leadsValues =
    body.column(0).kind === 'text' && body.count(({ kind }) => isValue(kind) || kind === 'blank') === body.width - 1;
  if (isQuoted && counts) return true;
  // The first name is that of the first column after all, if it is one that such a column has.
  if (/(?:^|[ _.-])(?:id|no|nr|key|code|name|item|label|title|index)$/i.test(cells[0]) || extraCells === 'keep')
    return false;
  if (isQuoted) return leadsValues;
  // Two names over three cells may as well be a number with a decimal comma, unless it has a decimal point already.
  const endsInCutNumber = (row: Line): boolean =>
    delimiter === ',' && /^\d{1,3}$/.test(row.cells[cells.length]) && !/\.(?!\d{3})/.test(row.cells[cells.length - 1]);
  return (
    rows.length > 1 &&
    (cells.length > 2 || !rows.every(endsInCutNumber)) &&
    (leadsValues || (counts && (cells[0] === '' || isValue(body.column(1).kind) || !isHeaderWord(cells[0]))))
  );
}

/** Whether a line that is too short is a row as far as it goes. */
export function isShortRow(line: Line, profile: Profile): boolean {
  const body = profile.without(line);
  const isLoneRemark = line.filled === 1 && line.cells[0] !== '' && footerScore(line, body, 0, true) >= SURE;
  return line.filled > 0 && !isLoneRemark && !body.hasStrayText(line.cells);
}

/**
 * The fewest cells that a row may have, if the file leaves off empty last cells; else undefined. One short row shows
 * that only where it lacks no value that all others have, and is not the last, which may have been cut off.
 */
export function leastWidthOf(lines: readonly Line[], body: Profile, headerWidth: number): number | undefined {
  const rows = lines.filter(
    (line) => line.cells.length >= headerWidth || (line.cells.length > 1 && isShortRow(line, body)),
  );
  const short = rows.filter(({ cells }) => cells.length < headerWidth);
  const full = new Profile(rows.filter(({ cells }) => cells.length >= headerWidth));
  const lacksValue = ({ cells }: Line): boolean => {
    for (let i = cells.length; i < full.width; i++)
      if (isValue(full.column(i).kind) && full.column(i).isAlwaysFilled) return true;
    return false;
  };
  const last = rows[rows.length - 1];
  const witnesses = short.filter((row) => row !== last || rows.length === 1 || short.length > 1);
  const trusted =
    witnesses.length > 1 ? witnesses.filter((row) => row !== last) : witnesses.filter((row) => !lacksValue(row));
  if (trusted.length === 0) return undefined;
  // A later row may also leave off the cells that others have left empty.
  let least = trusted.reduce((fewest, { cells }) => Math.min(fewest, cells.length), headerWidth);
  while (least > 2 && rows.some(({ cells }) => cells[least - 1] === '')) least--;
  return least;
}
