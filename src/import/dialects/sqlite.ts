import { type ColumnKind, type Dialect, doubleQuoted, gatherKeys } from './dialect';

const COLUMNS = 'select name, type, "notnull", dflt_value, pk, hidden from pragma_table_xinfo(?, ?)';
const KEYS = `
  select list.name as key, list.origin, part.name
  from pragma_index_list(?, ?) list, pragma_index_info(list.name, ?) part
  where list."unique" and not list.partial
  order by list.seq, part.seqno`;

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

/** SQLITE_TOOBIG, SQLITE_CONSTRAINT and SQLITE_MISMATCH, for drivers that give numbers. */
const REFUSALS = [18, 19, 20];

/** In a table's definition, a bare word or one in double quotes is text. */
function asExpression(fallback: string): string {
  if (/^(?:null|true|false|current_(?:time|date|timestamp))$/i.test(fallback)) return fallback;
  const [, quoted, bare] = /^"(.*)"$|^([a-z_]\w*)$/is.exec(fallback) ?? [];
  const text = quoted?.replaceAll('""', '"') ?? bare;
  return text === undefined ? `(${fallback})` : `'${text.replaceAll("'", "''")}'`;
}

export const sqlite: Dialect = {
  name: 'SQLite',
  maxParameters: 32_766,
  quote: doubleQuoted,

  async describe(query, { schema = null, name }) {
    const columns = await query(COLUMNS, [name, schema]);
    if (columns.length === 0) return undefined;
    const parts = await query(KEYS, [name, schema, schema]);
    const uniqueKeys = gatherKeys(
      parts.map(({ key, origin, name }) => ({ key, isPrimary: origin === 'pk', column: name })),
    );
    // A primary key with no index is the rowid.
    const rowid = uniqueKeys.some(({ isPrimary }) => isPrimary) ? undefined : columns.find(({ pk }) => pk);
    if (rowid) uniqueKeys.unshift({ name: 'rowid', isPrimary: true, columns: [rowid.name] });
    return {
      columns: columns.map((column) => ({
        name: column.name,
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
    };
  },

  isRefusal: ({ code, errcode }) =>
    /^SQLITE_(?:CONSTRAINT|MISMATCH|TOOBIG)/.test(String(code)) || REFUSALS.includes((errcode as number) & 0xff),
};
