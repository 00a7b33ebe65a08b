import { startAlike } from './body-rows';
import type { ColumnProfile } from './column-profile';
import { fitOf } from './fit';
import { endsInTotal, holdsLabelWord, isLabelledTotal } from './labels';
import type { Line } from './line';
import type { Profile } from './profile';
import { isValue, kindOf } from './vocabulary';
import { isYear, patternOf, wordCount } from './words';
// What a line is, told from its fit to a table's body. Each function asks one question of that one measure.

/** A `footerScore` from which a line may belong to a footer, and from which it starts one. */
export const DOUBTFUL = 1;
export const SURE = 2;

const UNIT =
  /^(?:[[(].+[\])]|[%‰°$€£].?|deg ?[cf]?|[kcmµn]?(?:m|g|s|l|v|a|w|wh|hz|pa)[23²³]?|[^\s/]+\/\S+|lbs?|ft|in|min|h|hours?|years?|days?|usd|eur|gbp|pcs|units?|#\w[\w+]*)$/i;
/** More words than a name has. */
const SENTENCE_WORDS = 5;
const MAX_UNIT_LENGTH = 40;

/** For the line under a header: whether it goes on with it, in units, answer labels or further names. */
export function continuesHeader(line: Line, header: readonly string[], body: Profile): boolean {
  const { cells } = line;
  if (body.rows.length === 0 || (body.rows[0] === line && line.hasValue)) return false;
  const {
    alike,
    unlike,
    fittingValues: values,
    fittingDates: moments,
    wordsForValues: words,
    textsForValues: strays,
    gaps,
    lacksKey,
  } = fitOf(line, body);
  if (values > 0) return moments === 0 && words > 0 && unlike > 4 * alike;
  const labels = cells.filter(
    (cell, i) => kindOf(cell) === 'text' && isValue(body.column(i).kind) && !body.column(i).has(cell),
  );
  if (labels.some((label) => label.length <= MAX_UNIT_LENGTH && UNIT.test(label)) && words > 0) return true;
  // One cell alone is the name of a section, or a note.
  if (line.filled < 2) return false;
  // Formats such as `15s` start like values. So does `<0.5`, but a row of those would still have its date.
  if (strays > 2 && body.count(({ kind }) => kind === 'moment') > 0) return true;
  if (words > 1 || ((words > 0 || cells.some(isYear)) && unlike > 2 * alike && unlike >= 2)) return true;
  // Under a question that spans several columns, each of them gets its answer's label.
  const namesUnnamed = cells.some((cell, i) => cell !== '' && i > 0 && !header[i]);
  if (lacksKey && isValue(body.column(0).kind) && cells[0] === '') return namesUnnamed || unlike > alike || gaps === 1;
  return namesUnnamed && (words > 0 || (lacksKey && unlike >= alike));
}

/** Whether the text reads as a remark, and not as the cell of a row that was cut off. */
function isProse(cell: string): boolean {
  return wordCount(cell) > 1 || /^[-=*#_~<[]{2}|[:：]/.test(cell) || holdsLabelWord(cell);
}

function mayBeLabel(cell: string): boolean {
  return cell.length > 1 && cell.charCodeAt(0) > 0x39 && (holdsLabelWord(cell) || /[:：]/.test(cell));
}

/** Whether the line could be what is left of a row whose end was lost. Such a line is never a footer. */
export function mayBeCutRow(line: Line, profile: Profile): boolean {
  const { cells, lacksLineEnd } = line;
  const body = profile.without(line);
  const last = cells.length - 1;
  const text = cells[last].trim();
  const startsLikeRow =
    (text !== '' && body.column(0).has(cells[0])) ||
    cells.every((cell, i) => {
      const [column, kind] = [body.column(i), kindOf(cell.trim())];
      return kind === 'blank' || (isValue(kind) && kind === column.kind) || mayStartWith(column, cell.trim());
    });
  if (!startsLikeRow || line.filled === 0 || cells.some((_, i) => isLabelledTotal(cells, i))) return false;
  // A file is hardly ever cut at the end of a line, so there a gap or the wording is enough to tell a remark.
  const isRemark = isProse(text) && (line.followsBlank || holdsLabelWord(text) || wordCount(text) >= SENTENCE_WORDS);
  return lacksLineEnd ? !(line.followsBlank && wordCount(text) >= SENTENCE_WORDS) : !isRemark;
}

/**
 * How sure it is that the line, standing below rows of the body, is none of them. It takes two pieces of evidence to
 * be `SURE`. `sumEvidence` is what its numbers' being the sums of their columns is worth.
 */
export function footerScore(line: Line, body: Profile, sumEvidence: number, hasOddWidth: boolean): number {
  const { cells, filled } = line;
  if (filled === 0) return hasOddWidth ? SURE : DOUBTFUL;
  const isSetApart = line.followsBlank && !body.isDoubleSpaced;
  if (
    hasOddWidth &&
    !isSetApart &&
    sumEvidence === 0 &&
    body.rows.length > 0 &&
    startAlike(line, body.rows[0]) &&
    cells.some((_, i) => i < body.rows[0].width && line.isValueAt(i)) &&
    !cells.some(mayBeLabel)
  )
    return 0;
  const place = cells.findIndex((cell) => kindOf(cell.trim()) === 'text');
  const text = cells[place]?.trim() ?? '';
  const isLabelled = place >= 0 && holdsLabelWord(text);
  if (
    !isSetApart &&
    !isLabelled &&
    sumEvidence === 0 &&
    line.width === body.rows[0]?.width &&
    startAlike(line, body.rows[0])
  )
    return 0;

  const fit = fitOf(line, body);
  const { fittingDates: moments, fittingValues: values, gaps, lacksKey } = fit;
  // A letter or two in place of a value is a slip, and no label.
  const words = /^[ -~]{0,2}$/.test(text) ? 0 : fit.wordsForValues;
  const isNew = place >= 0 && !body.rows.some((row) => row.number !== line.number && row.cells[place]?.trim() === text);
  const isSparse = gaps > 0 && gaps * 2 >= body.count(({ isAlwaysFilled }) => isAlwaysFilled);
  const isRemark =
    isNew &&
    isProse(text) &&
    (body.column(place).texts.every((other) => wordCount(other) < wordCount(text)) || /[:：]/.test(text));
  // Beside values that fit, a word counts only in place of the key.
  const replacesKey =
    words > 0 && isNew && (body.column(place).kind === 'moment' || (place === 0 && isValue(body.column(0).kind)));
  let score = (values > 1 ? Number(replacesKey) : Math.min(words, 2)) + Number(isSetApart) - 2 * Math.min(moments, 1);
  // One cell alone, in a column of text, may be a row that has nothing else.
  score += filled === 1 && words === 0 ? Number(isSparse) : Number(lacksKey) + Number(isSparse);
  const hasRoom = hasOddWidth || gaps > 0 || cells.filter((cell) => cell !== '' && kindOf(cell) === 'blank').length > 1;
  if (isNew && isLabelled) score += isLabelledTotal(cells, place) || (hasRoom && endsInTotal(text)) ? 2 : 1;
  else if (isRemark && values === 0 && (isSparse || hasOddWidth)) score++;
  // Without a label, or room for one, the line is a row whose numbers happen to add up.
  if (isNew || lacksKey) score += sumEvidence;
  // A row that starts with its key is a row, however little of it there is.
  if (
    isValue(body.column(0).kind) &&
    kindOf(cells[0].trim()) === body.column(0).kind &&
    body.column(0).kind !== 'moment' &&
    !isLabelled
  )
    score--;
  const isShort = cells.length < body.width;
  const mayBeBrokenRow = !(isSetApart && isShort) && !(isNew && isProse(text));
  const mayBeCutOff = hasOddWidth && (mayBeBrokenRow || (isShort && mayBeCutRow(line, body)));
  // A line with more in it than any row is the start of something, and no remark on them.
  const isFuller =
    !isLabelled && line.hasValue && body.rows.every((row) => row.filled + 1 < filled) && body.rows.length > 0;
  // Empty cells alone say little where the line has no figure, or there are hardly any rows to compare it with.
  const isMute = words === 0 && sumEvidence === 0 && !isProse(text) && !isSetApart && !hasOddWidth;
  return mayBeCutOff || isFuller || (isMute && (values === 0 || body.rows.length < 3))
    ? Math.min(score, DOUBTFUL)
    : score;
}

const NOTE_SIGNS = /^[-=*#_~<[]{2}|^# |\p{L}[:：]/u;
function mayStartWith(column: ColumnProfile, text: string): boolean {
  if (!column.holdsValues) return !NOTE_SIGNS.test(text) || column.texts.some((cell) => NOTE_SIGNS.test(cell));
  if (column.kind === 'number' && !/\p{L}{2}/u.test(text)) return true;
  return column.texts.some((cell) => patternOf(cell).startsWith(patternOf(text)));
}
