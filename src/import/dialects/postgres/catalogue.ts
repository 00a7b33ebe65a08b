import type { ColumnFacts, ColumnKind, TableName } from '../column';
import { doubleQuoted, gatherKeys } from '../common';
import type { Connection, ResultRow } from '../connection';
import type { TableFacts } from '../dialect';
import { CopyParcel, type Helpers } from './parcel';
import { type Cast, PostgresStatement } from './statement';

/** `layers` goes from each column's type down through its domains and arrays, to the type of a single value. */
const COLUMNS = `
  with recursive layers (attnum, type, typmod, in_array, depth) as (
    select attnum, atttypid, atttypmod, false, 0 from pg_attribute
    where attrelid = to_regclass($1) and attnum > 0 and not attisdropped
    union all
    select l.attnum, coalesce(item.oid, t.typbasetype), greatest(l.typmod, t.typtypmod), l.in_array or item.oid is not null,
      l.depth + 1
    from layers l
    join pg_type t on t.oid = l.type
    left join pg_type item on item.oid = t.typelem and item.typarray = t.oid and not l.in_array
    where t.typtype = 'd' or item.oid is not null
  )
  select distinct on (a.attnum) a.attname::text as name, base.typname::text as base, base.typcategory::text as category,
    format_type(base.oid, -1) as type, format_type(base.oid, l.typmod) as sized, format_type(a.atttypid, -1) as declared,
    l.in_array, l.typmod, has_schema_privilege(base.typnamespace, 'usage') and has_schema_privilege(t.typnamespace, 'usage') as may_name,
    quote_literal(a.attname) as literal,
    base.typarray <> 0 and base.typdelim = ',' as listable,
    not (a.attnotnull or t.typnotnull) as nullable, a.attidentity::text as identity, a.attgenerated <> '' as computed,
    coalesce(pg_get_expr(d.adbin, d.adrelid), pg_get_expr(t.typdefaultbin, 0)) as fallback,
    (
      select s.seqrelid::regclass::text from pg_sequence s
      where s.seqrelid = to_regclass(pg_get_serial_sequence($1, a.attname)) and s.seqincrement > 0 and not s.seqcycle
    ) as sequence,
    (
      select min(p.refobjid::regclass::text) from pg_depend p join pg_sequence s on s.seqrelid = p.refobjid
      where p.classid = 'pg_attrdef'::regclass and p.objid = d.oid and p.refclassid = 'pg_class'::regclass
    ) as drawn_from
  from layers l
  join pg_attribute a on a.attrelid = to_regclass($1) and a.attnum = l.attnum
  join pg_type t on t.oid = a.atttypid
  join pg_type base on base.oid = l.type
  left join pg_attrdef d on d.adrelid = a.attrelid and d.adnum = a.attnum
  order by a.attnum, l.depth desc`;

const KEYS = `
  select c.relname::text as key, i.indisprimary as primary, a.attname::text as name
  from pg_index i
  join pg_class c on c.oid = i.indexrelid
  cross join unnest(i.indkey) with ordinality as part (attnum, place)
  left join pg_attribute a on a.attrelid = i.indrelid and a.attnum = part.attnum
  where i.indrelid = to_regclass($1) and i.indisunique and i.indpred is null and part.place <= i.indnkeyatts
  order by i.indexrelid, part.place`;

/** In `tgtype`, 1 means for each row, 2 before, and 4 on insert. A view counts as having rules. */
const TRAITS = `
  select c.relkind in ('r', 'p') and not c.relhasrules as is_plain, row_security_active(c.oid) as has_policies,
    count(g.oid) > 0 as has_triggers, coalesce(bool_or(g.tgtype & 4 = 4), false) as changes_new_rows,
    exists (select from pg_constraint where conrelid = c.oid and confrelid = c.oid) as refers_to_itself
  from pg_class c
  left join pg_trigger g on g.tgtype & 3 = 3 and g.tgenabled <> 'D'
    and (g.tgrelid = c.oid or g.tgrelid in (select relid from pg_partition_tree(c.oid)))
  where c.oid = to_regclass($1)
  group by c.oid, c.relkind, c.relhasrules`;

const KINDS_BY_TYPE: Readonly<Record<string, ColumnKind>> = {
  int2: 'integer',
  int4: 'integer',
  int8: 'integer',
  numeric: 'number',
  float4: 'number',
  float8: 'number',
  money: 'number',
  date: 'date',
  time: 'time',
  timestamp: 'datetime',
  timestamptz: 'instant',
  interval: 'interval',
  json: 'json',
  jsonb: 'json',
  bytea: 'binary',
};
const KINDS_BY_CATEGORY: Readonly<Record<string, ColumnKind>> = { S: 'text', B: 'boolean' };

/** Decimal places of money in most locales, and of a time's seconds where none are stated. */
const MONEY_SCALE = 2;
const MICROSECONDS = 6;

