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
import { type MarkHints, NumberTally } from './number-tally';
import type { PendingColumn, ReadContext, SampleHints } from './pending-column';
import { ColumnTally } from './tally';

/** A column with at least this share of numbers, or of dates, was probably meant to hold nothing else. */
export const NEARLY_ALL = 0.9;

const STAYS_TEXT = 'so the column stays text.';
const ROUNDED = 'looks like a long id that a spreadsheet has rounded';
const NAME_IT = 'Name such cells in nullValues, or give the column a converter.';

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
    const { count, booleans, dates, firstNonNumber, firstNonDate, onlyCodes } = this.tally;
    if (this.#amounts) this.#amounts.isLearning = false;
    if (count === 0) return INFERRED_TEXT;
    const { roundedId } = this.#numbers;
    if (roundedId) return this.#asRoundedIds(roundedId);
    if (this.#numbers.count === count) return this.#asNumbers(hints);
    if (booleans === count)
      return { type: 'boolean', read: this.#reader('true or false', inferBoolean), readBytes: booleanInBytes };
    if (dates?.count === count && dates.spellings.size <= 1) return this.#asDates(dates);

    if (firstNonNumber && !onlyCodes && this.#numbers.count >= count * NEARLY_ALL)
      this.#warnOfMisfit(firstNonNumber, whyNoNumber(firstNonNumber.text));
    else if (firstNonDate && dates && dates.count >= count * NEARLY_ALL)
      this.#warnOfMisfit(firstNonDate, 'is not a date');
    return INFERRED_TEXT;
  }

  #warnOfMisfit(example: Example, finding: string): void {
    const { others, placeholders } = this.tally;
    const warnings = this.#warnings;
    const fixes = [
      others > 0 && placeholders === others && warnings.inferringPlaceholders(),
      warnings.converting('string'),
    ];
    warnings.add('mixed-types', example, `${finding}, so the whole column stays text.`, NAME_IT, fixes);
  }

  #asNumbers(hints: MarkHints): Reading {
    const numbers = this.#numbers;
    const { needsPoint, needsComma, commaInDoubt, pointInDoubt, sectionNumber } = numbers;
    const warnings = this.#warnings;
    if (sectionNumber) {
      const fixes = [warnings.converting('string'), warnings.converting('number')];
      const finding = `looks like the number of a section or a version, which needs its last zero, ${STAYS_TEXT}`;
      warnings.add('ambiguous-number', sectionNumber, finding, 'Give the column a converter.', fixes);
      return INFERRED_TEXT;
    }
    const isPercentage = this.#amounts?.unit === '%';
    // Beside 45%, nothing tells whether 12 is 12% or twelve times the whole.
    if (isPercentage && this.#amounts?.hasBare) return INFERRED_TEXT;

    const style = numbers.styleUnder(hints);
    style.trustsPoint &&= !numbers.paddedBesideBare;
    const torn = needsPoint && needsComma;
    const doubt = torn ?? commaInDoubt ?? (style.trustsPoint ? undefined : (numbers.paddedBesideBare ?? pointInDoubt));
    const likelier = !commaInDoubt && hints.trustsPoint ? ',' : hints.likelier;
    if (!style.mark && doubt) {
      const fixes = torn ? [warnings.converting('string')] : decimalFixes(likelier);
      warnings.add(
        'ambiguous-number',
        doubt,
        `leaves the decimal mark in doubt, ${STAYS_TEXT}`,
        "Set decimal to '.' or ','.",
        fixes,
      );
      return INFERRED_TEXT;
    }
    style.mark ??= pointInDoubt && '.';
    const parse = (text: string): unknown =>
      numbers.isRoundedId(text) ? undefined : readInStyle(text, style, this.#readNumber);
    const read = this.#reader('a number', parse, decimalFixes(hints.likelier));
    return isPercentage ? { type: 'number', read } : { type: 'number', read, ...numberShortcut(style, numbers) };
  }

  #asRoundedIds(example: Example): Reading {
    const advice = 'Its digits are lost: export the file again with the column as text.';
    this.#warnings.add('mixed-types', example, `${ROUNDED}, ${STAYS_TEXT}`, advice, [
      this.#warnings.converting('string'),
    ]);
    return INFERRED_TEXT;
  }

  #asDates(dates: DateTally): Reading {
    const { style, needsDayFirst, needsMonthFirst, inDoubt, shortYears } = dates;
    const torn = needsDayFirst && needsMonthFirst;
    const doubt = style.doubtsYear ? [...shortYears.values()][0] : style.order ? undefined : (torn ?? inDoubt);
    if (doubt) {
      const open = style.doubtsYear ? 'may begin with its year' : 'leaves the order of day and month in doubt';
      const fixes = torn && !style.doubtsYear ? [this.#warnings.converting('string')] : formatFixes(dates);
      const advice = `Set dateFormat, such as '${style.doubtsYear ? 'YY/MM/DD' : 'DD/MM/YYYY'}'.`;
      this.#warnings.add('ambiguous-date', doubt, `${open}, ${STAYS_TEXT}`, advice, fixes);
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

      let finding = `is not clearly ${expected} like the cells above it`;
      if (holdsNumbers && value === undefined && declaredDecimal(text, '.') !== undefined && /^[-\d.E+]+$/i.test(text))
        finding = this.#numbers.isRoundedId(text) ? ROUNDED : whyNoNumber(text);
      else if (isSkipped?.(text)) finding = 'is a time that the clocks of its zone skipped';
      // The remedy for a total or a repeated header is to leave its line out, which another warning tells.
      const mayBeNoData = line <= this.#sampledLines || text === this.key || holdsLabelWord(text);
      const first = value === AMBIGUOUS ? doubtFixes : [standsIn && warnings.inferringPlaceholders()];
      const fixes = mayBeNoData ? [] : [...first, warnings.converting('string')];
      const advice = mayBeNoData
        ? 'If its line is no data, leave that out. If it is, give the column a converter.'
        : 'Raise sampleRows, name it in nullValues, or give the column a converter.';
      warnings.add('mixed-types', { text, line }, `${finding}, and stays text.`, advice, fixes);
      return text;
    };
  }
}

function whyNoNumber(text: string): string {
  if (/^[+-]?0\d[\d.,]*$/.test(text)) return 'would lose its leading zero as a number';
  const isNumeral =
    /^[+-]?[\d.,]+(?:e[+-]?\d+)?$/i.test(text) && (declaredDecimal(text, '.') ?? declaredDecimal(text, ','));
  if (!isNumeral) return 'is not a number';
  return /(?:\d\D?){16}/.test(text) ? 'has more digits than a number keeps' : 'would not be the same as a number';
}
