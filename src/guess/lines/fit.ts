// The one measure by which every line is judged: how well its cells fit the columns of the table's body.
import { type Answer, ask } from '../rule';
import { JUDGED_COLUMNS } from './body-rows';
import { CELL_FIT, LIKELY } from './cell-fit';
import type { Line } from './line';
import type { Profile } from './profile';
import { isHeaderWord, isYear } from './words';

/** Numbers that differ by less are in even steps. */
const ROUNDING = 1e-9;
/** The last cells of a line that have to be in even steps. One empty cell may stand among them. */
const SCALE_MARKS = 3;
/** Without rows to compare with, one value outweighs this many names. */
const NAMES_PER_VALUE = 2;

export interface Fit {
  /** The evidence that the line is a row of the body, and that it is not: the sums of its cells' weights. */
  alike: number;
  unlike: number;
  /** How many cells are values of their column's kind, and how many of those are dates or times. */
  fittingValues: number;
  fittingDates: number;
  /** How many cells are text in a column of values, counting those like "15s". */
  textsForValues: number;
  /** The same, without those that start like a value. */
  wordsForValues: number;
  /** How many cells are empty or absent in a column that is always filled. */
  gaps: number;
  /** Whether one of those is the first cell, or a date. */
  lacksKey: boolean;
  /** By column: the rule that has weighed the cell, unless that is blank. */
  answers: (Answer<number> | undefined)[];
}

/** Looks at no more cells once `unlike` is `lead` ahead of `alike`. */
export function fitOf(line: Line, body: Profile, lead = Infinity): Fit {
  const fit: Fit = {
    alike: 0,
    unlike: 0,
    fittingValues: 0,
    fittingDates: 0,
    textsForValues: 0,
    wordsForValues: 0,
    gaps: 0,
    lacksKey: false,
    answers: [],
  };
  const isScale = countsUp(line) && !body.rows.some(countsUp);
  const width = Math.min(JUDGED_COLUMNS, Math.max(line.width, body.width));
  for (let index = 0; index < width && fit.unlike - fit.alike < lead; index++) {
    const [column, text, kind] = [body.column(index), line.textAt(index), line.kindAt(index)];
    if (text === '' && column.isAlwaysFilled) {
      fit.gaps++;
      fit.lacksKey ||= index === 0 || column.kind === 'moment';
    }
    if (kind === 'blank') continue;
    const answer = ask(CELL_FIT, { text, kind, column, isFirst: index === 0, isScale });
    const weight = answer.effect;
    fit.answers[index] = answer;
    if (weight > 0) fit.alike += weight;
    else fit.unlike -= weight;
    if (!column.holdsValues) continue;
    if (weight > 0 && kind === column.kind) fit.fittingValues++;
    if (weight > 0 && kind === column.kind && kind === 'moment') fit.fittingDates++;
    if (weight < 0 && kind === 'text') fit.textsForValues++;
    if (weight <= -LIKELY && kind === 'text') fit.wordsForValues++;
  }
  return fit;
}

/** Above 0 where the line reads as a header of the body, under 0 where it reads as one of its rows. */
export function headerEvidence(line: Line, body: Profile): number {
  if (body.rows.length === 0)
    return line.cells.filter(isHeaderWord).length - NAMES_PER_VALUE * line.count((i) => line.isValueAt(i));
  const { alike, unlike } = fitOf(line, body);
  return unlike - alike;
}

/** Whether the line ends in the marks of a scale: three in even steps, or years in a row or beside an empty corner. */
function countsUp({ cells }: Line): boolean {
  const marks = cells
    .slice(-SCALE_MARKS - 1)
    .filter(Boolean)
    .slice(-SCALE_MARKS);
  const [a, b, c] = marks.map(Number);
  if (c > a && Math.abs(b - a - (c - b)) < ROUNDING) return true;
  const step = Math.abs(Number(marks.at(-1)) - Number(marks.at(-2)));
  return marks.slice(-2).every(isYear) && (step === 1 || (step > 0 && cells[0] === ''));
}