/** Numbers, dates and times, and spans of time. */
const ROUNDING_CATEGORIES = ['N', 'D', 'T'];

export async function describe(
  connection: Connection,
  table: TableName,
  helpers: Helpers,
): Promise<TableFacts | undefined> {
  const { copier, sequences } = helpers;
  const rows = await connection.query(COLUMNS, [table.sql]);
  if (rows.length === 0) return undefined;
  const keys = await connection.query(KEYS, [table.sql]);
  const [traits] = await connection.query(TRAITS, [table.sql]);
  const columns = rows.map(columnFacts);
  const casts = rows.map((row) => castOf(row, table));
  const counters = columns.flatMap(({ name, kind, counts, defaultSql }, place) => {
    // A partition draws from its parent's sequence, and tables may share one.
    const isDrawn = kind === 'integer' && /^nextval\('.*'::regclass\)$/.test(defaultSql ?? '');
    const sequence = isDrawn ? rows[place].drawn_from : counts && rows[place].sequence;
    return sequence ? { place, table: table.sql, column: doubleQuoted(name), sequence } : [];
  });
  // COPY would read money by the server's locale, and fill an identity that takes no values.
  const isCopied = ({ place }: { place: number }): boolean =>
    rows[place].base !== 'money' && rows[place].identity !== 'a';
  const mayCopy = (used: readonly { place: number }[]): boolean =>
    used.length > 0 && traits.is_plain && !traits.has_policies && used.every(isCopied);
  return {
    columns,
    uniqueKeys: gatherKeys(keys.map(({ key, primary, name }) => ({ key, isPrimary: primary, column: name }))),
    hasTriggers: traits.changes_new_rows,
    mayDivert: traits.has_triggers || !traits.is_plain,
    refersToItself: traits.refers_to_itself,
    hasPolicies: traits.has_policies,
    statement: (probes = false) => new PostgresStatement(connection, table, casts, probes),
    tryLoading: async (used) => (mayCopy(used) ? copier.tryOut(table, used) : undefined),
    parcel: (used) => (copier.canCopy && mayCopy(used) ? new CopyParcel(helpers, table, used, counters) : undefined),
    counting: (cells, insert) => sequences.keepAhead(counters, cells, insert),
  };
}

function columnFacts(row: ResultRow): ColumnFacts {
  const { name, base, category, nullable, identity, computed, fallback, sequence } = row;
  const kind = KINDS_BY_TYPE[base] ?? KINDS_BY_CATEGORY[category] ?? 'other';
  return {
    name,
    kind,
    type: base,
    isArray: row.in_array,
    isNullable: nullable,
    hasDefault: identity !== '' || fallback !== null,
    defaultSql: fallback ?? undefined,
    isComputed: computed,
    counts: sequence !== null && (identity !== '' || /^nextval\(/.test(fallback)),
    scale: scaleOf(row),
    rounded: (kind === 'integer' && !row.in_array) || !row.may_name ? undefined : roundingOf(row),
  };
}

function scaleOf({ base, sized }: ResultRow): number | undefined {
  if (base === 'money') return MONEY_SCALE;
  if (!/^(?:numeric|time(?:stamp)?(?:tz)?)$/.test(base)) return undefined;
  const [, stated] = /(-?\d+)\)/.exec(sized) ?? [];
  return stated === undefined ? (base === 'numeric' ? undefined : MICROSECONDS) : Number(stated);
}

function roundingOf({ base, category, type, sized, declared, in_array }: ResultRow): ColumnFacts['rounded'] {
  if (in_array) return (source) => `${source}::${declared}`;
  if (ROUNDING_CATEGORIES.includes(category)) return (source) => `${source}::${sized}`;
  if (base !== 'varchar' || sized === type) return undefined;
  // The column drops spaces that do not fit, and refuses any other text that is too long.
  return (source) =>
    `case when rtrim(${source}::${sized}) = rtrim(${source}) then ${source}::${sized} else ${source} end`;
}

function castOf(
  { name, literal, base, type, typmod, listable, in_array, may_name }: ResultRow,
  table: TableName,
): Cast {
  // A user who may write to a table need not be allowed to name its types. Its row type converts the text as well.
  const throughRow = (text: string): string =>
    `(json_populate_record(null::${table.sql}, json_build_object(${literal}, ${text}))).${doubleQuoted(name)}`;
  if (!may_name) return { type: 'text', isListable: true, read: throughRow };
  // In a column of whole days, 30 is days. A cast would read seconds first.
  if (base === 'interval' && typmod >= 0 && !in_array)
    return { type: 'text', isListable: true, read: (text) => `interval_in(${text}::cstring, 0, ${Number(typmod)})` };
  // The text of money depends on the server's locale.
  const single = base === 'money' ? 'numeric' : type;
  return in_array ? { type: `${single}[]`, isListable: false } : { type: single, isListable: listable };
}
