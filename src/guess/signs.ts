// What makes the reader guess. The writer quotes the same, so that its output reads back with no options.

/** Each with the weight that settles near ties. */
export const COMMON_DELIMITERS: ReadonlyMap<string, number> = new Map([
  [',', 1],
  ['\t', 1],
  [';', 0.93],
  ['|', 0.9],
]);
export const RARE_DELIMITERS: ReadonlyMap<string, number> = new Map([
  ['\x1f', 1],
  ['\x01', 1],
  ['^', 0.85],
  ['~', 0.85],
  ['#', 0.85],
  [':', 0.8],
  [' ', 0.75],
]);
/** Rare delimiters that ordinary text is full of, and that count only where the first line has them or is a title. */
export const PUNCTUATION = ': ';

const NOTE_MARK = /^(?:#+(?:\s|$)|#[^:=]{2,40}[:=]|##|\/\/\s|%\s|@(?:relation|attribute|data)\b)/i;

/** Whether a line that starts with this cell, unquoted, is marked as a note. */
export function marksNote(cell: string, width: number): boolean {
  // A column may be called "#" or "# of items".
  return NOTE_MARK.test(cell) && !(width > 1 && /^#$|^# of /.test(cell));
}

/** Whether the cell, unquoted at the start of a file, could be taken for a code fence or for markup. */
export function mayOpenOtherwise(cell: string): boolean {
  return /^(?:```|~~~|<[?!a-z])/i.test(cell);
}
