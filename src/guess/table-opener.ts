// Gets from the start of the input to the first record of the table that is wanted, and reports what it finds.
import { decodeUtf8 } from '#platform';
import { CsvError } from '../core/errors';
import { MAX_REPORTED_LINES } from '../core/report';
import { plural } from '../core/show';
import type { ReadSettings } from '../options/read-settings';
import { isOwnSchema } from '../options/schema-protocol';
import { widthsOf } from '../plan/columns/widths';
import { columnNames } from '../plan/header';
import { LookAhead } from '../plan/look-ahead';
import type { TableShape } from '../plan/stored-plan';
import type { Supply, Waiting } from '../plan/supply';
import type { FileStart, PlannedTable } from '../plan/table-plan';
import { reportDialect, statedFence, TableTop } from '../plan/table-top';
import { EXCERPT_SIZE } from '../tokenizer/layout';
import { type FileLayout, guessLayout, type Known } from './file-layout';
import type { NextTable } from './lines/end-finder';
import { isUnderline } from './lines/line';
import { type Reviewed, reviewOf } from './reviewing';
import { SampleGauge } from './sample';

export interface OpenTable extends PlannedTable, Reviewed {
  layout: FileLayout;
  /** What the columns' keys are made from. */
  names: readonly string[];
}

export function* openTable(start: FileStart): Waiting<OpenTable> {
  const { settings, supply, report, warnings, stretch } = start;
  const wanted = settings.table ?? 1;
  const storedShape = stretch && { headerRows: settings.headerRows, ...stretch.stored.shape };
  const layout = yield* guessAt(supply, settings, 0, { firstLine: 1, fence: statedFence(start), shape: storedShape });
  reportDialect(start, layout.grammar, layout.skipLines);
  report.newline = layout.newline;
  for (const warning of layout.warnings) if (wanted === 1 || warning.code !== 'lines-skipped') warnings.add(warning);

  const { delimiter, quote, escape: style, mergeDelimiters, fence } = layout.grammar;
  const guessBelow = (offset: number, firstLine: number, shape?: TableShape): Waiting<FileLayout> => {
    const inDialect = { ...settings, delimiter, quote, escape: style, mergeDelimiters, skipLines: 0 };
    return guessAt(supply, inDialect, offset, { firstLine, fence, shape });
  };
  const top = new TableTop(start, layout.grammar, layout.skipLines);
  yield* top.skipPreamble();
  // The body is judged on a sample that starts at the header, as it is when a part states where that is.
  const { position, line } = top.tokenizer;
  if (layout.skipLines > 0) layout.outline = (yield* guessBelow(position, line, layout.outline.shape)).outline;
  let table = yield* enter(settings, layout, top);

  for (let passed = 1; passed < wanted; passed++) {
    const next = yield* pass(table, supply);
    if (!next) throw missingTable(wanted, passed);
    const { header, title } = next;
    report.skipLines = header.number - 1;
    report.preamble = settings.keepRaw ? linesOf(supply.window.view((title[0] ?? header).offset, header.offset)) : [];
    const found = yield* guessBelow(header.offset, header.number);
    table = yield* enter(
      settings,
      found,
      new TableTop(start, found.grammar, 0, { offset: header.offset, line: header.number }),
    );
  }
  return table;
}

function* guessAt(
  supply: Supply,
  settings: ReadSettings,
  offset: number,
  known: Omit<Known, 'hasMark'>,
): Waiting<FileLayout> {
  const gauge = new SampleGauge(supply.window, settings, offset);
  let sample = gauge.take();
  for (; !sample; sample = gauge.take()) yield* supply.fill();
  return guessLayout(sample, settings, { ...known, hasMark: supply.transcoder.bom });
}

function* enter(given: ReadSettings, layout: FileLayout, top: TableTop): Waiting<OpenTable> {
  const { outline } = layout;
  const { shape } = outline;
  const { headerRows } = shape;
  // Without a header, a schema's columns are taken in their order.
  const keys =
    headerRows === 0 && !shape.names && given.header === true && isOwnSchema(given.schema)
      ? given.schema.keys
      : given.header;
  const settings =
    headerRows === given.headerRows && keys === given.header ? given : { ...given, header: keys, headerRows };

  // A stated number of rows is joined whole.
  const header = yield* top.readHeader(headerRows, (row, i) => i === 0 || !given.findsHeaderRows || !isUnderline(row));
  const widest = outline.lines.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const names = columnNames(header, shape, settings, widest);
  const widths = widthsOf(names, shape.leastWidth, settings);
  return { settings, shape, layout, outline, header, names, widths, tokenizer: top.tokenizer };
}

/** Goes through a table that is not wanted. The window keeps the title of the next. */
function* pass(table: OpenTable, supply: Supply): Waiting<NextTable | undefined> {
  const { tokenizer } = table;
  const review = reviewOf(table, { skipFooter: undefined, table: 1 });
  const lookAhead = new LookAhead(review, tokenizer, supply);
  while (!review.nextTable) {
    supply.dropBefore(tokenizer.position);
    const block = tokenizer.nextBlock();
    if (block) (yield* lookAhead.settle(block)).release();
    else if (!(yield* supply.fill())) break;
  }
  return review.nextTable;
}

function linesOf(bytes: Uint8Array): string[] {
  const lines = decodeUtf8(bytes).split(/\r\n?|\n/, MAX_REPORTED_LINES + 1);
  return lines.slice(0, -1).map((line) => line.slice(0, EXCERPT_SIZE));
}

function missingTable(wanted: number, count: number): CsvError {
  const reason = `The file has only ${plural(count, 'table')}.`;
  return new CsvError('invalid-input', `${reason} Set table to at most ${count}, and not ${wanted}.`, {
    finding: 'no-such-table',
    reason,
  });
}
