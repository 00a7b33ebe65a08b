import { kindOf } from './vocabulary';

export const TOTALS = `total|totals|grand total|subtotal|sub-total|sub total|sum|summe|gesamt|gesamtsumme|gesamtergebnis|\
totaal|eindtotaal|totale|totale complessivo|total général|total general|total geral|suma|razem|celkem|summa|\
итого|всего|общий итог|合计|合計|总计|總計|総計|합계`;
const OTHERS = `balance|saldo|solde|kontostand|endsaldo|anfangssaldo|insgesamt|totalt|totaux|totales|totali|yhteensä|\
összesen|toplam|average|mean|count|records|rows|eof|end|остаток|余额|残高|小计|小計|الإجمالي|المجموع`;

export const TOTALS_LABEL = new RegExp(`^(?:${TOTALS})(?: ?\\(.{0,30}\\))? ?(?::|: .{1,30})?$`, 'iu');
const LABEL_WORD = new RegExp(`(?<![a-z])(?:${TOTALS}|${OTHERS})(?![a-z])`, 'iu');
const LAST_WORD = new RegExp(`(?<![a-z])(?:${TOTALS}):?$`, 'iu');
const MAX_LABEL_LENGTH = 60;

export function holdsLabelWord(cell: string): boolean {
  return cell.length <= MAX_LABEL_LENGTH && LABEL_WORD.test(cell);
}

/** As in "Account total". With the word in front, it is as likely a name. */
export function endsInTotal(cell: string): boolean {
  return cell.length <= MAX_LABEL_LENGTH && LAST_WORD.test(cell);
}

/** Whether the cell in this column is a label of totals, and the others are numbers or empty. */
export function isLabelledTotal(cells: readonly string[], column: number): boolean {
  if (!TOTALS_LABEL.test(cells[column].trim())) return false;
  const kinds = cells.filter((_, i) => i !== column).map((cell) => kindOf(cell.trim()));
  return kinds.includes('number') && kinds.every((kind) => kind === 'number' || kind === 'blank');
}
