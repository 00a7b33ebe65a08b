import { show } from '../../core/show';
import { invalidOption } from '../../options/option-rules';
import { CLOCK_PATTERN, dayStart, fullYear, monthNumber, timeOfDay, ZONE_PATTERN } from './calendar';

export type DateOrder = 'day-first' | 'month-first';

/** Each token's group and what it matches. */
const TOKENS: Readonly<Record<string, readonly [string, string]>> = {
  YYYY: ['year', '\\d{4}'],
  YY: ['year', '\\d\\d'],
  MMMM: ['month', '[a-z]{3,9}'],
  MMM: ['month', '[a-z]{3,9}'],
  MM: ['month', '\\d\\d?'],
  M: ['month', '\\d\\d?'],
  DD: ['day', '\\d\\d?'],
  D: ['day', '\\d\\d?'],
  HH: ['hour', '\\d\\d?'],
  H: ['hour', '\\d\\d?'],
  hh: ['hour', '\\d\\d?'],
  h: ['hour', '\\d\\d?'],
  mm: ['minute', '\\d\\d'],
  ss: ['second', '\\d\\d'],
  SSS: ['fraction', '\\d{1,9}'],
  A: ['meridiem', '[ap]m'],
  Z: ['zone', ZONE_PATTERN],
};
const PIECE = new RegExp(`\\[[^\\]]*\\]|${Object.keys(TOKENS).join('|')}|[^]`, 'g');

/** A stated spelling of dates, such as DD/MM/YYYY. */
export class DateFormat {
  readonly source: string;
  /** Tokens, [literal text] and single characters. */
  readonly pieces: readonly string[];
  /** Undefined where the year comes first, which says nothing about dates that end with it. */
  readonly order: DateOrder | undefined;
  readonly #pattern: RegExp;

  constructor(source: string, optionName: string) {
    const pieces = source.match(PIECE) ?? [];
    const groups = pieces.filter((piece) => Object.hasOwn(TOKENS, piece)).map((piece) => TOKENS[piece][0]);
    const hasUnknownLetter = pieces.some((piece) => /^[a-z]$/i.test(piece) && piece !== 'T' && !TOKENS[piece]);
    if (
      hasUnknownLetter ||
      new Set(groups).size < groups.length ||
      !groups.includes('year') ||
      !groups.includes('month')
    ) {
      throw invalidOption(
        `The ${optionName} ${show(source)} needs a year and a month, each once, and may use only ` +
          `${Object.keys(TOKENS).join(', ')} and [literal text], as in 'DD/MM/YYYY HH:mm'.`,
      );
    }
    const pattern = pieces.map((piece, i) => {
      if (!Object.hasOwn(TOKENS, piece)) return literal(piece).replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
      const [group, digits] = TOKENS[piece];
      // Without a mark between them, as in YYYYMMDD, only the full width tells the parts apart.
      const touches = [pieces[i - 1], pieces[i + 1]].some((next) => TOKENS[next]?.[1].startsWith('\\d'));
      return `(?<${group}>${touches && piece.length === 2 ? '\\d\\d' : digits})`;
    });
    const hasClock = groups.some((group) => !['year', 'month', 'day'].includes(group));
    this.source = source;
    this.pieces = pieces;
    this.#pattern = new RegExp(`^${pattern.join('')}${hasClock ? '' : CLOCK_PATTERN}$`, 'i');
    if (groups[0] !== 'year' && groups.includes('day')) {
      this.order = groups.indexOf('day') < groups.indexOf('month') ? 'day-first' : 'month-first';
    }
  }

  /** The time value; NaN for a day that does not exist, and undefined for text of another shape. */
  read(text: string): number | undefined {
    const parts = this.#pattern.exec(text)?.groups;
    if (!parts) return undefined;
    const month = Number(parts.month) || monthNumber(parts.month);
    return dayStart(fullYear(parts.year), month, Number(parts.day ?? 1)) + timeOfDay(parts);
  }
}

export function literal(piece: string): string {
  return piece.length > 1 ? piece.slice(1, -1) : piece;
}
