import { messageOf } from '../core/errors';
import { isDate, isPromise, tagOf } from '../core/kinds';
import { ignore } from '../core/promises';
import { printable } from '../core/show';

/** Text that stands for a value other than a string, which `quoting: 'strings'` leaves bare. */
export class Spelt {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }

  /** For a writer of the other of the ESM and CommonJS builds, which does not know this class. */
  toJSON(): string {
    return this.text;
  }
}

/** A value that is ready to be written, and that nobody can change any more. */
export type CellValue = string | number | null | undefined | Spelt;

/** Thrown for a cell that cannot be written, and turned into a CsvError where its row and key are known. */
export class Unwritable {
  readonly code: 'invalid-value' | 'unencodable';
  /** Finishes a sentence that starts with the row and the column. */
  readonly problem: string;
  readonly cause: unknown;

  constructor(code: Unwritable['code'], problem: string, cause?: unknown) {
    this.code = code;
    this.problem = problem;
    this.cause = cause;
  }
}

export function cellValue(value: unknown, spellDate: (date: Date) => string): CellValue {
  if (typeof value === 'string' || typeof value === 'number' || value === null || value === undefined) return value;
  if (value instanceof Spelt) return value;
  if (typeof value === 'boolean' || typeof value === 'bigint') return new Spelt(String(value));
  if (isDate(value) && !Number.isNaN(value.getTime())) return speltDate(value, spellDate);
  let json: string | undefined;
  try {
    json = JSON.stringify(value, refuseLosses);
  } catch (error) {
    if (error instanceof Unwritable) throw error;
    const reason = printable(messageOf(error).split('\n')[0]);
    throw new Unwritable(
      'invalid-value',
      `the value cannot be written as JSON (${reason}). Give the column a converter.`,
      error,
    );
  }
  if (json === undefined) return undefined;
  // A URL or a decimal class turns itself into a string, which needs no JSON around it.
  return json[0] === '"' ? (JSON.parse(json) as string) : new Spelt(json);
}

function speltDate(date: Date, spell: (date: Date) => string): Spelt {
  try {
    return new Spelt(spell(date));
  } catch (error) {
    throw new Unwritable('invalid-value', `${messageOf(error)} Choose another dateFormat.`, error);
  }
}

/** JSON.stringify would turn these into {} or null, or leave them out, without a word. */
function refuseLosses(this: Record<string, unknown>, key: string, value: unknown): unknown {
  if (isPromise(value)) ignore(value);
  // Reading `this[key]` calls a getter again, so it is left for the values that may be refused.
  const isInvalidDate = value === null && tagOf(this[key]) === 'Date';
  const isNotFinite = typeof value === 'number' && !Number.isFinite(value);
  const isCollection = typeof value === 'object' && value !== null && Symbol.iterator in value && !Array.isArray(value);
  const isOpaque =
    /^(?:WeakMap|WeakSet|RegExp|Error|Promise|Symbol|ArrayBuffer|Blob)$|Function$/.test(tagOf(value)) ||
    (isCollection && tagOf(value) !== 'String' && Object.keys(value).length === 0);
  if (!isInvalidDate && !isNotFinite && !isOpaque) return value;
  const tag = tagOf(this[key]);
  const what = isInvalidDate
    ? 'an invalid Date'
    : isNotFinite
      ? `${value} inside JSON`
      : `${/^[AE]/.test(tag) ? 'an' : 'a'} ${tag}`;
  throw new Unwritable('invalid-value', `${what} cannot be written. Give the column a converter.`);
}
