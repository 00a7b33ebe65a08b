// The words and signs that tell a total or a note.
import type { Line } from './line';

export const TOTALS = `total|totals|grand total|subtotal|sub-total|sub total|sum|summe|gesamt|gesamtsumme|gesamtergebnis|\
totaal|eindtotaal|totale|totale complessivo|total général|total general|total geral|suma|razem|celkem|summa|\
итого|всего|общий итог|合计|合計|总计|總計|総計|합계`;
const BALANCES = `balance|saldo|solde|kontostand|endsaldo|anfangssaldo|insgesamt|totalt|totaux|totales|totali|yhteensä|\
összesen|toplam|остаток|余额|残高|小计|小計|الإجمالي|المجموع`;
/** These also end names, such as West End. */
const COUNTS = 'average|mean|count|records|rows|eof|end';
const LABELS = `${TOTALS}|${BALANCES}|${COUNTS}`;
const JOINING_WORDS = 'of|for|as|at|on|in|to|per|am|zum|vom|au|du|al|de';

// These are matched with lower-case text, since patterns that ignore case take far longer to compile.
const TOTALS_LABEL = new RegExp(`^(?:${TOTALS})(?: ?\\(.{0,30}\\))? ?(?::|: .{1,30})?$`);
const LABEL_WORD = new RegExp(`(?<![a-z])(?:${LABELS})(?![a-z])`);
const LABEL = new RegExp(
  `(?<![a-z])(?:${TOTALS}|${BALANCES})$|^(?:${LABELS})(?:$| ?[\\d(]| (?:${JOINING_WORDS}) )|(?<![a-z])(?:${LABELS}) ?[:：]`,
);
const MAX_LABEL_LENGTH = 60;

const NOTE_SIGNS = /^[-=*#_~<[]{2}|^[#*] |^©/;
const NOTE_WORD =
  /^(?:(?:notes?|sources?|legend|disclaimer|quelle|hinweis|stand|fuente|nota|fonte|bron) ?:|copyright |(?:generated|exported|printed|created|downloaded) (?:on|by|at|from|with)\b|page \d)/i;

/** Whether a word such as "total" stands anywhere in the text. It may still be a name, as "Total Fitness" is. */
export function holdsLabelWord(text: string): boolean {
  return text.length <= MAX_LABEL_LENGTH && LABEL_WORD.test(text.toLowerCase());
}

/** Whether it is worded as a label and not as a name: "Account total", "Balance on 1 May", "Records: 3". */
export function isLabel(text: string): boolean {
  return text.length <= MAX_LABEL_LENGTH && LABEL.test(text.toLowerCase());
}

export function isTotalsLabel(text: string): boolean {
  return TOTALS_LABEL.test(text.toLowerCase());
}

/** Whether it starts as only notes do: "***", "Source:", "Printed on". */
export function startsAsNote(text: string): boolean {
  return NOTE_SIGNS.test(text) || NOTE_WORD.test(text);
}

/** Whether it has a colon behind a word, as "Account: 4711" has and "12:30" has not. */
export function holdsLabelColon(text: string): boolean {
  return /[^\d\s] ?[:：](?!\/\/)/.test(text);
}

/** Whether the cell in this column is a label of totals, and the others are numbers or blank. */
export function isLabelledTotal(line: Line, column: number): boolean {
  if (!isTotalsLabel(line.textAt(column))) return false;
  const numbers = line.count((i) => line.kindAt(i) === 'number');
  return numbers > 0 && numbers + line.count((i) => line.kindAt(i) === 'blank') === line.width - 1;
}
