// Columns whose type is stated, by a named converter or a schema. They read what people type.

import type { ColumnType, ConverterName } from '../../core/report';
import type { DecimalMark } from '../../options/read-options';
import { declaredBoolean } from '../../values/booleans';
import type { DateFormat } from '../../values/dates/date-format';
import { readDate } from '../../values/dates/read-date';
import { parseJson } from '../../values/json';
import {
  AMBIGUOUS,
  declaredBigInt,
  declaredInteger,
  declaredNumber,
  type MarkedReader,
  readInStyle,
} from '../../values/numbers/read-number';
import { ColumnTally, DateTally, NumberTally } from '../../values/tally';
import { Invalid, type Reading } from '../column';
import { numberShortcut } from './inferred-column';

/** A stated type, whose spelling is settled once the sample has been counted into its tally. */
export interface DeclaredType {
  tally: ColumnTally | undefined;
  /** The reader gives null for an empty cell. */
  settle(trustsPoint: boolean): Reading;
}

export interface StatedSpelling {
  decimal: DecimalMark | undefined;
  dateFormat: DateFormat | undefined;
  /** The option that messages name for it. */
  formatOption: string;
}

const AMBIGUOUS_NUMBER = new Invalid(
  'could have a decimal mark or a thousands mark',
  undefined,
  ". Set decimal to '.' or ','",
);

export function declaredType(type: ConverterName, spelling: StatedSpelling): DeclaredType {
  switch (type) {
    case 'string':
      return fixed({ type, shortcut: 'filled-text', read: (text) => (text === '' ? null : text) });
    case 'number':
      return numeric(type, 'a number', declaredNumber, spelling.decimal);
    case 'integer':
      return numeric(type, 'a whole number', declaredInteger, spelling.decimal);
    case 'bigint':
      return numeric(type, 'a whole number', declaredBigInt, spelling.decimal);
    case 'boolean':
      return fixed({ type, read: reader(declaredBoolean, new Invalid('is not true or false, yes or no, 1 or 0')) });
    case 'date':
      return date(spelling.dateFormat, spelling.formatOption);
    case 'json':
      return fixed({ type, read: readJson });
  }
}

function fixed(reading: Reading): DeclaredType {
  return { tally: undefined, settle: () => reading };
}

function reader(parse: (text: string) => unknown, misfit: Invalid, doubt = misfit): Reading['read'] {
  return (text) => {
    if (text === '') return null;
    const value = parse(text);
    return value === AMBIGUOUS ? doubt : (value ?? misfit);
  };
}

function readJson(text: string): unknown {
  try {
    return text === '' ? null : parseJson(text);
  } catch (error) {
    return new Invalid('is not JSON', error);
  }
}

export function numeric(
  type: ColumnType,
  expected: string,
  parse: MarkedReader<unknown>,
  decimal: DecimalMark | undefined,
): DeclaredType {
  // Marks are judged on any number: 1.5 is no integer, but it shows what the point in 1.500 means.
  const numbers = new NumberTally(declaredNumber, decimal);
  return {
    tally: new ColumnTally(numbers, undefined),
    settle(trustsPoint) {
      const style = { mark: numbers.mark, trustsPoint: trustsPoint && !numbers.needsComma };
      const advice = style.mark ? ` with '${style.mark}' as its decimal mark` : '';
      const see = advice && ' (see decimal)';
      const misfit = new Invalid(`is not ${expected}${advice}`, undefined, see);
      // Only a long cell can be a number that has more digits than the type keeps.
      const tooLong = new Invalid(
        `is not ${expected}${advice}, or has too many digits to be held exactly`,
        undefined,
        see,
      );
      const explained =
        (read: Reading['read']): Reading['read'] =>
        (text, place) => {
          const value = read(text, place);
          return value === misfit && /(?:\d\D?){16}/.test(text) ? tooLong : value;
        };
      const readInteger = (text: string): unknown => {
        const mark = style.mark ?? (style.trustsPoint && !text.includes(',') ? '.' : undefined);
        return readInStyle(text, { mark, trustsPoint: false }, parse);
      };
      if (type !== 'number') {
        return {
          type,
          read: explained(reader(readInteger, misfit, AMBIGUOUS_NUMBER)),
          shortcut: type === 'integer' ? 'integer' : undefined,
        };
      }
      return {
        type,
        read: explained(reader((text) => readInStyle(text, style, parse), misfit, AMBIGUOUS_NUMBER)),
        ...numberShortcut(style, numbers),
      };
    },
  };
}

function date(format: DateFormat | undefined, option: string): DeclaredType {
  const dates = new DateTally(format, true);
  return {
    tally: new ColumnTally(undefined, dates),
    settle() {
      const style = { format, order: dates.order };
      const spelt = format
        ? `spelt ${format.source}`
        : `in a common spelling${style.order ? `, ${style.order} like the rest` : ''}`;
      const misfit = new Invalid(`is not an existing date ${spelt}`, undefined, ` (see ${option})`);
      const doubt = new Invalid(
        'could have the day or the month first',
        undefined,
        `. Set ${option}, such as 'DD/MM/YYYY'`,
      );
      return { type: 'date', read: reader((text) => readDate(text, style, true), misfit, doubt) };
    },
  };
}
