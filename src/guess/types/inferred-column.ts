import type { Fix } from '../../core/fix';
import type { CellReader, Reading } from '../../plan/columns/column';
import { booleanInBytes, inferBoolean } from '../../values/booleans';
import { dateBytesReader } from '../../values/dates/date-bytes';
import { isSkippedTime, readDate } from '../../values/dates/read-date';
import { groupedBytesReader } from '../../values/numbers/grouped-bytes';
import {
  AMBIGUOUS,
  AmountReader,
  declaredDecimal,
  inferTypedNumber,
  type MarkedReader,
  type NumberStyle,
  readInStyle,
} from '../../values/numbers/read-number';
import { isPlaceholder, nonFiniteNumber } from '../../values/placeholders';
import { holdsLabelWord } from '../lines/labels';
import { ColumnWarnings, decimalFixes, formatFixes } from './column-warnings';
import { DateTally } from './date-tally';
import type { Example } from './example';
import { warnOfHiddenValues, whyNoNumber } from './hidden-values';
import { type MarkHints, NumberTally } from './number-tally';
import type { PendingColumn, ReadContext, SampleHints } from './pending-column';
import { ColumnTally } from './tally';

const STAYS_TEXT = 'so the column stays text.';
const ROUNDED = 'looks like a long id that a spreadsheet has rounded';

/** Under inference an unquoted empty cell is null, and "" is the empty string. */
export const INFERRED_TEXT: Reading = {
  type: 'string',
  shortcut: 'filled-text',
  read: (text, place) => (text === '' && !place.quoted ? null : text),
};

export function numberShortcut(
  { mark, usualMark, trustsPoint }: NumberStyle,
  tally: NumberTally,
): Pick<Reading, 'shortcut' | 'decimalMark' | 'readBytes'> {
  return {
    readBytes: mark && tally.hasGroups ? groupedBytesReader(mark) : undefined,
    shortcut: tally.allSmallIntegers ? 'integer' : 'number',
    decimalMark: mark ?? usualMark ?? (trustsPoint ? '.' : undefined),
  };
}

/** A column that takes the one type that all its sampled cells have, and is text otherwise. */
export class InferredColumn implements PendingColumn {
  readonly key: string;
  readonly index: number;
  readonly tally: ColumnTally;
  readonly isInferred = true;
  readonly #numbers: NumberTally;
  readonly #readNumber: MarkedReader<number>;
  readonly #amounts: AmountReader | undefined;
  readonly #context: ReadContext;
  readonly #warnings: ColumnWarnings;
  #sampledLines = 0;

