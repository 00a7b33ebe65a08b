const FORMULA_START = /^'*[=+\-@\t\r]/;
const HARMLESS = /^[+-](?:[.,]?\d[\d.,]*(?:e[+-]?\d+)?)?$/i;

/** Whether a spreadsheet would run the text. Apostrophes in front count too, so that escaping can be undone exactly. */
export function looksLikeFormula(text: string): boolean {
  return FORMULA_START.test(text) && !HARMLESS.test(text);
}

export function unescapeFormula(text: string): string {
  return text[0] === "'" && looksLikeFormula(text.slice(1)) ? text.slice(1) : text;
}
