import { missingFinder } from '../../../encoding/encoders';
import type { ColumnFacts, ValueType } from '../column';
import { isPlainNumber } from '../common';
import type { Connection, ResultRow } from '../connection';
import type { DatabaseKind, Definitions, Spelling } from '../dialect';
import { describe } from './catalogue';
import { withSafePlaceholders } from './placeholders';
import { backquoted } from './statement';

const SESSION = `
  select version() as version, @@session.sql_mode as mode, @@max_allowed_packet as packet,
    @@session.character_set_client as charset,
    @@session.autocommit as autocommit, @@log_bin and @@session.binlog_format = 'STATEMENT' as logs_statements,
    @@session.auto_increment_increment as step, @@innodb_autoinc_lock_mode as lock_mode,
    if(@@session.time_zone = 'SYSTEM', @@system_time_zone, @@session.time_zone) as zone`;

const DUPLICATE = 1062;
const NO_PARENT = [1216, 1452];
const IN_TRANSACTION = 1568;
/** Refusals outside the SQLSTATE classes for data: truncation, no default, a bad string or one of another charset, a check. */
const REFUSALS = [1265, 1364, 1366, 1267, 1270, 1271, 3819];
/** Modes under which the server would misread the driver's escapes, or take '' for null. */
const HARMFUL_MODES = ['NO_BACKSLASH_ESCAPES', 'EMPTY_STRING_IS_NULL'];

/** The characters of utf8mb4 that one entry of an index can hold. */
const KEY_LENGTH = 768;
const MAX_PRECISION = 65;
const MAX_SCALE = 30;
/** So that later files may have larger and finer numbers. */
const LEAST_WHOLE_DIGITS = 20;
const LEAST_SCALE = 10;

// A timestamp would end in 2038.
const TYPES = {
  integer: 'bigint',
  double: 'double',
  boolean: 'boolean',
  date: 'date',
  datetime: 'datetime(6)',
  instant: 'datetime(6)',
  json: 'json',
};

/** `keyCollation` tells all texts apart that differ. */
const definitionsWith = (keyCollation: string): Definitions => ({
  typeOf(content, keyWidth) {
    const text = keyWidth ? `varchar(${Math.floor(KEY_LENGTH / keyWidth)}) collate ${keyCollation}` : 'longtext';
    if (content.kind !== 'decimal') return content.kind === 'text' ? text : TYPES[content.kind];
    const scale = Math.max(content.scale, LEAST_SCALE);
    const precision = Math.max(content.wholeDigits, LEAST_WHOLE_DIGITS) + scale;
    return precision > MAX_PRECISION || scale > MAX_SCALE ? text : `decimal(${precision}, ${scale})`;
  },
  counter: 'bigint auto_increment primary key',
  options: 'engine = InnoDB default character set utf8mb4',
  dropTemporary: 'drop temporary table',
  columnName: (key) =>
    key
      .replace(/[\0\u{10000}-\u{10ffff}]/gu, '_')
      .slice(0, 64)
      .trimEnd(),
});

/** Finds the first character that a driver would replace in silence, since the connection's character set lacks it. */
function missingFinderFor(charset: string): ((text: string) => string | undefined) | undefined {
  if (/^(?:utf|binary)/.test(charset)) return undefined;
  // The server means windows-1252 by latin1, and mysql2 ISO 8859-1. Only what both have alike is safe.
  if (charset === 'latin1') return (text) => /[\x80-\x9f\u0100-\uffff]/.exec(text)?.[0];
  try {
    return missingFinder(charset);
  } catch {
    return undefined;
  }
}

