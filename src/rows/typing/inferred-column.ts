import { sentence, show } from '../../core/show';
import type { WarningCode } from '../../core/warnings';
import { inferBoolean } from '../../values/booleans';
import { readDate } from '../../values/dates/read-date';
import { AMBIGUOUS, inferNumber, type NumberStyle, readInStyle } from '../../values/numbers/read-number';
import { ColumnTally, DateTally, type Example, NumberTally } from '../../values/tally';
import type { CellReader, PendingColumn, ReadContext, Reading } from '../column';

/** A column with at least this share of numbers was probably meant to hold nothing else. */
export const NEARLY_ALL = 0.9;

/** Under inference an unquoted empty cell is null, and "" is the empty string. */
export const INFERRED_TEXT: Reading = {
  type: 'string',
  shortcut: 'filled-text',
  read: (text, place) => (text === '' && !place.quoted ? null : text),
};

export function numberShortcut(
  { mark, trustsPoint }: NumberStyle,
  tally: NumberTally,
): Pick<Reading, 'shortcut' | 'decimalMark'> {
  return {
    shortcut: tally.allSmallIntegers ? 'integer' : 'number',
    decimalMark: mark ?? (trustsPoint ? '.' : undefined),
  };
}

/** A column that takes the one type that all its sampled cells have, and is text otherwise. */
export class InferredColumn implements PendingColumn {
  readonly key: string;
  readonly index: number;
  readonly tally: ColumnTally;
  readonly isInferred = true;
  readonly #numbers: NumberTally;
  readonly #context: ReadContext;

  constructor(key: string, index: number, context: ReadContext) {
    const { settings, dateFormat } = context;
    this.key = key;
    this.index = index;
    this.#context = context;
    this.#numbers = new NumberTally(inferNumber, settings.decimal);
    this.tally = new ColumnTally(this.#numbers, settings.infer?.dates ? new DateTally(dateFormat, false) : undefined);
  }

  settle(trustsPoint: boolean): Reading {
    const { count, booleans, dates, firstNonNumber, onlyCodes } = this.tally;
    if (count === 0) return INFERRED_TEXT;
    if (this.#numbers.count === count) return this.#asNumbers(trustsPoint);
    if (booleans === count) return { type: 'boolean', read: this.#reader('true or false', inferBoolean) };
    if (dates?.count === count && dates.spellings.size === 1) return this.#asDates(dates);
    if (firstNonNumber && !onlyCodes && this.#numbers.count >= count * NEARLY_ALL) {
      const advice = 'Name such cells in nullValues, or give the column a converter.';
      this.#warn('mixed-types', firstNonNumber, 'is not a number, so the whole column stays text.', advice);
    }
    return INFERRED_TEXT;
  }

  #asNumbers(trustsPoint: boolean): Reading {
    const { mark, needsPoint, needsComma, commaInDoubt, pointInDoubt } = this.#numbers;
    const doubt = (needsPoint && needsComma) ?? commaInDoubt ?? (trustsPoint ? undefined : pointInDoubt);
    if (!mark && doubt) {
      this.#warn(
        'ambiguous-number',
        doubt,
        'leaves the decimal mark in doubt, so the column stays text.',
        "Set decimal to '.' or ','.",
      );
      return INFERRED_TEXT;
    }
    const style = { mark: mark ?? (pointInDoubt ? '.' : undefined), trustsPoint } as const;
    const read = this.#reader('a number', (text) => readInStyle(text, style, inferNumber));
    return { type: 'number', read, ...numberShortcut(style, this.#numbers) };
  }

  #asDates({ order, format, needsDayFirst, needsMonthFirst, inDoubt }: DateTally): Reading {
    const doubt = (needsDayFirst && needsMonthFirst) ?? inDoubt;
    if (!order && doubt) {
      const advice = "Set dateFormat, such as 'DD/MM/YYYY'.";
      this.#warn(
        'ambiguous-date',
        doubt,
        'leaves the order of day and month in doubt, so the column stays text.',
        advice,
      );
      return INFERRED_TEXT;
    }
    const style = { order, format };
    return { type: 'date', read: this.#reader('a date', (text) => readDate(text, style, false)) };
  }

  /** A cell that does not fit keeps its text. */
  #reader(expected: string, parse: (text: string) => unknown): CellReader {
    return (text, { line }) => {
      if (text === '') return null;
      const value = parse(text);
      if (value !== undefined && value !== AMBIGUOUS) return value;
      if (!this.#context.warnings.has('mixed-types', this.key)) {
        const advice = 'Raise sampleRows, name it in nullValues, or give the column a converter.';
        this.#warn(
          'mixed-types',
          { text, line },
          `is not clearly ${expected} like the cells above it, and stays text.`,
          advice,
        );
      }
      return text;
    };
  }

  #warn(code: WarningCode, { text, line }: Example, finding: string, advice: string): void {
    const { settings, warnings } = this.#context;
    const cell = settings.keepRaw ? show(text) : 'the cell';
    const fault = `column ${show(this.key)}: ${cell} ${finding}`;
    warnings.add({ code, message: `Line ${line}, ${fault} ${advice}`, line, key: this.key, reason: sentence(fault) });
  }
}