  constructor(key: string, index: number, context: ReadContext) {
    const { infer, decimal, trim } = context.settings;
    this.key = key;
    this.index = index;
    this.#context = context;
    this.#warnings = new ColumnWarnings(key, context);
    this.#amounts = infer?.amounts ? new AmountReader(trim) : undefined;
    this.#readNumber = this.#amounts?.read ?? ((text, mark) => inferTypedNumber(text, mark, trim));
    this.#numbers = new NumberTally(this.#readNumber, decimal);
    const dates = infer?.dates ? new DateTally(context.dates, false) : undefined;
    this.tally = new ColumnTally(this.#numbers, dates, infer?.placeholders);
  }

  settle(hints: SampleHints): Reading {
    this.#sampledLines = hints.sampledLines;
    return { ...this.#readingUnder(hints), isInferred: true };
  }

  #readingUnder(hints: MarkHints): Reading {
    const { count, booleans, dates } = this.tally;
    if (this.#amounts) this.#amounts.isLearning = false;
    if (count === 0) return this.#sampledLines === Infinity ? INFERRED_TEXT : this.#asUnseen();
    const { roundedId } = this.#numbers;
    if (roundedId) return this.#asRoundedIds(roundedId);
    if (this.#numbers.count === count) return this.#asNumbers(hints);
    if (booleans === count)
      return { type: 'boolean', read: this.#reader('true or false', inferBoolean), readBytes: booleanInBytes };
    if (dates?.count === count && dates.spellings.size <= 1) return this.#asDates(dates);
    warnOfHiddenValues(this.tally, this.#warnings, this.#amounts?.unit);
    return INFERRED_TEXT;
  }

  /** For a column that has no value in the sample. It is text, and its first value tells whether that is a loss. */
  #asUnseen(): Reading {
    const { tally } = this;
    const warnings = this.#warnings;
    let isSeen = false;
    const read: CellReader = (text, place) => {
      if (!isSeen && text !== '' && !isPlaceholder(text)) {
        isSeen = true;
        tally.add(text, place.line);
        const type = this.#numbers.count > 0 ? 'number' : tally.dates?.count ? 'date' : undefined;
        const problem = 'stays text, since the column has no value in the rows that were sampled.';
        const advice = 'Give the column a converter, or raise sampleRows.';
        if (type)
          warnings.add('empty-in-sample', { text, line: place.line }, problem, advice, [
            warnings.converting(type),
            warnings.converting('string'),
          ]);
      }
      return INFERRED_TEXT.read(text, place);
    };
    return { type: 'string', read };
  }

  #asNumbers(hints: MarkHints): Reading {
    const numbers = this.#numbers;
    const { needsPoint, needsComma, commaInDoubt, pointInDoubt, sectionNumber } = numbers;
    const warnings = this.#warnings;
    if (sectionNumber) {
      const fixes = [warnings.converting('string'), warnings.converting('number')];
      const problem = `looks like the number of a section or a version, which needs its last zero, ${STAYS_TEXT}`;
      warnings.add('section-number', sectionNumber, problem, 'Give the column a converter.', fixes);
      return INFERRED_TEXT;
    }
    const isPercentage = this.#amounts?.unit === '%';
    // Beside 45%, nothing tells whether 12 is 12% or twelve times the whole.
    if (isPercentage && this.#amounts?.hasBare) return INFERRED_TEXT;

    const style = numbers.styleUnder(hints);
    style.trustsPoint &&= !numbers.paddedBesideBare;
    if (!style.mark && needsPoint && needsComma) return this.#asTwoMarks(needsPoint, needsComma);
    const doubt = commaInDoubt ?? (style.trustsPoint ? undefined : (numbers.paddedBesideBare ?? pointInDoubt));
    const likelier = !commaInDoubt && hints.trustsPoint ? ',' : hints.likelier;
    if (!style.mark && doubt) {
      warnings.add(
        'decimal-mark',
        doubt,
        `leaves the decimal mark in doubt, ${STAYS_TEXT}`,
        "Set decimal to '.' or ','.",
        decimalFixes(likelier),
      );
      return INFERRED_TEXT;
    }
    style.mark ??= pointInDoubt && '.';
    const parse = (text: string): unknown =>
      numbers.isRoundedId(text) ? undefined : readInStyle(text, style, this.#readNumber);
    const read = this.#reader('a number', parse, decimalFixes(hints.likelier));
    return isPercentage ? { type: 'number', read } : { type: 'number', read, ...numberShortcut(style, numbers) };
  }

  /** Each of the two cells is clear by itself, so the later one is blamed for differing. */
  #asTwoMarks(withPoint: Example, withComma: Example): Reading {
    const [first, later] = withPoint.line < withComma.line ? [withPoint, withComma] : [withComma, withPoint];
    const [firstMark, laterMark] = first === withPoint ? ['point', 'comma'] : ['comma', 'point'];
    const problem = `has a decimal ${laterMark}, but line ${first.line} has a decimal ${firstMark}, ${STAYS_TEXT}`;
    const { pointInDoubt, commaInDoubt } = this.#numbers;
    const isEachClear = !pointInDoubt && !commaInDoubt && this.#amounts?.unit !== '%';
    const fixes = [isEachClear && this.#warnings.converting('number'), this.#warnings.converting('string')];
    this.#warnings.add('two-decimal-marks', later, problem, 'Give the column a converter.', fixes);
    return INFERRED_TEXT;
  }

  #asRoundedIds(example: Example): Reading {
    const advice = 'Its digits are lost: export the file again with the column as text.';
    this.#warnings.add('rounded-id', example, `${ROUNDED}, ${STAYS_TEXT}`, advice, [
      this.#warnings.converting('string'),
    ]);
    return INFERRED_TEXT;
  }

  #asDates(dates: DateTally): Reading {
    const { style, needsDayFirst, needsMonthFirst, inDoubt, shortYears } = dates;
    if (dates.farOff) return this.#asFarYears(dates.farOff, dates);
    const torn = needsDayFirst && needsMonthFirst;
    const doubt = style.doubtsYear ? [...shortYears.values()][0] : style.order ? undefined : (torn ?? inDoubt);
    if (doubt) {
      const open = style.doubtsYear ? 'may begin with its year' : 'leaves the order of day and month in doubt';
      const fixes = torn && !style.doubtsYear ? [this.#warnings.converting('string')] : formatFixes(dates);
      const advice = `Set dateFormat, such as '${style.doubtsYear ? 'YY/MM/DD' : 'DD/MM/YYYY'}'.`;
      this.#warnings.add(
        style.doubtsYear ? 'year-first' : 'date-order',
        doubt,
        `${open}, ${STAYS_TEXT}`,
        advice,
        fixes,
      );
      return INFERRED_TEXT;
    }
    this.#warnings.checkCentury(dates);
    const read = this.#reader(
      'a date',
      (text) => readDate(text, style, false),
      formatFixes(dates),
      (text) => isSkippedTime(text, style),
    );
    return { type: 'date', read, readBytes: dateBytesReader(style) };
  }

