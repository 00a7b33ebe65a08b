import type { Fix } from '../../../core/fix';
import { show } from '../../../core/show';
import type { Warning } from '../../../core/warnings';
import { formatFixes } from '../../../guess/types/column-warnings';
import { DateTally } from '../../../guess/types/date-tally';
import { NumberTally } from '../../../guess/types/number-tally';
import type { DateRules } from '../../../values/dates/date-rules';
import { inferNumber } from '../../../values/numbers/numerals';

/** Watches for a column that becomes text only because no option says how its numbers or dates are written. */
export class MissedType {
  #numbers: NumberTally | undefined = new NumberTally(inferNumber, undefined);
  #dates: DateTally | undefined;
  #firstLine: number | undefined;

  constructor(rules: DateRules) {
    this.#dates = new DateTally(rules, false);
  }

  add(text: string, line: number): void {
    this.#firstLine ??= line;
    if (this.#numbers && !this.#numbers.add(text, line)) this.#numbers = undefined;
    if (this.#dates && !this.#dates.add(text, line)) this.#dates = undefined;
  }

  /** Call it for a column that has become text. */
  warning(key: string, doubtsPoint: boolean): Warning | undefined {
    const told = (what: string, fixes: Fix[], advice: string): Warning => {
      const reason = `Column ${show(key)} was made as text, though it holds only ${what}, so the database cannot add or sort them.`;
      const code = what === 'numbers' ? 'ambiguous-number' : 'ambiguous-date';
      const message = `${reason} To get that type, drop the table, and ${advice}.`;
      return { code, finding: 'stored-as-text', message, reason, key, line: this.#firstLine, fixes };
    };
    const { mark, commaInDoubt, pointInDoubt, groupsByCommas, needsPoint, needsComma } = this.#numbers ?? {};
    const isInDoubt = !mark && !(needsPoint && needsComma) && (commaInDoubt || (doubtsPoint && pointInDoubt));
    if (mark === ',' || groupsByCommas || isInDoubt || (doubtsPoint && mark && pointInDoubt)) {
      const marks = mark ? [mark] : doubtsPoint ? ([',', '.'] as const) : (['.', ','] as const);
      return told(
        'numbers',
        marks.map((decimal) => ({ decimal })),
        `set decimal to ${marks.map((each) => `'${each}'`).join(' or ')}`,
      );
    }
    const dates = this.#dates;
    if (!dates?.count || dates.spellings.has('year-first-') || (dates.needsDayFirst && dates.needsMonthFirst))
      return undefined;
    const fixes = formatFixes(dates);
    return told('dates', fixes, `set dateFormat to ${fixes.map(({ dateFormat }) => `'${dateFormat}'`).join(' or ')}`);
  }
}
