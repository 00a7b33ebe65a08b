import type { Column, ColumnKind, TableName } from '../column';
import { doubleQuoted, gatherKeys } from '../common';
import type { Connection } from '../connection';
import type { TableFacts } from '../dialect';
import { Statement } from '../statement';

const COLUMNS = 'select name, type, "notnull", dflt_value, pk, hidden from pragma_table_xinfo(?, ?)';
const KEYS = `
  select list.name as key, list.origin, part.name
  from pragma_index_list(?, ?) list, pragma_index_info(list.name, ?) part
  where list."unique" and not list.partial
  order by list.seq, part.seqno`;
const OWN_REFERENCES = 'select 1 as found from pragma_foreign_key_list(?, ?) where "table" = ? collate nocase';

/** The usual names for what SQLite has no type for, and then its own rules of affinity. */
const KINDS: readonly [RegExp, ColumnKind][] = [
  [/^bool/i, 'boolean'],
  [/^date$/i, 'date'],
  [/^(?:datetime|timestamp)/i, 'instant'],
  [/^json/i, 'json'],
  [/int/i, 'integer'],
  [/char|clob|text/i, 'text'],
  [/^(?:|any)$|blob/i, 'any'],
  [/real|floa|doub|num|dec/i, 'number'],
];

class SqliteStatement extends Statement {
  /** There is no such keyword, so the default is spelt out. */
  override defaultOf(column: Column): string {
    return column.defaultSql ?? 'null';
  }
}

export async function describe(connection: Connection, table: TableName): Promise<TableFacts | undefined> {
  const { schema = null, name } = table;
  if (!(await lockForWriting(connection, table))) return undefined;
  const columns = await connection.query(COLUMNS, [name, schema]);
  if (columns.length === 0) return undefined;
  const parts = await connection.query(KEYS, [name, schema, schema]);
  const uniqueKeys = gatherKeys(
    parts.map(({ key, origin, name }) => ({ key, isPrimary: origin === 'pk', column: name })),
  );
  // A primary key with no index is the rowid.
  const rowid = uniqueKeys.some(({ isPrimary }) => isPrimary) ? undefined : columns.find(({ pk }) => pk);
  if (rowid) uniqueKeys.unshift({ name: 'rowid', isPrimary: true, columns: [rowid.name] });
  return {
    columns: columns.map((column) => ({
      name: column.name,
      type: column.type,
      kind: KINDS.find(([pattern]) => pattern.test(column.type))?.[1] ?? 'other',
      isNullable: !column.notnull,
      hasDefault: column === rowid || column.dflt_value !== null || column.hidden > 0,
      defaultSql: column === rowid || column.dflt_value === null ? undefined : asExpression(column.dflt_value),
      isComputed: column.hidden > 0,
      counts: column === rowid,
    })),
    uniqueKeys,
    // They cannot fill a column of the new row.
    hasTriggers: false,
    mayDivert: await hasAnyTrigger(connection, name),
    refersToItself: (await connection.query(OWN_REFERENCES, [name, schema, name])).length > 0,
    hasPolicies: false,
    statement: () => new SqliteStatement(connection, table),
  };
}

/**
 * A transaction that has only read so far cannot wait for another writer: it fails at once. So this comes before any
 * read. Resolves to false if there is no such table.
 */
async function lockForWriting(connection: Connection, table: TableName): Promise<boolean> {
  try {
    await connection.execute(`delete from ${table.sql} where 0`);
  } catch (error) {
    const { message } = error as Error;
    if (/is locked/.test(message)) throw error;
    if (message.endsWith(`no such table: ${[table.schema ?? [], table.name].flat().join('.')}`)) return false;
    // A view may take no deletes, and a table that is only referred to may be read-only.
  }
  return true;
}

async function hasAnyTrigger(connection: Connection, name: string): Promise<boolean> {
  const schemas = await connection.query('select name from pragma_database_list');
  const lists = schemas.map((schema) => `select type, tbl_name from ${doubleQuoted(schema.name)}.sqlite_master`);
  const text = `select 1 as found from (${lists.join(' union all ')}) where type = 'trigger' and tbl_name = ? collate nocase`;
  return (await connection.query(text, [name])).length > 0;
}

/** In a table's definition, a bare word or one in double quotes is text. */
function asExpression(fallback: string): string {
  if (/^(?:null|true|false|current_(?:time|date|timestamp))$/i.test(fallback)) return fallback;
  const [, quoted, bare] = /^"(.*)"$|^([a-z_]\w*)$/is.exec(fallback) ?? [];
  const text = quoted?.replaceAll('""', '"') ?? bare;
  return text === undefined ? `(${fallback})` : `'${text.replaceAll("'", "''")}'`;
}
