// Matches the names in the options to the file's columns.
import { show } from '../../core/show';
import type { Warnings } from '../../core/warnings';
import { invalidOption, isPlainObject } from '../../options/option-rules';
import type { Converter } from '../../options/read-options';
import type { ReadSettings } from '../../options/read-settings';
import type { ColumnPlace } from './finish-column';
import { ColumnKeys } from './keys';
import { markersByKey, nullTest } from './null-markers';

/** A column that rows are to have. */
export interface ChosenColumn extends ColumnPlace {
  readonly converter: Converter | undefined;
  /** Whether `infer` applies to it. */
  readonly infers: boolean;
}

/** The keys of these names, and of unnamed columns behind them as far as `width`. */
export function keysOf(
  names: readonly string[],
  width: number,
  line: number | undefined,
  settings: ReadSettings,
  warnings: Warnings,
): ColumnKeys {
  const unnamed: string[] = Array(Math.max(Math.min(width, settings.maxColumns) - names.length, 0)).fill('');
  return new ColumnKeys([...names, ...unnamed], line, settings, warnings);
}

/** How far the columns go that the options name by their place, as in `column_7`. */
export function widthNamedIn(settings: ReadSettings): number {
  const { keyMap, select = [], omit = [], converters, infer } = settings;
  const mapped = [keyMap, converters, markersByKey(settings)].flatMap((map) =>
    isPlainObject(map) ? Object.keys(map) : [],
  );
  const names = [...mapped, ...select, ...omit, ...(infer?.only ?? []), ...(infer?.except ?? [])];
  return names.reduce((most, name) => Math.max(most, Number(/^column_(\d{1,4})$/.exec(name)?.[1] ?? 0)), 0);
}

/** In the file's order. A name that matches no column gets a warning, and a required one throws. */
export function chooseColumns(keys: ColumnKeys, settings: ReadSettings): ChosenColumn[] {
  const { select, omit, required = [], converters, infer, lineKey, copyCells } = settings;
  const byKey = isPlainObject(converters) ? (converters as Readonly<Record<string, Converter>>) : undefined;
  for (const names of [Object.keys(byKey ?? {}), select ?? [], required]) keys.pinExact(names);
  const converterAt = new Map(
    Object.entries(byKey ?? {}).map(([name, converter]) => [keys.findOrWarn(name, 'converters'), converter]),
  );
  keys.require(required);
  const find = (names: readonly string[] | undefined, option: string): Set<number | undefined> | undefined =>
    names && new Set(names.map((name) => keys.findOrWarn(name, option)));
  const selected = find(select, 'select');
  const omitted = find(omit, 'omit');
  const only = find(infer?.only, 'infer.only');
  const except = find(infer?.except, 'infer.except');
  const copied = typeof copyCells === 'boolean' ? undefined : find(copyCells, 'copyCells');
  const nullNames = new Map(
    Object.keys(markersByKey(settings) ?? {}).map((name) => [keys.findOrWarn(name, 'nullValues'), name]),
  );

  const chosen: ChosenColumn[] = [];
  keys.keys.forEach((key, index) => {
    if (key === undefined || selected?.has(index) === false || omitted?.has(index)) return;
    if (key === lineKey) throw invalidOption(`lineKey ${show(key)} is also the key of a column. Choose another.`);
    chosen.push({
      key,
      index,
      nulls: nullTest(settings, nullNames.get(index)),
      isCopied: copied?.has(index) ?? copyCells === true,
      converter: byKey ? converterAt.get(index) : (converters as Converter | undefined),
      infers: infer !== undefined && only?.has(index) !== false && !except?.has(index),
    });
  });
  return chosen;
}

/** A column past those that have keys. Only the options for all columns apply to it, and `select` leaves it out. */
export function extraColumn(keys: ColumnKeys, index: number, settings: ReadSettings): ChosenColumn | undefined {
  const { select, converters, infer, copyCells } = settings;
  if (select || index < keys.keys.length) return undefined;
  return {
    key: keys.extraKey(index),
    index,
    nulls: nullTest(settings, undefined),
    isCopied: copyCells === true,
    converter: isPlainObject(converters) ? undefined : (converters as Converter | undefined),
    infers: infer !== undefined && !infer.only,
  };
}
