import { CsvError } from '../../../core/errors';
import { show } from '../../../core/show';
import type { ColumnFacts, ColumnKind, TableName } from '../column';
import { gatherKeys } from '../common';
import type { Connection, ResultRow } from '../connection';
import type { TableFacts } from '../dialect';
import { MysqlStatement } from './statement';

const TRIGGERS = `
  select 1 from information_schema.triggers
  where event_object_schema = coalesce(?, database()) and event_object_table = ?
    and event_manipulation = 'INSERT' and action_timing = 'BEFORE'`;
const OWN_REFERENCES = `
  select 1 from information_schema.key_column_usage
  where table_schema = coalesce(?, database()) and table_name = ?
    and referenced_table_schema = table_schema and referenced_table_name = table_name`;
const ENGINE = `
  select engine as name from information_schema.engines
  where transactions = 'NO' and engine = coalesce(?, (
    select engine from information_schema.tables where table_schema = coalesce(?, database()) and table_name = ?
  ))`;

const KINDS: readonly [RegExp, ColumnKind][] = [
  [/^(?:tinyint|bit)\(1\)/, 'boolean'],
  [/^(?:(?:tiny|small|medium|big)?int|bit)\b/, 'integer'],
  [/^(?:decimal|float|double)/, 'number'],
  [/^datetime/, 'datetime'],
  [/^timestamp/, 'instant'],
  [/^date/, 'date'],
  [/^time/, 'time'],
  [/^json/, 'json'],
  [/^\w*(?:blob|binary)/, 'binary'],
  [/^(?:\w*(?:char|text)|set)\b/, 'text'],
];

const NO_SUCH_TABLE = 1146;
const NAME = '(?:`(?:[^`]|``)+`|"(?:[^"]|"")+")';
/** In a view's definition as the server prints it. */
const SOURCES = new RegExp(String.raw`(?:from|join) \(*(?:(${NAME})\.)?(${NAME})`, 'g');

export async function describe(
  connection: Connection,
  table: TableName,
  hasShiftingZone: boolean,
): Promise<TableFacts | undefined> {
  const columns = await connection.query(`show full columns from ${table.sql}`).catch((error) => {
    if (error?.errno !== NO_SUCH_TABLE) throw error;
  });
  if (!columns) return undefined;
  await requireTransactions(connection, table);
  const parts = (await connection.query(`show index from ${table.sql}`)).filter(
    (part) => Number(part.Non_unique) === 0,
  );
  const collations = columns.map(({ Collation }) => Collation);
  return {
    columns: columns.map(columnFacts),
    uniqueKeys: gatherKeys(
      parts.map((part) => ({ key: part.Key_name, isPrimary: part.Key_name === 'PRIMARY', column: part.Column_name })),
    ),
    hasTriggers: (await connection.query(TRIGGERS, [table.schema ?? null, table.name])).length > 0,
    // A trigger can stop a write only by an error.
    mayDivert: false,
    refersToItself: (await connection.query(OWN_REFERENCES, [table.schema ?? null, table.name])).length > 0,
    hasPolicies: false,
    statement: () => new MysqlStatement(connection, table, { hasShiftingZone, collations }),
  };
}

function columnFacts(row: ResultRow): ColumnFacts {
  const fallback = row.Default === null ? undefined : String(row.Default);
  const type = String(row.Type);
  return {
    name: row.Field,
    type,
    kind: KINDS.find(([pattern]) => pattern.test(type))?.[1] ?? 'other',
    isNullable: row.Null === 'YES',
    hasDefault: fallback !== undefined || /auto_increment|generated/i.test(row.Extra),
    // The catalogue does not tell text from an expression, so only the one that makes keys is taken.
    defaultSql: fallback && /^(?:uuid\(\)|uuid_to_bin\(uuid\(\)\))$/.test(fallback) ? fallback : undefined,
    isComputed: /(?:virtual|stored) generated/i.test(row.Extra),
    counts: /auto_increment/i.test(row.Extra),
    scale: scaleOf(type),
    rounded: roundingOf(type),
  };
}

function scaleOf(type: string): number | undefined {
  if (/^(?:datetime|time)/.test(type)) return Number(/\((\d)\)/.exec(type)?.[1] ?? 0);
  const [, scale] = /^(?:decimal|float|double)\(\d+,(\d+)\)/.exec(type) ?? [];
  return scale === undefined ? undefined : Number(scale);
}

function roundingOf(type: string): ColumnFacts['rounded'] {
  const [, name, size = '', scale] = /^(\w+)(\(\d+(?:,(\d+))?\))?/.exec(type) ?? [];
  if (name === 'decimal') return (source) => source;
  if (name === 'date' || name === 'time') return (source) => `cast(${source} as ${name}${size})`;
  if (name === 'datetime' || name === 'timestamp') return (source) => `cast(${source} as datetime${size})`;
  if (name === 'binary')
    return (source) => `if(length(${source}) < ${size}, cast(${source} as binary${size}), ${source})`;
  if (name !== 'float' && name !== 'double') return undefined;
  return (source) => `cast(${scale ? `round(${source}, ${scale})` : source} as ${name})`;
}

/** Only the definition shows the engine of a temporary table, and the tables behind a view. */
async function requireTransactions(connection: Connection, table: TableName, isSource = false): Promise<void> {
  const [definition] = await connection.query(`show create table ${table.sql}`).catch((cause): ResultRow[] => {
    // A view's source may be the name of a subquery.
    if (!connection.isDry || (isSource && cause?.errno === NO_SUCH_TABLE)) return [];
    const message = `A dry run has to see the definition of ${show(table.name)}, to be sure that it can take its rows back. Grant SHOW VIEW, or import into a table.`;
    throw new CsvError('not-supported', message, { cause });
  });
  const unquoted = (name: string): string => name.slice(1, -1).replaceAll(name[0] + name[0], name[0]);
  for (const [, schema, name] of String(definition?.['Create View']).matchAll(SOURCES)) {
    const source = {
      schema: schema && unquoted(schema),
      name: unquoted(name),
      sql: schema ? `${schema}.${name}` : name,
    };
    await requireTransactions(connection, source, true);
  }
  const stated = /^\) ENGINE=(\w+)/m.exec(definition?.['Create Table'])?.[1] ?? null;
  if (stated === 'InnoDB') return;
  const [engine] = await connection.query(ENGINE, [stated, table.schema ?? null, table.name]);
  if (!engine) return;
  const message = `The table ${show(table.name)} has the engine ${engine.name}, which cannot take back a batch. Use InnoDB.`;
  throw new CsvError('not-supported', message);
}
