// Finds the values that a database takes without a word, but does not keep as they are.
import { isDate } from '../../../core/kinds';
import { plural } from '../../../core/show';
import { DAY, type TimeZone } from '../../../values/dates/time-zone';
import type { ColumnFacts } from '../../dialects/column';
import { significantDigits } from '../../dialects/common';
import type { Bound } from '../../dialects/connection';
import type { Loss } from '../session/value-changes';
import { isLocalDay } from './moments';

/** Gets a value that is not null, and the cell that it has been encoded as. */
export type LossFinder = (value: unknown, cell: Bound) => Loss | undefined;

const ZERO = 0x30;
const TIME_OF_DAY = /[T ]\d\d?:\d\d(?::\d\d(?:\.\d+)?)?/gi;
const YEAR_LAST = /(?:^|[[(,"\s])\d\d?[-/.]\d\d?[-/.]\d{2,4}\b/;
/** A float of four bytes keeps any decimal of so many digits, and none of more than the second number. */
const FLOAT_DIGITS = { sure: 6, most: 9 };

const LEADING_ZEROS: Loss = {
  finding: 'leading-zeros',
  does: 'drops leading zeros, so that 01067 and 1067 are the same value',
  advice: 'If they matter, give the column the type text.',
};
const TIME_DROPPED: Loss = {
  finding: 'time-dropped',
  does: 'drops the time of day',
  advice: 'If it matters, give the column a type that has one.',
};
const DATE_ORDER: Loss = {
  finding: 'date-order',
  does: 'decides by its own settings whether the day or the month comes first',
  advice: 'Write the dates with the year first.',
};

function rounding(to: string): Loss {
  return {
    finding: 'rounded',
    does: `rounds or cuts to ${to}`,
    advice: 'If more matters, give the column a finer type.',
  };
}

/** Undefined for a column that keeps all that it takes. `keepsText` is for SQLite, whose types convert nothing but numbers. */
export function lossFinderFor(
  column: ColumnFacts,
  zone: TimeZone | undefined,
  keepsText: boolean,
): LossFinder | undefined {
  const finder = finderForOne(column, zone, keepsText);
  if (!finder || !column.isArray) return finder;
  return (value, cell) => {
    const items = Array.isArray(value) ? value.flat(Infinity) : (String(cell).match(/[^{},"]+/g) ?? []);
    return items
      .map((item) => (item === null ? undefined : finder(item, isDate(item) ? item.toISOString() : item)))
      .find(Boolean);
  };
}

function finderForOne(
  { kind, type, scale }: ColumnFacts,
  zone: TimeZone | undefined,
  keepsText: boolean,
): LossFinder | undefined {
  if (kind === 'integer') return (value) => (isPadded(value) ? LEADING_ZEROS : undefined);
  if (kind === 'number') {
    const isFloat = !keepsText && /^float(?:4|$|[ (])/.test(type);
    const rounded = rounding(
      scale === undefined ? `about ${FLOAT_DIGITS.sure} digits` : plural(scale, 'decimal place'),
    );
    return (value, cell) => {
      if (isPadded(value)) return LEADING_ZEROS;
      if (scale !== undefined) return placesOf(String(cell)) > scale ? rounded : undefined;
      return isFloat && !fitsFloat(String(cell)) ? rounded : undefined;
    };
  }
  if (kind === 'date') {
    return (value, cell) => {
      if (isDate(value)) return hasTime(value, zone) ? TIME_DROPPED : undefined;
      return writesTime(String(value)) && !(keepsText && cell === value) ? TIME_DROPPED : undefined;
    };
  }
  if (scale !== undefined) {
    const rounded = rounding(scale === 0 ? 'whole seconds' : `${plural(scale, 'decimal place')} of a second`);
    return (_value, cell) => ((/:\d\d\.(\d*[1-9])/.exec(String(cell))?.[1].length ?? 0) > scale ? rounded : undefined);
  }
  if (!/^(?:date|ts|tstz)(?:multi)?range$/.test(type)) return undefined;
  return (_value, cell) => {
    if (YEAR_LAST.test(String(cell))) return DATE_ORDER;
    return type.startsWith('date') && writesTime(String(cell)) ? TIME_DROPPED : undefined;
  };
}

function isPadded(value: unknown): boolean {
  return typeof value === 'string' && value.charCodeAt(0) <= ZERO && /^\s*[-+]?0\d/.test(value);
}

/** The decimal places that it takes to keep a number, which is negative for one that ends in zeros. */
function placesOf(numeral: string): number {
  const [, whole = '', fraction = '', exponent = '0'] = /(\d*)(?:\.(\d*))?(?:e([-+]?\d+))?\s*$/i.exec(numeral) ?? [];
  const digits = whole + fraction;
  const last = digits.search(/[1-9]0*$/);
  return last < 0 ? -Infinity : last + 1 - whole.length - Number(exponent);
}

function fitsFloat(numeral: string): boolean {
  const { length } = significantDigits(numeral);
  const value = Number(numeral);
  if (length <= FLOAT_DIGITS.sure || Math.fround(value) === value) return true;
  return length <= FLOAT_DIGITS.most && Number(Math.fround(value).toPrecision(length)) === value;
}

function hasTime(date: Date, zone: TimeZone | undefined): boolean {
  const time = date.getTime();
  return (time + (zone?.offsetAt(time) ?? 0)) % DAY !== 0 && !isLocalDay(date, zone);
}

function writesTime(text: string): boolean {
  return (text.match(TIME_OF_DAY) ?? []).some((time) => /[1-9]/.test(time));
}
