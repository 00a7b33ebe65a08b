// The top of a table, judged on the sample: which lines are its header, and what its body is like.

import type { ReadSettings } from '../../options/read-settings';
import { hooksOf } from '../../options/schema-protocol';
import { hasSameCells } from '../../plan/repeated-header';
import type { TableShape } from '../../plan/stored-plan';
import { type Answer, ask } from '../rule';
import { startAlike } from './body-rows';
import { SURE } from './cell-fit';
import { type Fit, fitOf } from './fit';
import { dominantWidth, type Line } from './line';
import { Profile } from './profile';
import { GROUP_ROW, HEADER } from './rules/header';
import { ROW_NAMES } from './rules/row-names';
import { hasLabelOfPoints, SECOND_HEADER_ROW } from './rules/second-header-row';
import type { Vocabulary } from './vocabulary';
import { isPhrase } from './words';

const MAX_HEADER_ROWS = 4;
/** Ten words above columns of values make a header, however wide the table is. */
const SURELY_HEADER = 10 * SURE;

const PADDED_TITLE: Answer<'title'> = {
  id: 'padded-title',
  why: 'It is one phrase, and the line under it reads as a row, so the table has no header.',
  effect: 'title',
};

/** What was found, and beside it the `shape` that the options make of that. */
export interface Outline {
  /** The sample's lines from the first of the header. */
  lines: readonly Line[];
  /** The lines that the header really has, which is 0 if the first one reads as data. */
  headerRows: number;
  /** Lines of group names above the header, which `lines` starts with only if they are to be joined. */
  groupRows: number;
  /** The line under the header, if it stays a row though it is unlike the others. */
  oddFirstRow: Line | undefined;
  body: Profile;
  /** The number of cells that most rows have. */
  width: number;
  shape: TableShape;
  vocabulary: Vocabulary;
  verdicts: HeaderVerdict[];
}

/** What a rule has made of one line at the top. */
export interface HeaderVerdict {
  line: Line;
  answer: Answer<'header' | 'row' | 'odd' | 'groups' | 'title'>;
}

/** `start` is the line that the header's names are in, or the first row. */
export function outlineOf(
  sample: readonly Line[],
  start: number,
  settings: ReadSettings,
  delimiter: string,
  knownShape: TableShape | undefined,
  vocabulary: Vocabulary,
): Outline {
  let lines = sample.slice(start);
  const stated = knownShape?.headerRows ?? settings.headerRows;
  const guesses = !knownShape;
  let body = Profile.under(lines, stated - 1);
  let headerRows = stated;
  let oddFirstRow: Line | undefined;
  const verdicts: HeaderVerdict[] =
    stated === 1 && lines.length > 0 ? [{ line: lines[0], answer: roleAtTop(lines[0], body) }] : [];
  if (verdicts[0]?.answer.effect === 'row' && !namesSchema(lines[0], settings)) headerRows = 0;
  else if (stated === 1 && isTitleOverData(lines, body)) {
    headerRows = 0;
    verdicts.splice(0, 1, { line: lines[0], answer: PADDED_TITLE });
    if (guesses && settings.mayLackHeader && settings.skipLines === undefined) lines = lines.slice(1);
  } else if (stated > 0) {
    // Where an earlier read has found the header's rows, they are all that it has.
    const most = guesses || !settings.findsHeaderRows ? Math.max(MAX_HEADER_ROWS, stated + 1) : stated;
    for (; headerRows < lines.length; headerRows++) {
      const answer = roleUnderHeader(lines, headerRows, body);
      if (answer.effect === 'header' && headerRows >= most) break;
      verdicts.push({ line: lines[headerRows], answer });
      if (answer.effect !== 'row') body = Profile.under(lines, headerRows);
      if (answer.effect === 'odd') oddFirstRow = lines[headerRows];
      if (answer.effect !== 'header') break;
    }
  }
  const above = headerRows > 0 ? verdictsAbove(sample, start) : [];
  const groupRows = above.filter(({ answer }) => answer.effect === 'groups').length;
  verdicts.unshift(...above);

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
    shape.columns = Math.max(width, ...[...lines.slice(0, 1), ...body.rows].map((line) => line.filledWidth));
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
  return { lines, headerRows, groupRows, oddFirstRow, body, width, shape, vocabulary, verdicts };
}

function roleAtTop(line: Line, body: Profile): Answer<'header' | 'row'> {
  let fit: Fit | undefined;
  return ask(HEADER, { line, body, measure: () => (fit ??= fitOf(line, body, SURELY_HEADER)) });
}

/** A title that is padded to the table's width passes for a header until one asks whether there is any. */
function isTitleOverData([first, second]: readonly Line[], body: Profile): boolean {
  return (
    first?.filled === 1 &&
    second?.filled > 2 &&
    isPhrase(first.cells[0]) &&
    roleAtTop(second, body).effect === 'row' &&
    second.hasValue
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

/** `usual` is the profile of all lines under the header so far. */
function roleUnderHeader(lines: readonly Line[], index: number, usual: Profile): Answer<'header' | 'row' | 'odd'> {
  const [header, above, line] = [lines[0], lines[index - 1], lines[index]];
  if (index + 1 >= lines.length || hasSameCells(line.cells, header.cells)) return SECOND_HEADER_ROW.otherwise;
  // Most first rows start with a value or are like the second, and need no profile of their own.
  const isUsual = usual.rows[0] === line;
  const isPlainRow = line.isValueAt(0) || (line.hasValue && startAlike(line, lines[index + 1]));
  if (isUsual && isPlainRow && !hasLabelOfPoints(line)) return SECOND_HEADER_ROW.otherwise;
  const body = isUsual ? Profile.under(lines, index) : usual;
  const labels = line.cells
    .map((_, i) => line.textAt(i))
    .filter((text, i) => line.kindAt(i) === 'text' && body.column(i).holdsValues && !body.column(i).has(text));
  return ask(SECOND_HEADER_ROW, {
    line,
    header,
    above,
    below: lines.slice(index + 1),
    body,
    fit: fitOf(line, body),
    labels,
  });
}

/** Goes up from the header for as long as the lines name groups of its columns. */
function verdictsAbove(sample: readonly Line[], start: number): HeaderVerdict[] {
  const verdicts: HeaderVerdict[] = [];
  for (let index = start - 1; index >= 0 && start - index < MAX_HEADER_ROWS; index--) {
    const [line, below, header] = [sample[index], sample[index + 1], sample[start]];
    const needsGroups = new Set(header.cells.filter(Boolean)).size < header.filledWidth;
    verdicts.unshift({ line, answer: ask(GROUP_ROW, { line, below, header, needsGroups }) });
    if (verdicts[0].answer.effect === 'title') break;
  }
  return verdicts;
}

function hasRowNames(
  [header, ...rest]: readonly Line[],
  body: Profile,
  { extraCells }: ReadSettings,
  delimiter: string,
): boolean {
  const { rows } = body;
  const isOneShort =
    rows.length > 0 && header.filledWidth === header.width && rows.every((row) => row.width === header.width + 1);
  if (!isOneShort || !rest.some((row) => row.filledWidth > header.width)) return false;
  const names = rows.map((row) => row.cells[0]);
  if (names.includes('') || new Set(names).size < names.length) return false;
  return ask(ROW_NAMES, { header, body, delimiter, keepsExtraCells: extraCells === 'keep' }).effect;
}
