// JavaScript values to what a driver binds right. Drivers are left nothing to decide: they would use the local time
// zone, expand objects, or refuse booleans.
import { tagOf } from '../../../core/kinds';
import { show } from '../../../core/show';
import { declaredBoolean } from '../../../values/booleans';
import { cellValue, Spelt, Unwritable } from '../../../write/cell-value';
import type { ColumnFacts } from '../../dialects/column';
import { digitsEnd } from '../../dialects/common';
import type { Bound } from '../../dialects/connection';
import { Refusal } from '../session/refusal';
import type { Session } from '../session/session';
import { isSql } from '../session/sql';
import { isMomentKind, MomentEncoder } from './moments';

export type Encoder = (value: unknown) => Bound;

/** 1.000 is left out: it may be a thousand. */
const WHOLE_NUMBER = /^\s*([-+]?\d+)(?:\.00?)?\s*$/;
const CONVERT_IT = 'Read the column with infer, a converter or a schema';

/** The encoder throws a Refusal for a value that the database would store wrong without a word. */
export function encoderFor(column: ColumnFacts, { dialect, zone }: Session): Encoder {
  const { name: key, kind } = column;
  const isWhole = kind === 'integer' || kind === 'boolean';
  const isNumeric = isWhole || kind === 'number';
  const spelling = dialect.spelling(column, refuse);
  const moments = isMomentKind(kind) ? new MomentEncoder(kind, dialect.readsZones, zone, refuse) : undefined;

  function refuse(problem: string): never {
    throw new Refusal('invalid-value', problem, { key });
  }

  function checked(text: string): string {
    spelling.checkText?.(text);
    return text;
  }

  function fromText(text: string): Bound {
    if (kind === 'text' || kind === 'any') return checked(text);
    if (text === '') return null;
    if (kind === 'number') return spelling.numeral(text) ?? refuse(`the text is not a plain number. ${CONVERT_IT}`);
    if (moments) return moments.fromText(text);
    if (!isWhole) return checked(text);
    if (kind === 'integer' && digitsEnd(text, 0) === text.length) return spelling.integer(text);
    const truth = kind === 'boolean' ? declaredBoolean(text) : undefined;
    if (truth !== undefined) return spelling.number(Number(truth));
    // SQLite would keep any text, and MySQL would round 1.5 and find the row with the id 12 for "12b".
    return spelling.integer(WHOLE_NUMBER.exec(text)?.[1] ?? refuse(`the text is not a plain ${kind}. ${CONVERT_IT}`));
  }

  function fromDate(date: Date): Bound {
    if (Number.isNaN(date.getTime())) refuse('the date is not valid');
    if (isNumeric) refuse('a date cannot be stored in a column of numbers');
    return moments ? moments.fromDate(date) : date.toISOString();
  }

  function spell(value: unknown): string | Spelt {
    if (isSql(value)) refuse('a value cannot be SQL');
    try {
      return (cellValue(value, (date) => date.toISOString()) as string | Spelt | undefined) ?? 'null';
    } catch (error) {
      if (!(error instanceof Unwritable)) throw error;
      return refuse(error.problem.replace(' Give the column a converter.', ''));
    }
  }

  function fromObject(value: unknown): Bound {
    if (ArrayBuffer.isView(value)) {
      if (kind !== 'binary' && kind !== 'any') refuse(`bytes cannot be stored in the column ${show(key)}`);
      return spelling.bytes(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    }
    if (kind !== 'json' && tagOf(value) === 'Date') return fromDate(value as Date);
    // The values that pg reads, such as an interval, know their own text.
    const { toPostgres } = value as { toPostgres?: unknown };
    if (typeof toPostgres === 'function' && (kind === 'interval' || kind === 'other'))
      return encode(toPostgres.call(value, encode));
    const spelt = spell(value);
    if (!(spelt instanceof Spelt)) return kind === 'json' ? checked(JSON.stringify(spelt)) : fromText(spelt);
    if (kind === 'interval')
      refuse("the database would misread an object. Give an interval as text, such as '30 days'");
    return checked(spelt.text);
  }

  function encode(value: unknown): Bound {
    switch (typeof value) {
      case 'string':
        return fromText(value);
      case 'number':
        return spelling.number(value);
      case 'bigint':
        return isWhole || kind === 'any' ? spelling.integer(String(value)) : fromText(String(value));
      case 'boolean':
        return isNumeric || kind === 'any' ? spelling.number(Number(value)) : String(value);
      default:
        return value === null || value === undefined ? null : fromObject(value);
    }
  }

  const { array } = spelling;
  if (!column.isArray || !array)
    return kind === 'text' ? (value) => (typeof value === 'string' ? checked(value) : encode(value)) : encode;
  return (value) => {
    if (value === '') return null;
    return typeof value === 'string' || Array.isArray(value) ? array(value, encode) : encode(value);
  };
}
