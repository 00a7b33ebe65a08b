// Tells what is left of a row whose end was lost from a short note. To skip such a row would hide that data is missing.
import type { ColumnProfile } from './column-profile';
import { holdsLabelColon, holdsLabelWord, isLabelledTotal, startsAsNote } from './labels';
import type { Line } from './line';
import type { Profile } from './profile';
import { isSentence, LETTERS, patternOf, wordCount } from './words';

const TWO_LETTERS = new RegExp(`[${LETTERS}]{2}`);

const isMarkedAsNote = (text: string): boolean => startsAsNote(text) || holdsLabelColon(text);

export function mayBeCutRow(line: Line, profile: Profile): boolean {
  const body = profile.without(line);
  const last = line.textAt(line.width - 1);
  const mayBeCell = (i: number): boolean =>
    line.kindAt(i) === 'blank' ||
    (line.isValueAt(i) && line.kindAt(i) === body.column(i).kind) ||
    mayStartWith(body.column(i), line.textAt(i));
  const startsLikeRow = (last !== '' && body.column(0).has(line.cells[0])) || line.count(mayBeCell) === line.width;
  if (!startsLikeRow || line.filled === 0 || line.cells.some((_, i) => isLabelledTotal(line, i))) return false;
  if (line.lacksLineEnd) return !(line.followsBlank && isSentence(last));
  // A file is hardly ever cut at the end of a line, so there a gap or the wording is enough to tell a note.
  const isNoteUnderGap = line.followsBlank && (wordCount(last) > 1 || isMarkedAsNote(last));
  return !(isNoteUnderGap || holdsLabelWord(last) || isSentence(last));
}

/** Whether a cell of the column could start with the text. */
function mayStartWith(column: ColumnProfile, text: string): boolean {
  if (!column.holdsValues) return !isMarkedAsNote(text) || column.texts.some(isMarkedAsNote);
  if (column.kind === 'number' && !TWO_LETTERS.test(text)) return true;
  return column.texts.some((cell) => patternOf(cell).startsWith(patternOf(text)));
}
