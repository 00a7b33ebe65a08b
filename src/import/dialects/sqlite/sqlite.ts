import type { ValueType } from '../column';
import { doubleQuoted, fitsDouble, hasSixtyFourBits, isPlainNumber, SURE_DIGITS } from '../common';
import type { DatabaseKind, Definitions, Spelling } from '../dialect';
import { describe } from './catalogue';

/** SQLITE_TOOBIG, SQLITE_CONSTRAINT and SQLITE_MISMATCH, for drivers that give numbers. */
const REFUSALS = [18, 19, 20];
const FOREIGN_KEY = 787;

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
  typeOf: (content) => (content.kind === 'decimal' ? (content.fitsDouble ? 'decimal' : 'text') : TYPES[content.kind]),
  counter: 'integer primary key',
  options: '',
  dropTemporary: 'drop table',
  // libsql ends text at a NUL when it reads it.
  asBytes: (source) => `cast(${source} as blob)`,
  columnName: (key) => key.replaceAll('\0', '_'),
};

/** SQLite would keep any value in any column, so all that is checked is checked here. */
function spelling({ kind, type }: ValueType, refuse: (problem: string) => never): Spelling {
  const isWhole = kind === 'integer' || kind === 'boolean';
  const isExact = !/real|floa|doub/i.test(type);
  // A type that SQLite does not know, such as uuid, string or json, turns whatever looks like a number into one.
  const refuseChangedNumber = (text: string): void => {
    const losesSpelling = kind === 'other' && /^\s*(?:\+|0\d)|e/i.test(text);
    if (isPlainNumber(text) && (losesSpelling || !fitsDouble(text)))
      refuse('SQLite would turn this text into a number. Give the column the type text');
  };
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
      if (isExact && !fitsDouble(text))
        refuse('SQLite would drop some digits of this number. Give the column the type text, or real if they may go');
      // SQLite's own reading of many digits may be off in the last one.
      return text.length > SURE_DIGITS && /[.e]/i.test(text) && Number.isFinite(Number(text)) ? Number(text) : text;
    },
    bytes: (bytes) => bytes,
    checkText: kind === 'other' || kind === 'json' ? refuseChangedNumber : undefined,
  };
}

export const sqlite: DatabaseKind = {
  name: 'SQLite',
  commitsAtSchemaChange: false,
  placeholder: () => '?',
  async isInTransaction(execute) {
    try {
      await execute('begin');
    } catch (error) {
      if (/within a transaction/.test((error as Error).message)) return true;
      throw error;
    }
    await execute('rollback');
    return false;
  },
  open: async (connection) => ({
    limits: { parameters: 32_766, joinedRows: Infinity, statementSize: 1e9 },
    readsZones: true,
    keepsText: true,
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
    lacksParent: ({ code, errcode }) => code === 'SQLITE_CONSTRAINT_FOREIGNKEY' || errcode === FOREIGN_KEY,
    countWrites: async () => Number((await connection.query('select total_changes() as count'))[0].count),
  }),
};
