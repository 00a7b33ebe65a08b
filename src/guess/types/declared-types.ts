// Columns whose type is stated, by a named converter or a schema. They read what people type.

import type { ColumnType, ConverterName } from '../../core/report';
import type { DecimalMark } from '../../options/read-options';
import { Invalid, type Reading } from '../../plan/columns/column';
import { cellByCellReading, fixedReading } from '../../plan/columns/fixed-readings';
import { dateBytesReader } from '../../values/dates/date-bytes';
import type { DateRules } from '../../values/dates/date-rules';
import { isSkippedTime, readDate } from '../../values/dates/read-date';
import {
  AMBIGUOUS,
  declaredBigInt,
  declaredDecimal,
  declaredInteger,
  declaredNumber,
  declaredPercentage,
  type MarkedReader,
  type NumberStyle,
  readInStyle,
} from '../../values/numbers/read-number';
import { isPlaceholder } from '../../values/placeholders';
import { type ColumnWarnings, decimalFixes, formatFixes } from './column-warnings';
import { DateTally } from './date-tally';
import { numberShortcut } from './inferred-column';
import { type MarkHints, NumberTally } from './number-tally';
import { ColumnTally } from './tally';

/** A stated type, whose spelling is settled once the sample has been counted into its tally. */
export interface DeclaredType {
  tally: ColumnTally | undefined;
  /** The reader gives null for an empty cell. */
  settle(hints: MarkHints): Reading;
}

export interface StatedSpelling {
  decimal: DecimalMark | undefined;
  dates: DateRules;
  /** The option that messages name for the format of dates. */
  formatOption: string;
  warnings: ColumnWarnings;
}

/** A double holds every whole number of this many digits. */
const SAFE_DIGITS = 15;
const ROUNDED_ID = new Invalid('looks like a long id that a spreadsheet has rounded, so its digits are lost').named(
  'rounded-id',
);
const SKIPPED_TIME = new Invalid('is a time that the clocks of its zone skipped', undefined, ' (see timeZone)').named(
  'skipped-time',
);

export function declaredType(type: ConverterName | 'auto', spelling: StatedSpelling): DeclaredType {
  switch (type) {
    case 'string':
    case 'boolean':
    case 'json':
      return fixed(fixedReading(type, (invalid, text) => withNullFix(invalid, text, spelling.warnings)));
    case 'auto':
      return fixed(cellByCellReading(spelling.decimal));
    case 'number':
      return numeric(type, 'a number', declaredNumber, spelling);
    case 'integer':
      return numeric(type, 'a whole number', declaredInteger, spelling);
    case 'bigint':
      return numeric(type, 'a whole number', declaredBigInt, spelling);
    case 'percent':
      return numeric(type, 'a percentage with its % sign', declaredPercentage, spelling);
    case 'date':
      return date(spelling);
  }
}

function fixed(reading: Reading): DeclaredType {
  return { tally: undefined, settle: () => reading };
}

/** `misfitOf` says what is wrong with a cell that `parse` refuses. */
function reader(
  parse: (text: string) => unknown,
  misfitOf: (text: string) => Invalid,
  warnings: ColumnWarnings,
  doubt?: Invalid,
): Reading['read'] {
  return (text) => {
    if (text === '') return null;
    const value = parse(text);
    return value === AMBIGUOUS ? doubt : (value ?? withNullFix(misfitOf(text), text, warnings));
  };
}

/** A refused cell such as NA is best read as null. */
function withNullFix(invalid: Invalid, text: string, warnings: ColumnWarnings): Invalid {
  const fix = isPlaceholder(text) && warnings.nulling([text]);
  return fix ? invalid.fixedBy([fix]) : invalid;
}

