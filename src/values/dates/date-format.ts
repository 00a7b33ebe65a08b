import type { DateOrder, Locale } from '../../options/locale';
import { CLOCK_PATTERN, type Clock, ZONE_PATTERN } from './clock';
import { fieldOf, literal, piecesOf } from './format-pieces';
import { monthNumber } from './local-names';

export type DateParts = Clock & { year: string; month: string; day?: string };

/** What a token matches, where that is not one or two digits. */
const PATTERNS: Readonly<Record<string, string>> = {
  YYYY: '\\d{4}',
  YY: '\\d\\d',
  MMMM: '.{2,20}?',
  MMM: '.{1,20}?',
  mm: '\\d\\d',
  ss: '\\d\\d',
  SSS: '\\d{1,9}',
  A: '[ap]m',
  Z: ZONE_PATTERN,
};

function patternOf(piece: string | undefined): string {
  return piece && fieldOf(piece) ? (PATTERNS[piece] ?? '\\d\\d?') : '';
}

/** A stated spelling of dates, such as DD/MM/YYYY. */
export class DateFormat {
  readonly source: string;
  /** Undefined where the year comes first, which says nothing about dates that end with it. */
  readonly order: DateOrder | undefined;
  readonly #pattern: RegExp;

  constructor(source: string, optionName: string) {
    const pieces = piecesOf(source, optionName);
    const groups = pieces.flatMap((piece) => fieldOf(piece) ?? []);
    const pattern = pieces.map((piece, i) => {
      const group = fieldOf(piece);
      if (!group) return literal(piece).replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
      // Without a mark between them, as in YYYYMMDD, only the full width tells the parts apart.
      const touches = [pieces[i - 1], pieces[i + 1]].some((next) => patternOf(next).startsWith('\\d'));
      return `(?<${group}>${touches && piece.length === 2 ? '\\d\\d' : patternOf(piece)})`;
    });
    const hasClock = groups.some((group) => !['year', 'month', 'day'].includes(group));
    this.source = source;
    this.#pattern = new RegExp(`^${pattern.join('')}${hasClock ? '' : CLOCK_PATTERN}$`, 'i');
    if (groups[0] !== 'year' && groups.includes('day')) {
      this.order = groups.indexOf('day') < groups.indexOf('month') ? 'day-first' : 'month-first';
    }
  }

  /** Undefined for text of another shape. The day may still not exist. */
  match(text: string, locale: Locale | undefined): DateParts | undefined {
    const parts = this.#pattern.exec(text)?.groups as DateParts | undefined;
    return parts && !Number.isNaN(monthNumber(parts.month, locale)) ? parts : undefined;
  }
}
