import type { DecimalMark } from '../../../options/read-options';
import { declaredDecimal } from '../../../values/numbers/read-number';
import type { ValueType } from '../column';
import { cutToBytes, doubleQuoted, hex, isPlainNumber } from '../common';
import type { DatabaseKind, Definitions, Spelling } from '../dialect';
import { encodeArray, recodeLiteral } from './arrays';
import { describe } from './catalogue';
import { Copier } from './copy';
import { Sequences } from './sequences';

const WRITES = 'select coalesce(sum(n_tup_ins + n_tup_upd), 0)::text as count from pg_stat_xact_user_tables';

const NOT_FINITE = /^(?:nan|[-+]?inf(?:inity)?)$/i;
const MAX_NAME_BYTES = 63;
const MAX_NUMERIC_DIGITS = 16_383;
const SYSTEM_COLUMN = /^(?:[xc]m(?:in|ax)|ctid|tableoid)$/;

/**
 * Bad data, a broken constraint, one row upserted twice, a value for an identity, a view's check, an index entry that
 * is too large, a trigger's raise.
 */
const REFUSAL = /^(?:22...|23...|21000|428C9|44000|54000|P0001)$/;

const TYPES = {
  text: 'text',
  integer: 'bigint',
  double: 'double precision',
  boolean: 'boolean',
  date: 'date',
  datetime: 'timestamp',
  instant: 'timestamptz',
  json: 'jsonb',
};

const definitions: Definitions = {
  typeOf(content) {
    if (content.kind !== 'decimal') return TYPES[content.kind];
    return content.wholeDigits + content.scale > MAX_NUMERIC_DIGITS ? 'text' : 'numeric';
  },
  counter: 'bigint generated always as identity primary key',
  options: '',
  dropTemporary: 'drop table',
  columnName: (key) => (SYSTEM_COLUMN.test(key) ? `${key}_` : cutToBytes(key.replaceAll('\0', '_'), MAX_NAME_BYTES)),
};

function isRefusal({ code, routine, file }: Record<string, unknown>): boolean {
  // A policy's refusal has the code of a missing privilege.
  if (code === '42501') return routine === 'ExecWithCheckOptions';
  // Extensions such as ltree, hstore and PostGIS report a bad value as bad syntax, or as an internal error.
  const isOfInput =
    /^(?:42601|42622|XX000)$/.test(String(code)) && /_io\.c$|^lwgeom|^ts(?:query|vector)/.test(String(file));
  return isOfInput || REFUSAL.test(String(code));
}

/** The server reads all values from their text, and refuses what does not fit. */
function spelling({ kind, type }: ValueType, moneyMark: DecimalMark): Spelling {
  const takesAnyItem = kind === 'text' || kind === 'other';
  return {
    number: (value) => value,
    integer: (digits) => digits,
    numeral(text) {
      // Money comes from the server itself with a sign and groups, in the style of its locale.
      const amount = type === 'money' ? declaredDecimal(text, moneyMark) : undefined;
      return amount ?? (isPlainNumber(text) || NOT_FINITE.test(text) ? text : undefined);
    },
    bytes: (bytes) => `\\x${hex(bytes)}`,
    array(value, encodeItem) {
      if (typeof value !== 'string') return encodeArray(value, encodeItem);
      return takesAnyItem ? value : recodeLiteral(value, encodeItem);
    },
  };
}

export const postgres: DatabaseKind = {
  name: 'PostgreSQL',
  commitsAtSchemaChange: false,
  placeholder: (number) => `$${number}`,
  async isInTransaction(execute) {
    // A local setting lasts to the end of the transaction, which outside one is the end of its statement.
    await execute("select set_config('rowmill.probe', 'set', true)");
    return (await execute("select current_setting('rowmill.probe', true) as value")).rows[0].value === 'set';
  },
  async open(connection) {
    const [{ money }] = await connection.query('select 1.5::money::text as money');
    const helpers = { copier: new Copier(connection), sequences: new Sequences(connection) };
    return {
      limits: { parameters: 65_535, joinedRows: Infinity, statementSize: 1e9 },
      readsZones: true,
      keepsText: false,
      hasReturning: true,
      hasUpserts: true,
      namesKeys: true,
      definitions,
      quote: doubleQuoted,
      describe: (table) => describe(connection, table, helpers),
      spelling: (type) => spelling(type, money.includes('1,5') ? ',' : '.'),
      exactly: ({ type, isArray }, source) => `(${source})${type === 'money' && !isArray ? '::numeric' : ''}::text`,
      isRefusal,
      isDuplicate: ({ code }) => code === '23505',
      lacksParent: ({ code }) => code === '23503',
      countWrites: async () => Number((await connection.query(WRITES))[0].count),
      async run(statements) {
        // pg takes several at once.
        for (const text of helpers.copier.canCopy ? [statements.join('; ')] : statements)
          await connection.execute(text);
      },
      close: async (keeps) => keeps && !connection.isDry && helpers.sequences.catchUp(),
    };
  },
};
