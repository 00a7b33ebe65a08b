import { isDate } from '../../../core/kinds';
import type { ColumnType } from '../../../core/report';
import { inferBoolean } from '../../../values/booleans';
import { dayStart } from '../../../values/dates/calendar';
import { momentOf } from '../../../values/dates/clock';
import { DAY, type TimeZone } from '../../../values/dates/time-zone';
import { fitsDouble } from '../../dialects/common';
import type { Content } from '../../dialects/dialect';
import { MAY_BE_THOUSANDS } from '../stated-spelling';

type Kind = Content['kind'];

/** Without a plus or a leading zero, which make a code or a telephone number of it. */
const NUMERAL = /^-?(0|[1-9]\d*)(?:\.(\d+))?$/;
/** The spellings that all databases read alike. */
const MOMENT =
  /^([1-9]\d{3})-(\d\d)-(\d\d)(?:[T ](?<hour>\d\d):(?<minute>\d\d)(?::(?<second>\d\d)(?:\.(?<fraction>\d{1,6}))?)?(?<zone>Z|[-+](?:0\d|1[0-4])(?::?[0-5]\d)?)?)?$/;
/** Longer ones are ids, which programs that read them as numbers would round. */
const MAX_INTEGER_DIGITS = 15;

/** Versions are few. */
const MAX_TENTHS = 2000;

/** A column of any of these kinds can hold the values of those in front of it. */
const WIDENINGS: readonly (readonly Kind[])[] = [
  ['integer', 'decimal'],
  ['integer', 'double'],
  ['date', 'datetime'],
];
const DECLARED: Partial<Record<ColumnType, Kind>> = {
  integer: 'integer',
  bigint: 'integer',
  decimal: 'decimal',
  number: 'double',
  percent: 'double',
  boolean: 'boolean',
  json: 'json',
};

export interface TallyRules {
  /** The type that a schema or a converter gives the column. */
  declared: ColumnType | undefined;
  /** Whether two spellings of one value have to stay two. */
  isKey: boolean;
  doubtsPoint: boolean;
  zone: TimeZone | undefined;
}

/** Finds the narrowest type that keeps all values of one column. */
export class ContentTally {
  /** Whether the values are Dates, and not their text. */
  hasDates = false;
  readonly #rules: TallyRules;
  #kind: Kind | undefined;
  #hasText = false;
  #wholeDigits = 1;
  #scale = 0;
  #fitsDouble = true;
  /** Such as `1.9`, `1.10` and `1.05`. The first two without the last are numbers of sections, and no amounts. */
  readonly #fractions = { nine: false, ten: false, padded: false };
  /** Texts such as `3.1` and `3.10`. With both of a pair, they are versions. */
  readonly #tenths = new Set<string>();
  #hasTwinSpellings = false;

  constructor(rules: TallyRules) {
    this.#rules = rules;
    const { declared } = rules;
    this.#kind = declared === 'string' || declared === 'enum' ? 'text' : declared && DECLARED[declared];
  }

