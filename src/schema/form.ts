// Forms: sheets of labels, each with its value to the right of it.

import { badRowError } from '../core/errors';
import { GUESSING } from '../full/guessing';
import { markHints } from '../guess/types/mark-hints';
import { invalidOption } from '../options/option-rules';
import type { ReadOptions } from '../options/read-options';
import { readSettings } from '../options/read-settings';
import type { Schema } from '../options/schema-protocol';
import type { WriteOptions } from '../options/write-options';
import { writeSettings } from '../options/write-settings';
import { refusePending } from '../plan/columns/awaiting';
import type { Failure } from '../plan/columns/column';
import { finishColumn } from '../plan/columns/finish-column';
import { missingColumns } from '../plan/columns/keys';
import { nullTest } from '../plan/columns/null-markers';
import { type Input, parseAll } from '../read/parse';
import type { Parser } from '../read/parser';
import { invalidValue } from '../rows/bad-rows';
import { dateRulesOf } from '../values/dates/date-rules';
import { stringify } from '../write/stringify';
import { compile } from './binding';
import { reporter, rowCompleter } from './checks';
import type { Declaration } from './declaration';
import { flattenerOf } from './flatten';
import { type FileHeader, matchHeaders, NameIndex } from './match';
import { readCells } from './read-cells';
import { declarationOf } from './schema';

const SHEET_OPTIONS = [
  'delimiter',
  'newline',
  'quote',
  'escape',
  'quoteMode',
  'encoding',
  'invalidBytes',
  'comment',
  'trim',
  'onWarning',
  'engine',
] as const;
const VALUE_OPTIONS = [
  'decimal',
  'dateFormat',
  'locale',
  'timeZone',
  'firstYear',
  'nullValues',
  'unescapeFormulas',
  'keepRaw',
  'onRowWarning',
] as const;

export type FormOptions = Pick<ReadOptions, (typeof SHEET_OPTIONS | typeof VALUE_OPTIONS)[number]>;

interface Label extends FileHeader {
  row: number;
  column: number;
}

/** Reads a sheet of labels, anywhere on it, into one object. It throws one error that lists every failure. */
export function parseForm<Row>(input: Input, schema: Schema<Row>, options?: FormOptions): Row {
  const declaration = formDeclaration(schema, true);
  const other = Object.keys(options ?? {}).find(
    (name) => ![...SHEET_OPTIONS, ...VALUE_OPTIONS].includes(name as never),
  );
  const settings = readSettings(options);
  if (other) throw invalidOption(`The option ${other} does not apply to a form.`);
  const { sheet, lines, parser } = readSheet(input, options);
  const labels = findLabels(sheet, declaration, false);
  const texts = labels.map(({ row, column }) => sheet[row][column + 1] ?? '');

  const context = { settings, warnings: parser.warnings, dates: dateRulesOf(settings) };
  const warn = reporter(context);
  const surroundings = { warn, cells: texts, lastEmptyLines: new Map() };
  const { pending, columnsOf } = compile(matchHeaders(declaration, labels, undefined), context, surroundings);
  const hints = markHints([], parser.report.delimiter, context);
  const settled = new Map(
    pending.map((each) => {
      const place = { key: each.key, index: each.index, nulls: nullTest(settings, each.key), isCopied: false };
      return [each, finishColumn(place, each.settle(hints), settings)];
    }),
  );
  const columns = columnsOf(declaration, settled, labels.length);

  const lineOf = (index: number): number => lines[labels[index]?.row] ?? 1;
  const failures: Failure[] = [];
  const value = readCells(columns, texts, (index) => ({ line: lineOf(index), quoted: false }), failures);
  const invalid = failures.length === 0 && rowCompleter(declaration, warn)(value, 1);
  if (invalid) failures.push({ invalid });
  refusePending(failures, 'a form');
  if (failures.length === 0) return value as Row;
  const line = lineOf(labels.findIndex(({ text }) => text === failures[0].header));
  throw badRowError(invalidValue({ line, endLine: line }, failures, settings.keepRaw, true));
}

