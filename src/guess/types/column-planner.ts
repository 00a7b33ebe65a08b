import { show } from '../../core/show';
import { invalidOption, isPlainObject } from '../../options/option-rules';
import type { Converter } from '../../options/read-options';
import type { ReadSettings } from '../../options/read-settings';
import { hooksOf, isStandardSchema } from '../../options/schema-protocol';
import type { Column, Invalid, NullTest, PendingColumn, ReadContext, Reading } from '../../plan/columns/column';
import { finishColumn } from '../../plan/columns/finish-column';
import type { Gatherer } from '../../plan/columns/gatherer';
import { ColumnKeys } from '../../plan/columns/keys';
import { markersByKey, nullTest } from '../../plan/columns/null-markers';
import { standardGatherer } from '../../plan/columns/standard-schema';
import type { Header } from '../../plan/header';
import type { FileLayout } from '../file-layout';
import { filledWidth as filledWidthOf, type Line } from '../lines/line';
import { dominantWidth } from '../lines/preview';
import type { TotalsFinder } from '../lines/totals-finder';
import { convertedColumn } from './converted-column';
import { compareOrders } from './date-tally';
import { INFERRED_TEXT, InferredColumn } from './inferred-column';
import { markHints } from './mark-hints';

const PLAIN_TEXT: Reading = { type: 'string', shortcut: 'text', read: (text) => text };

/** Everything needed to turn records into rows, fixed before the first row. */
export interface RowPlan {
  /** The columns that rows have, in the file's order. */
  columns: Column[];
  /** The cells of a regular record. More are fine in an object row if they are empty. */
  width: number;
  /** The cells of the header: more than `width` where its last columns are unnamed and were left out. */
  headerWidth: number;
  /** A record with fewer cells is a bad row. */
  leastWidth: number;
  makesArrays: boolean;
  /** The column of a cell at or past `width`; undefined if the options leave it out. */
  columnAt(index: number): Column | undefined;
  /** By place in the file: the name of a column whose key had to be invented. */
  plainNames: ReadonlyMap<number, string>;
  gatherer?: Gatherer;
  /** Where totals rows are bad rows: what finds them, given the rows of the sample, and what is said of one. */
  totals?: { finder(sample: readonly Line[]): TotalsFinder; invalid: Invalid };
}

/** How one of our own schemas takes over the choice of columns. */
export interface PlanningHooks {
  /** `keys` are the headers after `keyCase` and `keyMap`. */
  bind(
    headers: readonly string[],
    keys: readonly (string | undefined)[],
    line: number | undefined,
    context: ReadContext,
  ): Binding;
}

export interface Binding {
  pending: PendingColumn[];
  /** The file's columns that `copyCells` names, if it is a list. */
  copied: ReadonlySet<number> | undefined;
  /** `settled` has the column that each pending one became. */
  arrange(settled: ReadonlyMap<PendingColumn, Column>, width: number): Pick<RowPlan, 'columns' | 'gatherer' | 'totals'>;
}

export interface Widths {
  /** Of the header, without and with its unnamed last columns. */
  named: number;
  header: number;
  /** A record with fewer cells is surely a bad row. */
  least: number;
}

export function widthsOf(
  names: readonly string[],
  { outline }: FileLayout,
  { header, missingCells }: ReadSettings,
): Widths {
  const named = header === true ? names.findLastIndex((name) => name !== '') + 1 || names.length : names.length;
  return {
    named,
    header: names.length,
    least: missingCells === 'fill' ? 0 : Math.min(named, outline.shape.leastWidth ?? named),
  };
}

/** Matches the options to the header. The plan is complete once the sample has been counted. */
export class Planner {
  /** Columns whose cells in the sample are to be counted. */
  readonly pending: PendingColumn[] = [];
  readonly widths: Widths;

  readonly #context: ReadContext;
  readonly #layout: FileLayout;
  readonly #keys: ColumnKeys;
  readonly #names: readonly string[];
  readonly #binding: Binding | undefined;
  /** The file's columns that `copyCells` names. */
  #copied: ReadonlySet<number | undefined> | undefined;
  /** By place in the file: the name under which `nullValues` lists a column. */
  readonly #nullNames = new Map<number | undefined, string>();

  constructor(header: Header, layout: FileLayout, context: ReadContext) {
    const { settings, warnings } = context;
    this.#context = context;
    this.#layout = layout;
    const names = columnNames(header, layout, settings);
    this.widths = widthsOf(names, layout, settings);
    const hooks = hooksOf<PlanningHooks>(settings.schema);
    const unnamed: string[] = Array(hooks ? 0 : Math.max(keptWidth(layout, settings) - names.length, 0)).fill('');
    this.#keys = new ColumnKeys([...names, ...unnamed], header.line, settings, warnings);
    this.#names = names;
    if (hooks) {
      this.#keys.require(settings.required ?? []);
      this.#binding = hooks.bind(names, this.#keys.keys, header.line, context);
      this.pending = this.#binding.pending;
      this.#copied = this.#binding.copied;
    } else this.#matchOptions();
  }

  get needsSample(): boolean {
    return this.widths.named < this.widths.header || this.pending.some(({ tally }) => tally);
  }