  get content(): Content {
    const kind = this.#kind ?? (this.#rules.declared === 'date' ? 'instant' : 'text');
    const { nine, ten, padded } = this.#fractions;
    const areSections = ((nine && ten) || this.#hasTwinSpellings) && !padded;
    if ((this.hasDates && this.#hasText) || (areSections && !this.#rules.declared)) return { kind: 'text' };
    if (kind !== 'decimal') return { kind };
    return { kind, wholeDigits: this.#wholeDigits, scale: this.#scale, fitsDouble: this.#fitsDouble };
  }

  add(value: unknown): void {
    const known = this.#kind;
    if (known === 'text' || value === undefined || value === null || value === '') return;
    const kind = this.#kindOf(value);
    if (known === undefined || known === kind) this.#kind = kind;
    else if (this.hasDates && [known, kind].every((each) => each === 'date' || each === 'instant'))
      this.#kind = 'instant';
    else this.#kind = WIDENINGS.find((pair) => pair.includes(known) && pair.includes(kind))?.[1] ?? 'text';
    if (this.#kind === 'double' && this.#wholeDigits > MAX_INTEGER_DIGITS) this.#kind = 'text';
    if (this.#rules.isKey && this.#kind === 'datetime') this.#kind = 'text';
  }

  #kindOf(value: unknown): Kind {
    if (typeof value === 'string') return this.#kindOfText(value);
    if (this.#kind === 'json' && !isDate(value)) return kindOfJson(value);
    if (typeof value === 'boolean') return 'boolean';
    if (typeof value === 'number')
      return Number.isSafeInteger(value) ? this.#count(value) : Number.isFinite(value) ? 'double' : 'text';
    if (typeof value === 'bigint') return this.#count(value);
    if (!isDate(value))
      return typeof (value as { toJSON?: unknown }).toJSON === 'function' ? 'text' : kindOfJson(value);
    this.hasDates = true;
    const [time, year] = [value.getTime(), value.getUTCFullYear()];
    if (year <= 1000 || year >= 9999) return 'text';
    return (time + (this.#rules.zone?.offsetAt(time) ?? 0)) % DAY === 0 ? 'date' : 'instant';
  }

  #kindOfText(text: string): Kind {
    this.#hasText = true;
    const { declared, isKey, doubtsPoint } = this.#rules;
    const [, whole, fraction = ''] = NUMERAL.exec(text) ?? [];
    if (whole === undefined) {
      const kind = inferBoolean(text) === undefined ? this.#kindOfMoment(text) : 'boolean';
      return isKey && kind !== 'date' ? 'text' : kind;
    }
    this.#measure(whole, fraction);
    if (declared === 'decimal') return 'decimal';
    if (fraction === '') return whole.length > MAX_INTEGER_DIGITS || text === '-0' ? 'text' : 'integer';
    if (/^[1-9]0?$/.test(fraction) && this.#tenths.size < MAX_TENTHS) {
      this.#hasTwinSpellings ||= this.#tenths.has(fraction.length === 1 ? `${text}0` : text.slice(0, -1));
      this.#tenths.add(text);
    }
    this.#fractions.nine ||= fraction === '9';
    this.#fractions.ten ||= fraction === '10';
    this.#fractions.padded ||= fraction.length === 2 && fraction[0] === '0';
    return isKey || (doubtsPoint && MAY_BE_THOUSANDS.test(text)) ? 'text' : 'decimal';
  }

  #kindOfMoment(text: string): Kind {
    const match = MOMENT.exec(text);
    const clock = match?.groups;
    if (!match || !clock) return 'text';
    const midnight = dayStart(Number(match[1]), Number(match[2]), Number(match[3]));
    // A zone may move a moment out of the years that a database has.
    if (Number.isNaN(momentOf(midnight, clock, this.#rules.zone)) || (clock.zone && match[1] === '9999')) return 'text';
    return clock.zone ? 'instant' : clock.hour ? 'datetime' : 'date';
  }

  #count(value: number | bigint): Kind {
    this.#measure(String(value).replace('-', ''), '');
    return typeof value === 'number' || BigInt.asIntN(64, value) === value ? 'integer' : 'decimal';
  }

  #measure(whole: string, fraction: string): void {
    this.#wholeDigits = Math.max(this.#wholeDigits, whole.length);
    this.#scale = Math.max(this.#scale, fraction.length);
    this.#fitsDouble &&= fitsDouble(fraction ? `${whole}.${fraction}` : whole);
  }
}

/** PostgreSQL refuses a NUL or half a character in JSON. */
function kindOfJson(value: unknown): Kind {
  const text = JSON.stringify(value, (_key, inner) => (typeof inner === 'bigint' ? 0 : inner));
  return /\\u(?:0000|d[89a-f])/.test(text) ? 'text' : 'json';
}
