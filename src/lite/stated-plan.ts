// Makes a plan from the options alone. What they leave open takes its default.
import { platform } from '#platform';
import type { BodyFilter } from '../plan/body-filter';
import { chooseColumns, keysOf, widthNamedIn } from '../plan/columns/column-choice';
import { planChosenColumns } from '../plan/columns/row-plan';
import { widthsOf } from '../plan/columns/widths';
import { columnNames } from '../plan/header';
import { SampledRecords } from '../plan/sampled-records';
import type { Waiting } from '../plan/supply';
import { type FileStart, freezePlan, type Planner, type TablePlan } from '../plan/table-plan';
import { reportDialect, statedFence, TableTop } from '../plan/table-top';
import type { Grammar } from '../tokenizer/grammar';
import { peekFirstRecord, refuseOtherDelimiter } from './first-record';
import { liteSettings } from './options';
import { readingOf } from './readings';
import { StatedEnd } from './stated-end';

export const STATED: Planner = {
  settingsOf: liteSettings,
  openDecoder: (encoding) => platform.openDecoder(encoding),
  plan: statedPlan,
};

function* statedPlan(start: FileStart): Waiting<TablePlan> {
  const { settings, supply, report, warnings, stretch } = start;
  const { header: keysFrom, skipLines = 0 } = settings;
  // The first bytes tell whether there is a byte-order mark.
  while (supply.window.end === 0 && (yield* supply.fill()));
  const grammar = grammarOf(start);
  reportDialect(start, grammar, skipLines);
  const top = new TableTop(start, grammar, skipLines);
  const { tokenizer } = top;
  yield* top.skipPreamble();

  const shape = { headerRows: settings.headerRows, ...stretch?.stored.shape };
  const first = yield* peekFirstRecord(tokenizer, supply);
  report.newline = settings.newline ?? first?.newline ?? '\n';
  if (first && first.width <= 1 && shape.headerRows > 0 && settings.delimiter === undefined)
    refuseOtherDelimiter(first);
  const header = yield* top.readHeader(shape.headerRows);

  const names = columnNames(header, shape, settings, first?.width ?? 0);
  const widths = widthsOf(names, shape.leastWidth, settings);
  const keepsExtraCells = settings.extraCells === 'keep' || keysFrom === false;
  const keys = keysOf(names, keepsExtraCells ? widthNamedIn(settings) : 0, header.line, settings, warnings);
  const chosen = chooseColumns(keys, settings);
  const headerRows = header.rows.length === 0 && typeof keysFrom !== 'boolean' ? [keysFrom] : header.rows;
  const createFilter = (): BodyFilter => ({ judge: StatedEnd.of(settings, headerRows, stretch) });

  let width = widths.named;
  if (widths.named < widths.header) {
    // A last column without a name is left out if it is empty, as where each line ends in a delimiter.
    const sample = new SampledRecords(settings, widths, tokenizer);
    yield* sample.read(supply, createFilter().judge);
    width = Math.max(width, sample.filledWidth);
  }
  const file = { names, keys, widths, width };
  const rowPlan = planChosenColumns(file, chosen, settings, (column) => readingOf(column, settings.decimal));
  return freezePlan(start, { settings, shape, tokenizer }, rowPlan, createFilter);
}

function grammarOf(start: FileStart): Grammar {
  const { settings, supply } = start;
  return {
    delimiter: settings.delimiter ?? ',',
    newline: settings.newline,
    quote: settings.quote === undefined ? '"' : settings.quote,
    escape: settings.escape ?? 'double',
    quoteMode: settings.quoteMode,
    mergeDelimiters: settings.mergeDelimiters ?? false,
    dropsMarks: supply.transcoder.bom,
    trim: settings.trim,
    skipEmptyRows: settings.skipEmptyRows,
    comment: settings.comment,
    fence: statedFence(start),
    maxFieldSize: settings.maxFieldSize,
    maxRowSize: settings.maxRowSize,
    maxColumns: settings.maxColumns,
  };
}
