// JavaScript values to what a driver binds right. Drivers are left nothing to decide: they would use the local time
// zone, expand objects, or refuse booleans.
import { tagOf } from '../../../core/kinds';
import { show } from '../../../core/show';
import { declaredBoolean } from '../../../values/booleans';
import { dayStart } from '../../../values/dates/calendar';
import { CLOCK_PATTERN, momentOf } from '../../../values/dates/clock';
import { cellValue, Spelt, Unwritable } from '../../../write/cell-value';
import type { ColumnFacts, Dialect } from '../../dialects/dialect';
import { Refusal } from '../session/refusal';

/** A moment for a MySQL timestamp, which reads its text in the session's time zone. */
export class UtcTime {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }

  toString(): string {
    return this.text;
  }
}

/** A value that is ready to be bound. */
export type Bound = string | number | bigint | Uint8Array | UtcTime | null;
export type Encoder = (value: unknown) => Bound;

/** 1.000 is left out: it may be a thousand. */
const WHOLE_NUMBER = /^\s*([-+]?\d+)(?:\.00?)?\s*$/;
const PLAIN_NUMBER = /^\s*[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?\s*$/i;
const NOT_FINITE = /^(?:nan|[-+]?inf(?:inity)?)$/i;
const ZONE_BEHIND_TIME = /:\d\d(?:\.\d+)?\s*(?:[ap]m\s*)?(?:[-+]\d|(?![ap]m\b|bc\b)[a-z])/i;
const CONVERT_IT = 'Read the column with infer, a converter or a schema';
const YEAR_LAST = /^\s*\d\d?[-/.]\d\d?[-/.]\d/;
const ISO_MOMENT = new RegExp(String.raw`^(\d{4})-(\d\d)-(\d\d)${CLOCK_PATTERN}$`, 'i');

/** The encoder throws a Refusal for a value that the database would store wrong without a word. */
export function encoderFor({ name: key, kind }: ColumnFacts, { name: dialect }: Dialect): Encoder {
  const isNumeric = kind === 'integer' || kind === 'number' || kind === 'boolean';
  const isMoment = kind === 'date' || kind === 'datetime' || kind === 'instant';
  const isWhole = kind === 'integer' || kind === 'boolean';

  function refuse(problem: string): never {
    throw new Refusal('invalid-value', problem, { key });
  }

  function fromText(text: string): Bound {
    if (kind === 'text' || kind === 'any') return text;
    if (text === '') return null;
    if (isMoment) return fromMomentText(text);
    const truth = kind === 'boolean' ? declaredBoolean(text) : undefined;
    if (truth !== undefined) return fromNumber(Number(truth));
    // SQLite would keep any text, and MySQL would round 1.5 and find the row with the id 12 for "12b".
    if (isWhole) {
      const digits = WHOLE_NUMBER.exec(text)?.[1] ?? refuse(`the text is not a plain ${kind}. ${CONVERT_IT}`);
      return dialect === 'PostgreSQL' ? digits : fromBigInt(BigInt(digits));
    }
    if (kind === 'number' && !PLAIN_NUMBER.test(text) && !(dialect === 'PostgreSQL' && NOT_FINITE.test(text)))
      refuse(`the text is not a plain number. ${CONVERT_IT}`);
    return text;
  }

  function fromMomentText(text: string): Bound {
    if (YEAR_LAST.test(text))
      refuse("the database could mistake the day for the month. Read the column with the 'date' converter or col.date");
    const takesZones = kind === 'date' || (kind === 'instant' && dialect !== 'MySQL');
    const match = takesZones ? null : ISO_MOMENT.exec(text);
    const clock = match?.groups;
    if (!match && !takesZones && ZONE_BEHIND_TIME.test(text))
      refuse("the database would drop the time zone. Read the column with the 'date' converter or col.date");
    if (!match || !clock?.zone) return text;
    const time = dayStart(Number(match[1]), Number(match[2]), Number(match[3])) + momentOf(0, clock, undefined);
    return fromDate(new Date(time), clock.fraction?.slice(3));
  }

  function fromDate(date: Date, finerDigits = ''): Bound {
    if (Number.isNaN(date.getTime())) refuse('the date is not valid');
    if (isNumeric) refuse('a date cannot be stored in a column of numbers');
    const iso = date.toISOString();
    if (kind === 'date') return iso.slice(0, iso.indexOf('T'));
    if (!isMoment || dialect === 'SQLite') return iso;
    const wallClock = iso.slice(0, -1).replace('T', ' ') + finerDigits;
    if (kind === 'datetime') return wallClock;
    return dialect === 'MySQL' ? new UtcTime(wallClock) : `${wallClock}Z`;
  }

  function fromNumber(value: number): Bound {
    if (dialect === 'PostgreSQL') return value;
    if (!Number.isFinite(value)) refuse(`${dialect} cannot store ${value}`);
    if (isWhole && !Number.isInteger(value)) refuse('the value is not a whole number');
    // SQLite's drivers bind every number as a real, which would give "12.0".
    if (kind === 'any') return Number.isSafeInteger(value) ? BigInt(value) : value;
    // Among numbers in MySQL, one with an exponent would make doubles of the others.
    return isWhole || (kind === 'number' && dialect === 'SQLite') ? value : String(value);
  }

  function fromBigInt(value: bigint): Bound {
    if (dialect === 'PostgreSQL' || !(isWhole || kind === 'any')) return String(value);
    if (dialect === 'SQLite' && BigInt.asIntN(64, value) !== value) refuse('the integer has more than 64 bits');
    return value;
  }

  function spell(value: unknown): string | Spelt {
    if (typeof (value as { toOperationNode?: unknown }).toOperationNode === 'function') refuse('a value cannot be SQL');
    try {
      return (cellValue(value, (date) => date.toISOString()) as string | Spelt | undefined) ?? 'null';
    } catch (error) {
      if (!(error instanceof Unwritable)) throw error;
      return refuse(error.problem.replace(' Give the column a converter.', ''));
    }
  }

  function fromArray(items: readonly unknown[]): string {
    if (items.length > 0 && items.every(Array.isArray)) return `{${items.map(fromArray).join(',')}}`;
    return arrayLiteral(items.map((item) => (item === '' ? item : encode(item ?? null))));
  }

  function fromObject(value: unknown): Bound {
    if (ArrayBuffer.isView(value)) {
      if (kind !== 'binary' && kind !== 'any' && kind !== 'array')
        refuse(`bytes cannot be stored in the column ${show(key)}`);
      const bytes = new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
      return dialect === 'PostgreSQL' ? `\\x${hex(bytes)}` : bytes;
    }
    if (kind === 'array' && Array.isArray(value)) return fromArray(value);
    if (kind !== 'json' && tagOf(value) === 'Date') return fromDate(value as Date);
    const spelt = spell(value);
    if (spelt instanceof Spelt) return spelt.text;
    return kind === 'json' ? JSON.stringify(spelt) : fromText(spelt);
  }

  function encode(value: unknown): Bound {
    switch (typeof value) {
      case 'string':
        return fromText(value);
      case 'number':
        return fromNumber(value);
      case 'bigint':
        return fromBigInt(value);
      case 'boolean':
        return isNumeric || kind === 'any' ? fromNumber(Number(value)) : String(value);
      default:
        return value === null ? null : fromObject(value);
    }
  }
  return encode;
}

const NEEDS_ESCAPES = /["\\]/;

function arrayItem(item: Bound | undefined): unknown {
  if (typeof item !== 'string') return item ?? 'NULL';
  return `"${NEEDS_ESCAPES.test(item) ? item.replace(/["\\]/g, '\\$&') : item}"`;
}

/** The text of a PostgreSQL array of one dimension. */
export function arrayLiteral(items: readonly (Bound | undefined)[]): string {
  // Most columns need no new string for each item.
  if (items.length > 0 && items.every((item) => typeof item === 'string' && !NEEDS_ESCAPES.test(item)))
    return `{"${items.join('","')}"}`;
  return `{${items.map(arrayItem).join(',')}}`;
}

const HEX_PAIRS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

export function hex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => HEX_PAIRS[byte]).join('');
}