/**
 * Writes each value to the right of its label in `template`: CSV text, whose dialect is kept, or rows of
 * cells. Without a template each label gets a line.
 */
export function stringifyForm<Row>(
  value: NoInfer<Row>,
  schema: Schema<Row>,
  template?: string | readonly (readonly unknown[])[],
  options?: WriteOptions,
): string {
  const declaration = formDeclaration(schema, false);
  const flattener = flattenerOf(declaration, writeSettings(options));
  const unplaced = new Map(Object.entries(flattener.flatten(value, 1)[0]));
  if (template === undefined) return stringify([...unplaced], options);

  const read = typeof template === 'string' ? readSheet(template, { onWarning: options?.onWarning }) : undefined;
  const sheet: unknown[][] = read?.sheet ?? (template as readonly unknown[][]).map((cells) => [...cells]);
  const labels = findLabels(
    sheet.map((cells) => cells.map((cell) => String(cell ?? ''))),
    declaration,
    true,
  );
  const place = (title: string, label: FileHeader | undefined): void => {
    if (!label || !unplaced.has(title)) return;
    const { row, column } = label as Label;
    sheet[row][column + 1] = unplaced.get(title);
    unplaced.delete(title);
  };
  const found = matchHeaders(declaration, labels, undefined).get(declaration) ?? [];
  declaration.columns.forEach(([key, { title = key, each }], i) => {
    for (const label of found[i]) place(each ? label.text : title, label);
  });
  const lost = [...unplaced].filter(([, cell]) => cell !== null).map(([title]) => title);
  if (lost.length > 0)
    throw missingColumns(
      lost,
      labels.map(({ text }) => text),
    );

  const { delimiter, newline, quote, bom } = read?.parser.report ?? {};
  const rows = sheet.map((cells) => (cells.every((cell) => cell === '') ? [] : cells));
  return stringify(rows, { delimiter, newline, quote: quote ?? undefined, bom, ...options });
}

function formDeclaration(schema: Schema, isRead: boolean): Declaration {
  const declaration = declarationOf(schema);
  if (declaration.children.length > 0 || (isRead && declaration.skip)) {
    throw invalidOption('A form is one object, so its schema cannot have children or skip.');
  }
  return declaration;
}

function readSheet(
  input: Input,
  options: FormOptions | undefined,
): { sheet: string[][]; lines: number[]; parser: Parser } {
  const lines: number[] = [];
  const converters: ReadOptions['converters'] = (text, { index, line }) => {
    if (index === 0) lines.push(line);
    return text;
  };
  const plain = { nullValues: undefined, unescapeFormulas: false, skipEmptyRows: false, header: false };
  const { rows, parser } = parseAll(GUESSING, input, GUESSING.settingsOf({ ...options, ...plain, converters }));
  return { sheet: rows as string[][], lines, parser };
}

/**
 * From the left, a label takes the cell after it as its value, so a value is never mistaken for a label.
 * Text that names no column is a label too, for `rest`, if it has a value; in a template, if it has room for one.
 */
function findLabels(sheet: readonly string[][], { columns }: Declaration, isTemplate: boolean): Label[] {
  const names = new NameIndex(columns);
  const bare = (cell: string | undefined): string =>
    cell && /[:：]$/.test(cell) ? cell.slice(0, -1).trimEnd() : (cell ?? '');
  const isName = (cell: string | undefined): boolean => names.countIn([bare(cell)]) > 0;
  const labels: Label[] = [];
  sheet.forEach((cells, row) => {
    for (let column = 0; column < cells.length; column++) {
      const [cell, next, afterNext] = cells.slice(column, column + 3);
      const isHeading = isName(next) && (isTemplate || Boolean(afterNext));
      if (!isName(cell) && (cell === '' || isHeading || !(next || isTemplate))) continue;
      const text = bare(cell);
      labels.push({
        index: labels.length,
        text,
        spellings: [text, `${text}_${row + 1}`].slice(0, isName(cell) ? 1 : 2),
        row,
        column,
      });
      column++;
    }
  });
  return labels;
}