  #asFarYears(example: Example, { rules }: DateTally): Reading {
    const warnings = this.#warnings;
    const isBuddhist = rules.locale?.otherCalendar?.name === 'buddhist';
    const fixes = [warnings.converting('string'), warnings.converting('date')];
    const problem = `has a year that is far off, as all dates of the column have, ${STAYS_TEXT}`;
    const advice = isBuddhist
      ? "If the years are Buddhist, give the column the converter 'date', which converts them."
      : "If these are codes, give the column the converter 'string'. Buddhist years need 'date' and a Thai locale.";
    warnings.add('far-years', example, problem, advice, isBuddhist ? fixes.reverse() : fixes);
    return INFERRED_TEXT;
  }

  /** A cell that does not fit keeps its text. `doubtFixes` are for one that can be read in two ways. */
  #reader(
    expected: string,
    parse: (text: string) => unknown,
    doubtFixes: Fix[] = [],
    isSkipped?: (text: string) => boolean,
  ): CellReader {
    const { infer, quotedNulls } = this.#context.settings;
    const warnings = this.#warnings;
    const holdsNumbers = expected === 'a number';
    return (text, { line, quoted }) => {
      if (text === '') return null;
      const value = parse(text);
      if (value !== undefined && value !== AMBIGUOUS) return value;
      const nonFinite = holdsNumbers ? nonFiniteNumber(text) : undefined;
      const standsIn = nonFinite !== undefined || (isPlaceholder(text) && (quotedNulls || !quoted));
      if (standsIn && infer?.placeholders) return nonFinite ?? null;
      if (warnings.has('mixed-types')) return text;

      let problem = `is not clearly ${expected} like the cells above it`;
      if (holdsNumbers && value === undefined && declaredDecimal(text, '.') !== undefined && /^[-\d.E+]+$/i.test(text))
        problem = this.#numbers.isRoundedId(text) ? ROUNDED : whyNoNumber(text);
      else if (isSkipped?.(text)) problem = 'is a time that the clocks of its zone skipped';
      // The remedy for a total or a repeated header is to leave its line out, which another warning tells.
      const mayBeNoData = line <= this.#sampledLines || text === this.key || holdsLabelWord(text);
      const first = value === AMBIGUOUS ? doubtFixes : [standsIn && warnings.inferringPlaceholders()];
      const fixes = mayBeNoData ? [] : [...first, warnings.converting('string')];
      const advice = mayBeNoData
        ? 'If its line is no data, leave that out. If it is, give the column a converter.'
        : 'Raise sampleRows, name it in nullValues, or give the column a converter.';
      warnings.add('late-misfit', { text, line }, `${problem}, and stays text.`, advice, fixes);
      return text;
    };
  }
}