  /** `filledWidth` is the number of the header's columns up to the last that has a value in the sample. */
  finish(filledWidth: number): RowPlan {
    const { settings } = this.#context;
    const makesArrays = settings.header === false;
    compareOrders(this.pending.flatMap(({ tally }) => tally?.dates ?? []));
    const hints = markHints(this.pending, this.#layout.grammar.delimiter, this.#context);
    const settle = (pending: PendingColumn): Column =>
      finishColumn(pending, pending.settle(hints), settings, this.nullTestOf(pending), this.#isCopied(pending));

    const width = makesArrays
      ? Math.min(dominantWidth(this.#layout.outline.lines), this.widths.header)
      : Math.max(this.widths.named, filledWidth);

    const byIndex: (Column | undefined)[] = [];
    const plan: RowPlan = {
      columns: [],
      width,
      headerWidth: this.widths.header,
      leastWidth: this.widths.least < this.widths.named || settings.missingCells === 'fill' ? this.widths.least : width,
      makesArrays,
      plainNames: this.#keys.plainNames,
      // V8 puts a function that is assigned to a property later straight into the old generation. This one would
      // then keep all that a short read has made alive until a full collection.
      columnAt: (index) => {
        const isExtra = index >= this.#keys.keys.length && !settings.select && !this.#binding;
        if (isExtra) byIndex[index] ??= settle(this.#extraColumn(index));
        return byIndex[index];
      },
    };
    if (this.#binding) {
      const settled = new Map(this.pending.map((pending) => [pending, settle(pending)]));
      return Object.assign(plan, this.#binding.arrange(settled, width));
    }

    for (const pending of this.pending) {
      const column = settle(pending);
      byIndex[column.index] = column;
      if (column.index < (makesArrays ? this.widths.header : width)) plan.columns.push(column);
    }

    if (isStandardSchema(settings.schema)) {
      for (const column of plan.columns) column.header = this.#names[column.index] || undefined;
      plan.gatherer = standardGatherer(settings.schema, plan.columns);
    }
    return plan;
  }

  nullTestOf({ key, index }: PendingColumn): NullTest | undefined {
    return nullTest(this.#context.settings, this.#binding ? key : this.#nullNames.get(index));
  }

  #isCopied({ index }: PendingColumn): boolean {
    return this.#copied?.has(index) ?? this.#context.settings.copyCells === true;
  }

  /** A column past the header and the sample, which only the options for all columns apply to. */
  #extraColumn(index: number): PendingColumn {
    const { converters, infer } = this.#context.settings;
    const converter = isPlainObject(converters) ? undefined : (converters as Converter | undefined);
    return this.#pendingColumn(this.#keys.extraKey(index), index, converter, infer !== undefined && !infer.only);
  }

  #matchOptions(): void {
    const { select, omit, required = [], converters, infer, lineKey, copyCells } = this.#context.settings;
    const keys = this.#keys;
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
    if (typeof copyCells !== 'boolean') this.#copied = find(copyCells, 'copyCells');
    for (const name of Object.keys(markersByKey(this.#context.settings) ?? {}))
      this.#nullNames.set(keys.findOrWarn(name, 'nullValues'), name);

    keys.keys.forEach((key, index) => {
      if (key === undefined || selected?.has(index) === false || omitted?.has(index)) return;
      if (key === lineKey) throw invalidOption(`lineKey ${show(key)} is also the key of a column. Choose another.`);
      const converter = byKey ? converterAt.get(index) : (converters as Converter | undefined);
      const infers = infer !== undefined && only?.has(index) !== false && !except?.has(index);
      this.pending.push(this.#pendingColumn(key, index, converter, infers));
    });
  }

  #pendingColumn(key: string, index: number, converter: Converter | undefined, infers: boolean): PendingColumn {
    if (converter) return convertedColumn(key, index, converter, this.#context);
    if (infers && index < this.#keys.keys.length) return new InferredColumn(key, index, this.#context);
    return { key, index, tally: undefined, isInferred: false, settle: () => (infers ? INFERRED_TEXT : PLAIN_TEXT) };
  }
}

/** Under `extraCells: 'keep'`: how far the sample's rows go, or the columns that options name by their place. */
function keptWidth({ outline }: FileLayout, settings: ReadSettings): number {
  const { extraCells, header, keyMap, select = [], omit = [], converters, infer, maxColumns } = settings;
  if (extraCells !== 'keep' || header === false) return 0;
  const named = [keyMap, converters, markersByKey(settings)].flatMap((map) =>
    isPlainObject(map) ? Object.keys(map) : [],
  );
  const places = [...named, ...select, ...omit, ...(infer?.only ?? []), ...(infer?.except ?? [])].map((name) =>
    Number(/^column_(\d{1,4})$/.exec(name)?.[1] ?? 0),
  );
  const widths = [...places, ...outline.lines.map(filledWidthOf)];
  return Math.min(
    maxColumns,
    widths.reduce((most, width) => Math.max(most, width), 0),
  );
}

export function columnNames(header: Header, { outline }: FileLayout, settings: ReadSettings): readonly string[] {
  const { columns, hasRowNames } = outline.shape;
  if (settings.header === true && columns !== undefined) return Array(Math.min(columns, settings.maxColumns)).fill('');
  if (settings.header === true) return hasRowNames ? ['', ...header.cells] : header.cells;
  if (settings.header !== false) return settings.header;
  const widest = outline.lines.reduce((most, { cells }) => Math.max(most, cells.length), header.cells.length);
  return Array.from({ length: Math.min(widest, settings.maxColumns) }, (_, index) => header.cells[index] ?? '');
}
