import { CsvError } from '../../core/errors';
import { show } from '../../core/show';
import { isOwnSchema } from '../../options/schema-protocol';
import { missingColumns } from '../../plan/columns/keys';
import type { RowFeed } from '../../read/row-feed';
import { computedColumn, type DbColumn, type DbTable, type Key } from '../engine/table/db-table';
import type { ImportOptions } from './import-options';

export function requireContent({ report }: RowFeed, { header = true }: ImportOptions): void {
  if (report.keys.length === 0 || (report.headers.length === 0 && header === true))
    throw new CsvError('invalid-input', 'The file is empty.');
}

/** Where a function makes the rows, only they can tell their keys. */
export function hasMadeRows({ beforeSave, schema }: ImportOptions): boolean {
  return Boolean(beforeSave || (schema && !isOwnSchema(schema)));
}

/** Throws if the header alone shows that the file does not fit the table. Options fill the columns in `scope`. */
export function checkHeader({ report, plan }: RowFeed, table: DbTable, scope: Key, settings: ImportOptions): void {
  const { identifier, lineKey } = settings;
  if (hasMadeRows(settings)) return;

  const unknown = report.keys.filter((key) => !table.find(key));
  if (unknown.length > 0) throw table.unknownColumns(unknown);
  const keys = new Map<DbColumn, string>();
  for (const key of report.keys) {
    const column = table.column(key);
    if (column.isComputed) throw computedColumn(key);
    const earlier = keys.get(column);
    if (earlier !== undefined)
      throw new CsvError(
        'duplicate-key',
        `Both ${show(earlier)} and ${show(key)} mean the column ${show(column.name)}.`,
        { key },
      );
    keys.set(column, key);
  }
  if (plan?.gatherer) return;

  // A file that may only update rows need not have what a new row needs, and a trigger may supply it.
  const required =
    identifier || table.facts.hasTriggers
      ? []
      : table.columns.filter((column) => !column.isNullable && !column.hasDefault);
  const identifying = typeof identifier === 'function' ? [] : table.key(identifier ?? []);
  const inFile = plan?.columns.filter(({ index, parts, hasDefault }) => index >= 0 || parts || hasDefault) ?? [];
  const present = new Set([...table.key([...inFile.map(({ key }) => key), lineKey ?? []].flat()), ...scope]);
  const missing = [...identifying, ...required].filter((column) => !present.has(column));
  if (missing.length > 0)
    throw missingColumns(
      missing.map(({ name }) => name),
      report.headers.length > 0 ? report.headers : report.keys,
    );
}

/** The columns of the identifier that neither the file nor `values` has. Each row must then get them from a function. */
export function unsuppliedColumns({ report }: RowFeed, table: DbTable, scope: Key, { identifier }: ImportOptions): Key {
  const supplied = new Set([...scope, ...report.keys.map((key) => table.find(key))]);
  return typeof identifier === 'function' ? [] : table.key(identifier ?? []).filter((column) => !supplied.has(column));
}