function spelling({ kind, type }: ValueType, refuse: (problem: string) => never, charset: string): Spelling {
  const isWhole = kind === 'integer' || kind === 'boolean';
  const hasMembers = /^(?:enum|set)\(/.test(type);
  const firstMissing = missingFinderFor(charset);
  const checkText = (text: string): void => {
    if (hasMembers && /^\s*\+?\d+\s*$/.test(text) && !type.includes(`'${text}'`))
      refuse(`the number is no member of the ${type.split('(')[0]}, and would be taken for the place of one`);
    if (firstMissing?.(text) !== undefined)
      refuse(`the text has a character that the connection's character set, ${charset}, lacks. Connect with utf8mb4`);
  };
  return {
    number(value) {
      if (!Number.isFinite(value)) refuse(`MySQL cannot store ${value}`);
      if (isWhole && !Number.isInteger(value)) refuse('the value is not a whole number');
      // Among numbers, one with an exponent would make doubles of the others.
      return isWhole ? BigInt(value) : String(value);
    },
    integer: BigInt,
    numeral: (text) => (isPlainNumber(text) ? text : undefined),
    bytes: (bytes) => bytes,
    checkText: hasMembers || firstMissing ? checkText : undefined,
  };
}

function exactly({ kind, type }: ColumnFacts, source: string): string {
  if (kind === 'binary') return source;
  if (kind === 'instant')
    return `concat(timestampadd(microsecond, unix_timestamp(${source}) * 1000000, timestamp '1970-01-01 00:00:00'), 'Z')`;
  // The text of a float has only six digits, and that of a bit is a byte.
  return `cast(${/^(?:float|bit)/.test(type) ? `${source} + 0` : source} as char)`;
}

/** Resolves to the function that leaves the connection as it was. */
async function prepare(connection: Connection, session: ResultRow): Promise<(keeps: boolean) => Promise<void>> {
  const modes: string[] = session.mode.split(',').filter(Boolean);
  const safe = modes.filter((each) => !HARMFUL_MODES.includes(each));
  // Outside strict mode the server cuts text short and turns bad values into zeros.
  const isLax = safe.length < modes.length || !modes.some((each) => each.startsWith('STRICT_'));
  if (isLax) await connection.execute('set session sql_mode = ?', [[...safe, 'STRICT_ALL_TABLES'].join(',')]);
  if (connection.isOwn) {
    // A log of statements cannot take read committed, so the transaction is begun anew, at the session's own level.
    const anew = Number(session.logs_statements) ? ['commit and no chain', 'begin'] : [];
    // Without autocommit, what a callback writes after a deadlock is still taken back.
    for (const statement of [...anew, 'set autocommit = 0']) await connection.execute(statement);
  }
  return async (keeps) => {
    try {
      if (connection.isOwn) await connection.execute(`${keeps ? 'commit' : 'rollback'} and no chain`);
    } finally {
      const restoring = 'set session sql_mode = ?, autocommit = ?';
      // Only a lost connection fails here, which has no settings left.
      if (isLax || connection.isOwn)
        await connection.execute(restoring, [session.mode, Number(session.autocommit)]).catch(() => {});
    }
  };
}

/** MySQL and MariaDB. */
export const mysql: DatabaseKind = {
  name: 'MySQL',
  commitsAtSchemaChange: true,
  placeholder: () => '?',
  // Only this statement tells on both servers, and with or without autocommit. It also sets the level for the `begin`
  // that follows: read committed takes no locks on the gaps between rows, on which imports deadlock.
  isInTransaction: (execute) =>
    execute('set transaction isolation level read committed').then(
      () => false,
      (error) => (error?.errno === IN_TRANSACTION ? true : Promise.reject(error)),
    ),
  beginsByItself: async (execute) => Number((await execute('select @@autocommit as is_on')).rows[0].is_on) === 0,
  async open(given) {
    const connection = withSafePlaceholders(given);
    const [session] = await connection.query(SESSION);
    const [, major, minor] = /(\d+)\.(\d+)\.\d+(?:-\d+)?-MariaDB/.exec(session.version) ?? [];
    const hasShiftingZone = !/^(?:[-+]\d|UTC$)/.test(session.zone);
    return {
      // Rows are joined as a union, which takes stack for each.
      limits: { parameters: 65_535, joinedRows: 1000, statementSize: Number(session.packet) },
      readsZones: false,
      keepsText: false,
      hasReturning: Number(major) * 100 + Number(minor) >= 1005,
      idStep: Number(session.lock_mode) < 2 ? Number(session.step) : undefined,
      // `on duplicate key` knows no target, and `insert ignore` also ignores bad values.
      hasUpserts: false,
      namesKeys: true,
      latestRead: 'lock in share mode',
      definitions: definitionsWith(major ? 'utf8mb4_nopad_bin' : 'utf8mb4_0900_bin'),
      quote: backquoted,
      describe: (table) => describe(connection, table, hasShiftingZone),
      spelling: (type, refuse) => spelling(type, refuse, session.charset),
      exactly,
      isRefusal: ({ sqlState, errno }) =>
        /^(?:22|23|44|45)/.test(String(sqlState)) || REFUSALS.includes(errno as number),
      isDuplicate: ({ errno }) => errno === DUPLICATE,
      lacksParent: ({ errno }) => NO_PARENT.includes(errno as number),
      close: await prepare(connection, session),
    };
  },
};
