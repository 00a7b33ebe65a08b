// Which columns a new table gets.
import { CsvError } from '../../../core/errors';
import { looseKey } from '../../../core/loose-key';
import type { ColumnType } from '../../../core/report';
import { show } from '../../../core/show';
import { isPlainObject } from '../../../options/option-rules';
import { missingColumns } from '../../../plan/columns/keys';
import type { RowFeed } from '../../../read/row-feed';
import { dateRulesOf } from '../../../values/dates/date-rules';
import type { AnyRow } from '../../engine/outcomes';
import type { Session } from '../../engine/session/session';
import { stampNames } from '../../engine/table/added-values';
import { hasMadeRows } from '../header-check';
import type { ImportOptions } from '../import-options';
import { doubtsPoint } from '../row-encoder';
import { StatedSpelling } from '../stated-spelling';
import { ContentTally } from './content-tally';
import { MissedType } from './missed-type';

export interface NewColumn {
  name: string;
  /** Whether it is part of the unique key. */
  isKey: boolean;
  tally: ContentTally;
  /** Only for a column of the file's own text: that text as a database reads it, or else what could have typed it. */
  respell?: (text: string) => string;
  missed?: MissedType;
}

/** The file's columns, and then those that options fill. */
export function planColumns(
  { dialect, zone }: Session,
  feed: RowFeed,
  settings: ImportOptions,
  firstRow: AnyRow | undefined,
  now: Date,
): NewColumn[] {
  const { report } = feed;
  const { identifier, values = {} } = settings;
  const rowKeys = isPlainObject(firstRow) ? Object.keys(firstRow) : undefined;
  const fileKeys = hasMadeRows(settings) && rowKeys ? rowKeys : [...new Set([...report.keys, ...(rowKeys ?? [])])];
  const added = {
    ...Object.fromEntries(Object.values(stampNames(settings.timestamps)).map((key) => [key, now])),
    ...values,
  };
  const among = (keys: readonly string[], wanted: string): string | undefined =>
    keys.includes(wanted) ? wanted : keys.find((key) => looseKey(key) !== '' && looseKey(key) === looseKey(wanted));
  const keys = [...fileKeys, ...Object.keys(added).filter((key) => !among(fileKeys, key))];

  const identifying = typeof identifier === 'function' ? [] : [identifier ?? []].flat();
  const missing = identifying.filter((name) => !among(keys, name));
  if (missing.length > 0) throw missingColumns(missing, report.headers.length > 0 ? report.headers : report.keys);
  const unique =
    identifying.length > 0 ? [...identifying, ...Object.keys(values)].map((name) => among(keys, name)) : [];

  const stated = new StatedSpelling(feed.settings);
  const owners = new Map<string, string>();
  return keys.map((key) => {
    const name = dialect.definitions.columnName(key);
    const rival = owners.get(name.toLowerCase());
    if (rival !== undefined) {
      const finding = `Both ${show(rival)} and ${show(key)} would give the new table a column ${show(name)}.`;
      throw new CsvError('duplicate-key', `${finding} Set keyMap to rename one.`, { key });
    }
    owners.set(name.toLowerCase(), key);
    const isKey = unique.includes(key) || typeof identifier === 'function';
    const declared = declaredType(key, feed, settings);
    const tally = new ContentTally({
      declared,
      isKey,
      doubtsPoint: doubtsPoint(feed) || (stated.mark === ',' && hasMadeRows(settings)),
      zone,
    });
    for (const [addedKey, value] of Object.entries(added)) if (among(keys, addedKey) === key) tally.add(value);
    const column: NewColumn = { name, isKey: unique.includes(key), tally };
    // Two spellings of a key have to stay two.
    if (declared || isKey || hasMadeRows(settings) || report.types[key] !== 'string') return column;
    if (stated.mark || stated.statesDates) column.respell = (text) => stated.any(text);
    // Under `infer` the reader has given its own warnings.
    if (!feed.settings.infer) column.missed = new MissedType(dateRulesOf(feed.settings));
    return column;
  });
}

/** Text is the reader's word for any column that it has not typed, so that counts only where the caller has said so. */
function declaredType(key: string, { report }: RowFeed, settings: ImportOptions): ColumnType | undefined {
  const { schema, converters } = settings;
  if (!Object.hasOwn(report.types, key) || hasMadeRows(settings)) return undefined;
  const isConverted = isPlainObject(converters) ? Object.hasOwn(converters, key) : converters !== undefined;
  return schema || isConverted ? report.types[key] : undefined;
}
