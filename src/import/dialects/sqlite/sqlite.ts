import type { ValueType } from '../column';
import { doubleQuoted, isPlainNumber } from '../common';
import type { DatabaseKind, Definitions, Spelling } from '../dialect';
import { describe } from './catalogue';

/** SQLITE_TOOBIG, SQLITE_CONSTRAINT and SQLITE_MISMATCH, for drivers that give numbers. */
const REFUSALS = [18, 19, 20];

/** A double keeps any decimal of so many digits. */
const SURE_DIGITS = 15;

const TYPES = {
  text: 'text',
  integer: 'integer',
  double: 'real',
  boolean: 'boolean',
  date: 'date',
  datetime: 'datetime',
  instant: 'datetime',
  json: 'json',
};

const definitions: Definitions = {
  typeOf: (content) =>
    content.kind === 'decimal' ? (content.digits > SURE_DIGITS ? 'text' : 'decimal') : TYPES[content.kind],
  counter: 'integer primary key',
  options: '',
  dropTemporary: 'drop table',
  columnName: (key) => key.replaceAll('\0', '_'),
};

function hasSixtyFourBits(value: bigint): boolean {
  return BigInt.asIntN(64, value) === value;
}

/** A column of decimals holds integers and doubles only. */
function keepsItsDigits(text: string): boolean {
  if (text.length <= SURE_DIGITS && !/e/i.test(text)) return true;
  if (/^\s*[-+]?\d+\s*$/.test(text)) return hasSixtyFourBits(BigInt(text));
  const digitsOf = (numeral: string): string => /[1-9](?:\d*[1-9])?/.exec(numeral.replace(/e.*|\./gi, ''))?.[0] ?? '';
  return digitsOf(text) === digitsOf(String(Number(text)));
}

/** SQLite would keep any value in any column, so all that is checked is checked here. */
function spelling({ kind, type }: ValueType, refuse: (problem: string) => never): Spelling {
  const isWhole = kind === 'integer' || kind === 'boolean';
  const isExact = !/real|floa|doub/i.test(type);
  return {
    number(value) {
      if (!Number.isFinite(value)) refuse(`SQLite cannot store ${value}`);
      if (isWhole && !Number.isInteger(value)) refuse('the value is not a whole number');
      if (isWhole && Math.abs(value) >= 2 ** 63) refuse('the integer has more than 64 bits');
      // The drivers bind every number as a real, which would give "12.0".
      if (kind === 'any') return Number.isSafeInteger(value) ? BigInt(value) : value;
      return isWhole || kind === 'number' ? value : String(value);
    },
    integer: (digits) =>
      hasSixtyFourBits(BigInt(digits)) ? BigInt(digits) : refuse('the integer has more than 64 bits'),
    numeral(text) {
      if (!isPlainNumber(text)) return undefined;
      if (isExact && !keepsItsDigits(text))
        refuse('SQLite would drop some digits of this number. Give the column the type text, or real if they may go');
      return text;
    },
    bytes: (bytes) => bytes,
    // A type that SQLite does not know, such as uuid or string, turns whatever looks like a number into one.
    other(text) {
      const isChanged = isPlainNumber(text) && (/^\s*(?:\+|0\d)|e/i.test(text) || !keepsItsDigits(text));
      return isChanged ? refuse('SQLite would turn this text into a number. Give the column the type text') : text;
    },
  };
}

export const sqlite: DatabaseKind = {
  name: 'SQLite',
  commitsAtSchemaChange: false,
  open: async (connection) => ({
    limits: { parameters: 32_766, joinedRows: Infinity, statementSize: 1e9 },
    readsZones: true,
    hasReturning: true,
    hasUpserts: true,
    namesKeys: false,
    definitions,
    quote: doubleQuoted,
    describe: (table) => describe(connection, table),
    spelling,
    exactly: ({ kind }, source) => (kind === 'integer' ? `cast(${source} as text)` : source),
    isRefusal: ({ code, errcode }) =>
      /^SQLITE_(?:CONSTRAINT|MISMATCH|TOOBIG)/.test(String(code)) || REFUSALS.includes((errcode as number) & 0xff),
    countWrites: async () => Number((await connection.query('select total_changes() as count'))[0].count),
  }),
};
