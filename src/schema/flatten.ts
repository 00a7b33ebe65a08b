// Turns a schema's rows into the flat ones that are written.

import { CsvError, messageOf } from '../core/errors';
import { isDate } from '../core/kinds';
import { refusePromise } from '../core/promises';
import { setKey } from '../core/set-key';
import { printable, show, showValue } from '../core/show';
import { invalidOption, isPlainObject } from '../options/option-rules';
import type { WriteSettings } from '../options/write-settings';
import { settingOf } from '../values/dates/calendar';
import type { DateFormat } from '../values/dates/date-format';
import { dateFormatter } from '../values/dates/format-date';
import { shiftPoint } from '../values/numbers/amounts';
import { Spelt } from '../write/cell-value';
import type { Flattener } from '../write/column-set';
import type { ColumnSpec } from './col';
import { type AnyRow, type Declaration, withDescendants } from './declaration';

export function flattenerOf(root: Declaration, settings: WriteSettings): Flattener {
  const setting = settingOf(settings);
  const formatters = new Map<DateFormat, (date: Date) => string>();
  const formatDate = (date: Date, format: DateFormat): string => {
    const formatter = formatters.get(format) ?? dateFormatter(format.source, setting);
    formatters.set(format, formatter);
    return formatter(date);
  };
  const columns = withDescendants(root).flatMap((each) => each.columns);
  const keysByTitle = new Map<string, string>();
  for (const [key, { title = key, each }] of columns) if (!each && !keysByTitle.has(title)) keysByTitle.set(title, key);

  for (const declaration of withDescendants(root)) {
    const titles = declaration.columns.flatMap(([key, { title = key, each }]) => (each ? [] : title));
    const seen = new Set<string>();
    const repeated = titles.find((title) => seen.has(title) || !seen.add(title));
    if (repeated !== undefined)
      throw invalidOption(`Two columns of the schema would be written as ${show(repeated)}. Give one another title.`);
  }

  function flatten(declaration: Declaration, row: unknown, record: number, into: AnyRow[]): AnyRow[] {
    if (!isPlainObject(row))
      throw new CsvError('invalid-input', `Row ${record} must be an object, not ${showValue(row)}.`, { record });
    const refuse = (key: string, problem: string, cause?: unknown): never => {
      throw new CsvError('invalid-value', `Row ${record}, column ${show(key)}: ${problem}`, { record, key, cause });
    };
    const valueAt = (key: string): unknown =>
      key in Object.prototype && !Object.hasOwn(row, key) ? undefined : row[key];
    const flat: AnyRow = {};
    const put = (key: string, title: string, spec: ColumnSpec, value: unknown): void => {
      try {
        setKey(
          flat,
          title,
          value === null || value === undefined ? null : written(spec, value, settings.decimal, formatDate),
        );
      } catch (error) {
        refuse(key, `it cannot be written: ${printable(messageOf(error).split('\n')[0])}`, error);
      }
      if (spec.required && (flat[title] ?? '') === '') refuse(key, 'it is required, but has no value.');
    };

    for (const [key, spec] of declaration.columns) {
      if (!spec.each) put(key, spec.title ?? key, spec, valueAt(key));
      else {
        const rest = valueAt(key) ?? {};
        if (!isPlainObject(rest)) refuse(key, `it must be a plain object, not ${showValue(rest)}.`);
        for (const [title, value] of Object.entries(rest)) {
          if (keysByTitle.has(title)) refuse(key, `its key ${show(title)} is the title of another column.`);
          put(key, title, spec.each, value);
        }
      }
    }
    into.push(flat);
    for (const [key, child] of declaration.children) {
      const list = valueAt(key) ?? [];
      if (!Array.isArray(list)) refuse(key, `the children must be an array, not ${showValue(list)}.`);
      for (const each of list as unknown[]) flatten(child, each, record, into);
    }
    return into;
  }

  function plainCell(key: string, spec: ColumnSpec): { key: string; change(value: unknown): unknown } {
    const change = (value: unknown): unknown => {
      const cell = value === null || value === undefined ? null : written(spec, value, settings.decimal, formatDate);
      if (spec.required && (cell ?? '') === '') throw new RangeError(`${key} is required.`);
      return cell;
    };
    return { key, change };
  }
  const isPlain = root.children.length === 0 && columns.every(([, { each, serialize }]) => !each && !serialize);

  return {
    keysByTitle,
    plainCells: isPlain ? new Map(columns.map(([key, spec]) => [spec.title ?? key, plainCell(key, spec)])) : undefined,
    isOpen: columns.some(([, { each }]) => each),
    flatten: (row, record) => flatten(root, row, record, []),
  };
}

function written(
  { kind, serialize, format, decimal }: ColumnSpec,
  value: unknown,
  defaultMark: string,
  formatDate: (date: Date, format: DateFormat) => string,
): unknown {
  if (serialize) return refusePromise(serialize(value), 'serialize');
  // The writer would leave a string bare, which is no JSON.
  if (kind === 'json' && (typeof value === 'string' || isDate(value))) return JSON.stringify(value);
  if (kind === 'json' && typeof value === 'number') return defaultMark === '.' ? value : String(value);
  if (format && isDate(value) && !Number.isNaN(value.getTime())) return formatDate(value, format);
  if (kind === 'percent' && typeof value === 'number' && Number.isFinite(value))
    return new Spelt(`${shiftPoint(value, 2)}%`.replace('.', decimal ?? defaultMark));
  const isMarked = kind === 'decimal' || (typeof value === 'number' && (decimal ?? defaultMark) !== defaultMark);
  return isMarked ? String(value).replace('.', decimal ?? defaultMark) : value;
}
