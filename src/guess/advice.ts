// The options that really settle a bad row. None is offered that would shift cells or turn a note into data.
import { decodeUtf8 } from '#platform';
import { type Explained, type Fix, fixesOf } from '../core/fix';
import { show } from '../core/show';
import type { ReadSettings } from '../options/read-settings';
import type { Fault, Grammar } from '../tokenizer/grammar';
import { isValue, kindOf } from './lines/cell-kinds';
import { rowNamesFix } from './lines/findings';
import { filledWidth, type Line } from './lines/line';
import { isShortRow, leastWidthOf, type Outline } from './lines/outline';

export interface Advice {
  advice: string;
  fixes: (Fix | false)[];
}

/** What a sample shows is worked out once, however many bad rows there are. */
const leastWidths = new WeakMap<Outline, number | undefined>();
const areLongRowsUsual = new WeakMap<Outline, boolean>();

/** `raw` is the line as written, where that may become a comment's prefix. */
export function adviceOnShortRow(line: Line, outline: Outline, expected: number, raw: string | undefined): Advice {
  const { body, lines, shape } = outline;
  if (line.filled === 1 && !isShortRow(line, body)) {
    const advice = "It looks like a note. Set comment to its start, or onBadRow to 'skip', to pass over it.";
    // A mark of comments covers the other notes too, unless a row starts with it.
    if (raw?.startsWith('# ') && !lines.some(({ cells, filled }) => filled > 1 && cells[0].startsWith('# ')))
      return { advice, fixes: [{ comment: '# ' }] };
    return { advice, fixes: [raw !== undefined && /^.{8,200}$/.test(raw) && { comment: raw }] };
  }
  if (!leastWidths.has(outline)) leastWidths.set(outline, leastWidthOf(lines.slice(shape.headerRows), body, expected));
  if (line.cells.length >= (leastWidths.get(outline) ?? Infinity) && shape.leastWidth === undefined)
    return {
      advice: "The file seems to leave off empty last cells. Set missingCells to 'auto' to accept that.",
      fixes: [{ missingCells: 'auto' }, { missingCells: 'fill' }],
    };
  if (isShifted(line, outline))
    return {
      advice: 'Its cells do not fit their columns, so a delimiter may be missing. Correct the line.',
      fixes: [],
    };
  return { advice: "Set missingCells to 'fill' to accept that.", fixes: [{ missingCells: 'fill' }] };
}

export function adviceOnLongRow(
  line: Line,
  outline: Outline,
  expected: number,
  delimiter: string,
  settings: ReadSettings,
): Advice {
  const { body, lines, shape } = outline;
  const quoteThem = `Quote cells that hold ${show(delimiter)}`;
  if (!areLongRowsUsual.has(outline)) {
    const rows = lines.slice(shape.headerRows, shape.headerRows + 100);
    areLongRowsUsual.set(outline, rows.filter((row) => filledWidth(row) > expected).length * 2 > rows.length);
  }
  const isUsual = areLongRowsUsual.get(outline) as boolean;
  const isAligned = !isShifted(line, outline) && (isUsual || endsInItsValue(line, outline, expected, delimiter));
  const hint =
    expected === 1 ? ' If the header is really a title, set skipLines; if there is one column, set delimiter.' : '';
  const lacksFirstName = shape.headerRows === 1 && isUsual && line.cells.length === expected + 1;
  return {
    advice: `${quoteThem}${isAligned ? ', or set' : '. If these cells are only surplus, set'} extraCells to 'keep' or 'drop'.${hint}`,
    fixes:
      expected > 1 && isAligned && body.rows.length > 0
        ? [{ extraCells: 'keep' }, lacksFirstName && rowNamesFix(lines[0].cells, settings)]
        : [],
  };
}

/** Whether a cell stands in a column that is of another kind. */
function isShifted(line: Line, { body }: Outline): boolean {
  return body.without(line).hasStrayText(line.cells);
}

/** If the last named column has its value, no cell in front of it has been split. A number may have been, at its comma. */
function endsInItsValue({ cells }: Line, { body }: Outline, expected: number, delimiter: string): boolean {
  const { kind } = body.column(expected - 1);
  const maySplitNumber = delimiter === ',' && kind === 'number' && /^\d/.test(cells[expected]);
  return isValue(kind) && kindOf(cells[expected - 1]) === kind && !maySplitNumber;
}

/** `finding` goes on from "Line N". */
export function explainFault(
  { code, spansLines }: Fault,
  source: Uint8Array,
  grammar: Grammar,
): Explained & { finding: string } {
  const { maxFieldSize, maxRowSize, maxColumns, quote, escape: style, quoteMode } = grammar;
  const orQuote = spansLines ? 'A quote on it may never be closed; if the size is right, raise' : 'Raise';
  const tooLarge = (finding: string, reason: string, fix: Fix): Explained & { finding: string } => ({
    finding,
    reason: spansLines ? `${reason} A quotation mark in it may never be closed.` : reason,
    ...fixesOf(!spansLines && fix),
  });
  if (code === 'field-too-large') {
    const size = Math.max(maxRowSize, 16 * maxFieldSize);
    return tooLarge(
      ` has a cell of more than ${maxFieldSize} bytes. ${orQuote} maxFieldSize.`,
      'A cell is too large.',
      { maxFieldSize: size, ...(size > maxRowSize && { maxRowSize: size }) },
    );
  }
  if (code === 'row-too-large')
    return tooLarge(
      ` starts a record of more than ${maxRowSize} bytes. ${orQuote} maxRowSize.`,
      'The row is too large.',
      { maxRowSize: Math.max(2 ** 26, 4 * maxRowSize) },
    );
  if (code === 'too-many-cells')
    return tooLarge(
      ` has more than ${maxColumns} cells. Check delimiter and newline, or raise maxColumns.`,
      'The row has too many cells.',
      { maxColumns: Math.max(100_000, 10 * maxColumns) },
    );

  const mayUseBackslash = style === 'double' && decodeUtf8(source).includes(`\\${quote}`);
  const advice = mayUseBackslash
    ? "set escape to 'backslash' if the file uses that"
    : "set quoteMode to 'lenient' to keep it as text";
  const fixes = fixesOf(
    mayUseBackslash && { escape: 'backslash' },
    quoteMode !== 'lenient' && { quoteMode: 'lenient' },
  );
  return code === 'unclosed-quote'
    ? {
        finding: ` opens a quote that is not closed at the end of a cell. Close it, or ${advice}.`,
        reason: 'A cell starts with a quotation mark that is not closed.',
        ...fixes,
      }
    : {
        finding: ` has a quote in the middle of a cell. Quote the cell and double the quote, or ${advice}.`,
        reason: 'A quotation mark stands in the middle of a cell.',
        ...fixes,
      };
}
