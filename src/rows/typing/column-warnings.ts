// Puts doubts about a column's values into warnings, each with the options that settle it.
import { type Fix, fixesOf } from '../../core/fix';
import { sentence, show } from '../../core/show';
import type { WarningCode } from '../../core/warnings';
import { isPlainObject } from '../../options/option-rules';
import type { DecimalMark } from '../../options/read-options';
import { DEFAULT_FIRST_YEAR, fullYear } from '../../values/dates/calendar';
import type { DateTally } from '../../values/dates/date-tally';
import type { Example } from '../../values/example';
import type { ReadContext } from '../column';

export class ColumnWarnings {
  readonly #key: string;
  readonly #context: ReadContext;

  constructor(key: string, context: ReadContext) {
    this.#key = key;
    this.#context = context;
  }

  has(code: WarningCode): boolean {
    return this.#context.warnings.has(code, this.#key);
  }

  /** `finding` goes on from the cell's text. */
  add(code: WarningCode, { text, line }: Example, finding: string, advice: string, fixes: (Fix | false)[]): void {
    const { settings, warnings } = this.#context;
    const key = this.#key;
    const fault = `column ${show(key)}: ${settings.keepRaw ? show(text) : 'the cell'} ${finding}`;
    const message = `Line ${line}, ${fault} ${advice}`;
    warnings.add({ code, message, line, key, reason: sentence(fault), ...fixesOf(...fixes) });
  }

  /** For a column that is read as dates. */
  checkCentury(dates: DateTally): void {
    const firstYear = dates.likelierFirstYear;
    if (firstYear === undefined) return;
    const isMoved = (year: number): boolean => year >= firstYear % 100 !== year >= DEFAULT_FIRST_YEAR % 100;
    const [year, example] = [...dates.shortYears].find(([each]) => isMoved(each)) ?? [...dates.shortYears][0];
    const read = fullYear(`${year}`);
    this.add(
      'ambiguous-date',
      example,
      `was read as in ${this.#context.settings.keepRaw ? read : 'one century'}, though the other dates suggest another century.`,
      'Set firstYear to the start of the hundred years that the dates fall in.',
      [{ firstYear }, { firstYear: DEFAULT_FIRST_YEAR }],
    );
  }

  /** The fix that gives the column this type. It has to repeat the other converters, so there is none beside a function. */
  converting(type: 'string' | 'number'): Fix | false {
    const { converters = {}, infer } = this.#context.settings;
    if (isPlainObject(converters) && Object.values(converters).every((each) => typeof each === 'string'))
      return { converters: { ...(converters as Fix['converters']), [this.#key]: type } };
    return type === 'string' && { infer: { ...infer, except: [...(infer?.except ?? []), this.#key] } };
  }

  /** The fix that reads this text as null. It has to repeat the other markers, so there is none beside a RegExp. */
  nulling(marker: string): Fix | false {
    const { nullValues = {} } = this.#context.settings;
    if (Array.isArray(nullValues)) return { nullValues: [...nullValues, marker] };
    if (!isPlainObject(nullValues) || !Object.values(nullValues).every(Array.isArray)) return false;
    const byKey = nullValues as Record<string, string[]>;
    return {
      nullValues: { ...byKey, [this.#key]: [...(Object.hasOwn(byKey, this.#key) ? byKey[this.#key] : []), marker] },
    };
  }

  inferringPlaceholders(): Fix | false {
    const { infer } = this.#context.settings;
    return !infer?.placeholders && { infer: { ...infer, placeholders: true } };
  }
}

export function decimalFixes(likelier: DecimalMark): Fix[] {
  return [{ decimal: likelier }, { decimal: likelier === '.' ? ',' : '.' }];
}

/** The formats that the column's dates may have, the likeliest first. */
export function formatFixes(dates: DateTally): Fix[] {
  const { text = '' } = dates.inDoubt ?? dates.needsDayFirst ?? [...dates.shortYears.values()][0] ?? {};
  const [, mark = '/', digits = 'YYYY'] = /^\d+([-/]|\. ?)\d+\1(\d+)/.exec(text) ?? [];
  const year = 'Y'.repeat(digits.length);
  const orders = [
    ['DD', 'MM', year],
    ['MM', 'DD', year],
  ];
  if (dates.likelierOrder === 'month-first') orders.reverse();
  if (dates.order) orders.splice(0, 2, dates.order === 'day-first' ? ['DD', 'MM', year] : ['MM', 'DD', year]);
  if (dates.style.doubtsYear) orders.unshift(['YY', 'MM', 'DD']);
  return orders.map((order) => ({ dateFormat: order.join(mark) }));
}
