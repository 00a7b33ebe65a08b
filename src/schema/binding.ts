// Compiles a schema, once for each file, into the columns that the row builder reads.

import { show, showList } from '../core/show';
import type { PendingColumn, ReadContext } from '../guess/types/pending-column';
import type { Binding } from '../guess/types/schema-hooks';
import { invalidOption } from '../options/option-rules';
import { type Column, Invalid } from '../plan/columns/column';
import { markersByKey } from '../plan/columns/null-markers';
import { pendingColumn, type Surroundings, verifier } from './cell-reading';
import { reporter } from './checks';
import type { Declaration } from './declaration';
import { Family, HeldWarnings } from './family';
import { type FileHeader, type Matches, matchHeaders } from './match';
import { rowChecker } from './row-checker';

type Settled = ReadonlyMap<PendingColumn, Column>;

const TOTALS_ROW = new Invalid(
  'this looks like a totals row',
  undefined,
  ". If it is data, give the label's column a check",
).named('totals-row');

export function bindSchema(
  root: Declaration,
  texts: readonly string[],
  keys: readonly (string | undefined)[],
  line: number | undefined,
  context: ReadContext,
): Binding {
  const { settings, warnings } = context;
  if (root.columns.some(([key]) => key === settings.lineKey)) {
    throw invalidOption(`lineKey ${show(settings.lineKey as string)} is also the key of a column. Choose another.`);
  }
  const mapped = new Set(Object.values(settings.keyMap ?? {}));
  const headers = texts.flatMap((text, index): FileHeader[] => {
    const key = keys[index];
    return key === undefined
      ? []
      : [{ index, text, spellings: [text, key], mappedKey: mapped.has(key) ? key : undefined }];
  });
  const matches = matchHeaders(root, headers, line);
  if (headers.length > 0 && root.columns.length > 0 && [...matches.values()].flat(2).length === 0) {
    const message = `None of the schema's columns is in the file, which has ${showList(texts)}. Set from or required on them.`;
    warnings.add({
      code: 'unknown-column',
      finding: 'no-expected-column',
      message,
      line,
      reason: 'The file has none of the expected columns.',
    });
  }
  const report = reporter(context);
  const held = root.children.length > 0 ? new HeldWarnings(report) : undefined;
  const surroundings: Surroundings = { warn: held?.add ?? report, cells: [], lastEmptyLines: new Map() };
  const { pending, columnsOf } = compile(matches, context, surroundings);

  // A column that tests its own text would notice a label of totals.
  const guarded = new Set<number>();
  for (const [{ columns }, found] of matches) {
    columns.forEach(([, spec], i) => {
      const { kind, check, parse } = spec.each ?? spec;
      if (kind !== 'string' || check || parse) for (const { index } of found[i]) guarded.add(index);
    });
  }
  const unguarded = [...texts.keys()].filter((index) => !guarded.has(index));

  const copiedKeys = typeof settings.copyCells === 'boolean' ? undefined : settings.copyCells;
  warnOfUnknownKeys(
    pending,
    { copyCells: copiedKeys ?? [], nullValues: Object.keys(markersByKey(settings) ?? {}) },
    context,
  );

  return {
    pending,
    copied: copiedKeys && new Set(pending.filter(({ key }) => copiedKeys.includes(key)).map(({ index }) => index)),
    totals: { labelColumns: unguarded, invalid: TOTALS_ROW },
    arrange(settled, width) {
      const columns = columnsOf(root, settled, width);
      const gatherer = held
        ? new Family(root, (each) => columnsOf(each, settled, width), held, surroundings, settings)
        : rowChecker(root, columns, surroundings);
      return { columns, gatherer };
    },
  };
}

function warnOfUnknownKeys(
  columns: readonly PendingColumn[],
  keysByOption: Record<string, readonly string[]>,
  { warnings }: ReadContext,
): void {
  for (const [option, keys] of Object.entries(keysByOption)) {
    for (const key of keys) {
      if (columns.some((column) => column.key === key)) continue;
      const message = `${option} names ${show(key)}, which the schema lacks.`;
      warnings.add({ code: 'unknown-column', message, key, reason: `There is no column ${show(key)}.` });
    }
  }
}

export interface Compiled {
  pending: PendingColumn[];
  columnsOf(declaration: Declaration, settled: Settled, width: number): Column[];
}

export function compile(matches: Matches, context: ReadContext, surroundings: Surroundings): Compiled {
  const sources = new Map<Declaration, PendingColumn[][]>();
  for (const [declaration, found] of matches) {
    const perColumn = declaration.columns.map(([key, spec], i) => {
      const { each } = spec;
      if (each)
        return restNames(found[i]).map((name, part) =>
          pendingColumn(key, each, found[i][part].index, name, context, surroundings),
        );
      const [header] = found[i];
      return [pendingColumn(key, spec, header?.index ?? -1, header?.text ?? spec.title ?? key, context, surroundings)];
    });
    sources.set(declaration, perColumn);
  }
  return {
    pending: [...sources.values()].flat(2),
    columnsOf: (declaration, settled, width) =>
      declaration.columns.map(([key, spec], i): Column => {
        const parts = (sources.get(declaration)?.[i] ?? []).map((source) => settled.get(source) as Column);
        if (!spec.each) return parts[0];
        const verify = verifier(key, spec, key, surroundings.warn);
        return {
          key,
          index: -1,
          type: 'rest',
          header: key,
          read: () => ({}),
          verify,
          parts: parts.filter(({ index }) => index < width),
        };
      }),
  };
}

/** Each header as written, or its key where it is empty or repeated. */
function restNames(headers: readonly FileHeader[]): string[] {
  const seen = new Set<string>(['']);
  return headers.map(({ text, spellings }) => {
    const name = seen.has(text) ? spellings[spellings.length - 1] : text;
    seen.add(name);
    return name;
  });
}
