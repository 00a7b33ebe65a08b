import { CsvError } from '../../../core/errors';
import { show } from '../../../core/show';
import { type ColumnFacts, type ColumnKind, type Dialect, gatherKeys, type ResultRow } from '../dialect';

const TRAITS = `
  select t.engine as engine, e.transactions as transactions, (
    select count(*) from information_schema.triggers
    where event_object_schema = coalesce(?, database()) and event_object_table = ?
  ) as triggers
  from information_schema.tables t left join information_schema.engines e on e.engine = t.engine
  where t.table_schema = coalesce(?, database()) and t.table_name = ?`;

const KINDS: readonly [RegExp, ColumnKind][] = [
  [/^(?:tinyint|bit)\(1\)/, 'boolean'],
  [/^(?:(?:tiny|small|medium|big)?int|bit)\b/, 'integer'],
  [/^(?:decimal|float|double)/, 'number'],
  [/^datetime/, 'datetime'],
  [/^timestamp/, 'instant'],
  [/^date/, 'date'],
  [/^json/, 'json'],
  [/^\w*(?:blob|binary)/, 'binary'],
  [/^(?:\w*(?:char|text)|set)\b/, 'text'],
];

const NO_SUCH_TABLE = 1146;
/** Refusals outside the SQLSTATE classes for data: truncation, no default, a bad string or one of another charset, a check. */
const REFUSALS = [1265, 1364, 1366, 1267, 1270, 1271, 3819];
/** Modes under which the server would misread the driver's escapes, or take '' for null. */
const HARMFUL_MODES = ['NO_BACKSLASH_ESCAPES', 'EMPTY_STRING_IS_NULL'];

function columnFacts(row: ResultRow): ColumnFacts {
  const fallback = row.Default === null ? undefined : String(row.Default);
  return {
    name: row.Field,
    kind: KINDS.find(([pattern]) => pattern.test(String(row.Type)))?.[1] ?? 'other',
    isNullable: row.Null === 'YES',
    hasDefault: fallback !== undefined || /auto_increment|generated/i.test(row.Extra),
    // The catalogue does not tell text from an expression, so only the one that makes keys is taken.
    defaultSql: fallback && /^(?:uuid\(\)|uuid_to_bin\(uuid\(\)\))$/.test(fallback) ? fallback : undefined,
    isComputed: /(?:virtual|stored) generated/i.test(row.Extra),
    counts: /auto_increment/i.test(row.Extra),
  };
}

/** MySQL and MariaDB. */
export const mysql: Dialect = {
  name: 'MySQL',
  maxParameters: 65_535,
  quote: (name) => `\`${name.replaceAll('`', '``')}\``,

  async prepare(query) {
    const [{ mode, packet, step }] = await query(
      'select @@session.sql_mode as mode, @@max_allowed_packet as packet, @@session.auto_increment_increment as step',
    );
    const limits = { maxStatementSize: Number(packet), idStep: Number(step) };
    const modes: string[] = mode.split(',').filter(Boolean);
    const safe = modes.filter((each) => !HARMFUL_MODES.includes(each));
    // Outside strict mode the server cuts text short and turns bad values into zeros.
    if (safe.length === modes.length && modes.some((each) => each.startsWith('STRICT_'))) return limits;
    await query('set session sql_mode = ?', [[...safe, 'STRICT_ALL_TABLES'].join(',')]);
    return { ...limits, restore: () => query('set session sql_mode = ?', [mode]) };
  },

  async describe(query, { schema = null, name, sql }) {
    const columns = await query(`show columns from ${sql}`).catch((error) => {
      if (error?.errno !== NO_SUCH_TABLE) throw error;
    });
    if (!columns) return undefined;
    const [traits] = await query(TRAITS, [schema, name, schema, name]);
    if (traits?.transactions === 'NO') {
      const message = `The table ${show(name)} has the engine ${traits.engine}, which cannot take back a batch. Use InnoDB.`;
      throw new CsvError('not-supported', message);
    }
    const parts = (await query(`show index from ${sql}`)).filter((part) => Number(part.Non_unique) === 0);
    return {
      columns: columns.map(columnFacts),
      uniqueKeys: gatherKeys(
        parts.map((part) => ({ key: part.Key_name, isPrimary: part.Key_name === 'PRIMARY', column: part.Column_name })),
      ),
      hasTriggers: Number(traits?.triggers) > 0,
    };
  },

  isRefusal: ({ sqlState, errno }) => /^(?:22|23|44|45)/.test(String(sqlState)) || REFUSALS.includes(errno as number),
};
