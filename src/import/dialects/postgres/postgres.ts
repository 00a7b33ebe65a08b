import { type ColumnFacts, type ColumnKind, type Dialect, doubleQuoted, gatherKeys, type ResultRow } from '../dialect';

const COLUMNS = `
  select a.attname::text as name, format_type(a.atttypid, -1) as type, base.typname::text as base,
    t.typcategory::text as category, t.typarray <> 0 and t.typdelim = ',' as listable,
    not (a.attnotnull or t.typnotnull) as nullable, a.attidentity <> '' as identity, a.attgenerated <> '' as computed,
    coalesce(pg_get_expr(d.adbin, d.adrelid), pg_get_expr(t.typdefaultbin, 0)) as fallback,
    exists (
      select from pg_sequence s
      where s.seqrelid = to_regclass(pg_get_serial_sequence($1, a.attname)) and s.seqincrement > 0 and not s.seqcycle
    ) as counts,
    exists (select from pg_trigger g where g.tgrelid = a.attrelid and not g.tgisinternal) as triggers
  from pg_attribute a
  join pg_type t on t.oid = a.atttypid
  join pg_type base on base.oid = coalesce(nullif(t.typbasetype, 0), t.oid)
  left join pg_attrdef d on d.adrelid = a.attrelid and d.adnum = a.attnum
  where a.attrelid = to_regclass($1) and a.attnum > 0 and not a.attisdropped
  order by a.attnum`;

const KEYS = `
  select c.relname::text as key, i.indisprimary as primary, a.attname::text as name
  from pg_index i
  join pg_class c on c.oid = i.indexrelid
  cross join unnest(i.indkey) with ordinality as part (attnum, place)
  left join pg_attribute a on a.attrelid = i.indrelid and a.attnum = part.attnum
  where i.indrelid = to_regclass($1) and i.indisunique and i.indpred is null and part.place <= i.indnkeyatts
  order by i.indexrelid, part.place`;

const KINDS_BY_TYPE: Readonly<Record<string, ColumnKind>> = {
  money: 'other',
  int2: 'integer',
  int4: 'integer',
  int8: 'integer',
  date: 'date',
  timestamp: 'datetime',
  timestamptz: 'instant',
  json: 'json',
  jsonb: 'json',
  bytea: 'binary',
};
const KINDS_BY_CATEGORY: Readonly<Record<string, ColumnKind>> = { S: 'text', N: 'number', B: 'boolean', A: 'array' };

/**
 * Bad data, a broken constraint, one row upserted twice, a value for an identity, a view's check, an index entry that
 * is too large, a trigger's raise.
 */
const REFUSAL = /^(?:22...|23...|21000|428C9|44000|54000|P0001)$/;

function columnFacts(row: ResultRow): ColumnFacts {
  const { name, type, base, category, listable, nullable, identity, computed, fallback, counts } = row;
  return {
    name,
    kind: KINDS_BY_TYPE[base] ?? KINDS_BY_CATEGORY[category] ?? 'other',
    isNullable: nullable,
    hasDefault: identity || fallback !== null,
    defaultSql: fallback ?? undefined,
    isComputed: computed,
    counts: counts && (identity || /^nextval\(/.test(fallback)),
    type,
    hasArrayType: listable && category !== 'A',
  };
}

export const postgres: Dialect = {
  name: 'PostgreSQL',
  maxParameters: 65_535,
  quote: doubleQuoted,
  async describe(query, table) {
    const columns = await query(COLUMNS, [table.sql]);
    if (columns.length === 0) return undefined;
    const keys = await query(KEYS, [table.sql]);
    return {
      columns: columns.map(columnFacts),
      uniqueKeys: gatherKeys(keys.map(({ key, primary, name }) => ({ key, isPrimary: primary, column: name }))),
      hasTriggers: columns[0].triggers,
    };
  },
  isRefusal: ({ code }) => REFUSAL.test(String(code)),
};