export function numeric(
  type: ColumnType,
  expected: string,
  parse: MarkedReader<unknown>,
  { decimal, warnings }: StatedSpelling,
): DeclaredType {
  // Marks are judged on any number: 1.5 is no integer, but it shows what the point in 1.500 means.
  const numbers = new NumberTally(type === 'percent' ? parse : declaredNumber, decimal);
  return {
    tally: new ColumnTally(numbers, undefined),
    settle(hints) {
      const style = numbers.styleUnder(hints);
      const advice = style.mark ? ` with '${style.mark}' as its decimal mark` : '';
      const see = advice && ' (see decimal)';
      const isWhole = type !== 'number' && type !== 'percent';
      const misfit = new Invalid(`is not ${expected}${advice}`, undefined, see);
      const tooLong = new Invalid(
        `${isWhole && type !== 'decimal' ? `is not ${expected}${advice}, or ` : ''}has too many digits to be held exactly`,
      );
      const doubt = new Invalid(
        'could have a decimal mark or a thousands mark',
        undefined,
        ". Set decimal to '.' or ','",
        decimalFixes(hints.likelier),
      ).named('decimal-mark');
      const misfitOf = (text: string): Invalid => {
        if (numbers.isRoundedId(text)) return ROUNDED_ID;
        const exact = declaredDecimal(text, style.mark ?? '.') ?? '';
        return exact.length > SAFE_DIGITS && (type === 'number' || !exact.includes('.')) ? tooLong : misfit;
      };
      const mayGroup = style.trustsPoint && !style.mark && !style.usualMark ? numbers.paddedBesideBare : undefined;
      if (mayGroup && parse(mayGroup.text, '.') !== undefined) {
        const fault = 'was read with a decimal point, though the point may group thousands.';
        warnings.add('decimal-mark', mayGroup, fault, "Set decimal to '.' or ','.", decimalFixes('.'));
      }
      // A trusted point is decimal in a whole number too, so 1.500 is refused and not read as 1500.
      const refusesPoint = isWhole && style.trustsPoint && !style.usualMark && !mayGroup;
      const withoutComma: NumberStyle = refusesPoint ? { ...style, mark: style.mark ?? '.' } : style;
      const read = (text: string): unknown =>
        numbers.isRoundedId(text)
          ? undefined
          : readInStyle(text, refusesPoint && !text.includes(',') ? withoutComma : style, parse);
      const reading: Reading = { type, read: reader(read, misfitOf, warnings, doubt) };
      if (type === 'number') return { ...reading, ...numberShortcut(style, numbers) };
      return type === 'integer' ? { ...reading, shortcut: 'integer' } : reading;
    },
  };
}

function date({ dates: rules, formatOption: option, warnings }: StatedSpelling): DeclaredType {
  const dates = new DateTally(rules, true);
  return {
    tally: new ColumnTally(undefined, dates),
    settle() {
      const [doubtfulYear] = dates.style.doubtsYear ? dates.shortYears.values() : [];
      const style = { ...dates.style, doubtsYear: false };
      const spelt = rules.format
        ? `spelt ${rules.format.source}`
        : `in a common spelling${style.order ? `, ${style.order} like the rest` : ''}`;
      const misfit = new Invalid(`is not an existing date ${spelt}`, undefined, ` (see ${option})`);
      const doubt = new Invalid(
        doubtfulYear ? 'could have the day or the year first' : 'could have the day or the month first',
        undefined,
        `. Set ${option}, such as '${doubtfulYear ? 'YY/MM/DD' : 'DD/MM/YYYY'}'`,
        formatFixes(dates),
      ).named('date-order');
      if (doubtfulYear && readDate(doubtfulYear.text, style, true) !== AMBIGUOUS) {
        const [yearFirst, asRead] = formatFixes(dates);
        const fault = 'was read with its year last, though it may begin with its year.';
        const advice = `Set ${option} to '${asRead.dateFormat}' or '${yearFirst.dateFormat}'.`;
        warnings.add('year-first', doubtfulYear, fault, advice, [asRead, yearFirst]);
      } else if (!doubtfulYear) warnings.checkCentury(dates);
      const misfitOf = (text: string): Invalid => (isSkippedTime(text, style) ? SKIPPED_TIME : misfit);
      return {
        type: 'date',
        readBytes: dateBytesReader(style),
        read: reader((text) => readDate(text, style, true), misfitOf, warnings, doubt),
      };
    },
  };
}
