import { narrow } from './narrow';

/** Spreadsheets in East Asia run the full-width signs too. */
export const FORMULA_SIGNS = '=+-@\t\r＝＋－＠';
const FORMULA_START = /^'*[=+\-@\t\r＝＋－＠]/;
const HARMLESS = /^[+-](?:[.,]?\d[\d.,]*(?:e[+-]?\d+)?)?$/i;

/** Excel's limits are 255 characters for a string in a formula, and 8,192 for the formula. */
const STRING_PIECES = /.{1,127}/gsu;
const MAX_TEXT_LENGTH = 3500;

/** Whether a spreadsheet would run the text. Apostrophes in front count too, so that escaping can be undone exactly. */
export function looksLikeFormula(text: string): boolean {
  return FORMULA_START.test(text) && !HARMLESS.test(text.charCodeAt(0) < 0x80 ? text : narrow(text));
}

/** A formula whose value is the text, such as ="007". Undefined for text that no formula can hold. */
export function asTextFormula(text: string): string | undefined {
  if (text === '' || text.length > MAX_TEXT_LENGTH || /[\0\r\n]/.test(text)) return undefined;
  return `=${(text.match(STRING_PIECES) ?? []).map((piece) => `"${piece.replaceAll('"', '""')}"`).join('&')}`;
}

/** For a column of numbers. Other programs also guard a negative number, which this package's writer does not. */
export function unescapeNumber(text: string): string {
  return /^'[+-]/.test(text) ? text.slice(1) : unescapeFormula(text);
}

export function unescapeFormula(text: string): string {
  if (text[0] === "'") return looksLikeFormula(text.slice(1)) ? text.slice(1) : text;
  if (!text.startsWith('="') || text.length > 3 * MAX_TEXT_LENGTH) return text;
  const pieces: string[] = text.match(/"(?:[^"]|"")*"/g) ?? [];
  if (`=${pieces.join('&')}` !== text) return text;
  return pieces.map((piece) => piece.slice(1, -1).replaceAll('""', '"')).join('');
}
