// The options that really settle a bad row. None is offered that would shift cells or turn a note into data.
import { show } from '../core/show';
import type { ReadSettings } from '../options/read-settings';
import type { Advice, Adviser } from '../plan/body-filter';
import type { TableEnd } from '../plan/stored-plan';
import type { Block } from '../tokenizer/block';
import type { FileLayout } from './file-layout';
import { rowNamesFix, SECOND_TABLE } from './lines/findings';
import { Line } from './lines/line';
import type { Outline } from './lines/outline';
import { isShortRow, leastWidthOf } from './lines/short-rows';
import { isValue } from './lines/vocabulary';

/** "#1001" is the number of an order. */
const COMMENT_MARK = /^(?:# |#(?!\d)|\/\/|% )/;
/** A note that is long enough for no row to start with it, and short enough to be pasted into an option. */
const PREFIX = /^.{8,200}$/;
/** The rows that show whether long ones are usual. */
const COUNTED_ROWS = 100;

export class SampleAdviser implements Adviser {
  readonly #layout: FileLayout;
  readonly #settings: ReadSettings;
  readonly #end: Readonly<TableEnd>;

  /** `end` is filled in as the read goes on. */
  constructor(layout: FileLayout, settings: ReadSettings, end: Readonly<TableEnd>) {
    this.#layout = layout;
    this.#settings = settings;
    this.#end = end;
  }

  onWidth(block: Block, record: number, expected: number, raw: string | undefined): Advice {
    const line = new Line(block, record, this.#layout.outline.vocabulary);
    const { outline, grammar } = this.#layout;
    const mayComment = this.#settings.comment === undefined;
    const mark = mayComment ? commentMarkOf(line, outline) : undefined;
    if (mark)
      return {
        finding: 'comment-line',
        advice: `It looks like a comment. Set comment to ${show(mark)} to pass over it.`,
        fixes: [{ comment: mark }],
      };
    return line.cells.length < expected
      ? adviceOnShortRow(line, outline, expected, mayComment ? raw : undefined)
      : adviceOnLongRow(line, outline, expected, grammar.delimiter, this.#settings);
  }

  onPlace(line: number): (Advice & { reason: string }) | undefined {
    const { footerFrom = Infinity, footerCount, nextTableFrom = Infinity, firstFooterFrom } = this.#end;
    const { lines, headerRows } = this.#layout.outline;
    if (line >= (firstFooterFrom ?? nextTableFrom)) {
      const advice = 'The file has a second table. Set table to 1 or 2 to read one of them.';
      return { finding: 'second-table', advice, reason: SECOND_TABLE, fixes: [{ table: 1 }] };
    }
    if (line >= footerFrom) {
      const advice = `It is part of a footer. Set skipFooter to ${footerCount} to leave that out.`;
      return {
        finding: 'footer',
        advice,
        reason: 'The table ends in totals, a balance or notes.',
        fixes: [{ skipFooter: footerCount }],
      };
    }
    if (line > (lines[headerRows - 1]?.number ?? 0)) return undefined;
    const advice = `It is part of the header. Set headerRows to ${headerRows}.`;
    return {
      finding: 'second-header-row',
      advice,
      reason: 'The row holds units or labels, and no data.',
      fixes: [{ headerRows }],
    };
  }
}

/** What a sample shows is worked out once, however many bad rows there are. */
const leastWidths = new WeakMap<Outline, number | undefined>();
const areLongRowsUsual = new WeakMap<Outline, boolean>();

/** The mark that the line starts with as comments do, unless the header or a row starts with it too. */
function commentMarkOf({ cells, width }: Line, outline: Outline): string | undefined {
  const [mark] = COMMENT_MARK.exec(cells[0]) ?? [];
  const isRow = (line: Line): boolean => line === outline.lines[0] || (line.filled > 1 && line.width === outline.width);
  const isInUse = (line: Line): boolean =>
    line.width !== width && line.cells[0].startsWith(mark as string) && isRow(line);
  return mark && !outline.lines.some(isInUse) ? mark : undefined;
}

/** `raw` is the line as written, where that may become a comment's prefix. */
function adviceOnShortRow(line: Line, outline: Outline, expected: number, raw: string | undefined): Advice {
  const { body, lines, shape } = outline;
  if (line.filled === 1 && !isShortRow(line, body)) {
    const advice = "It looks like a note. Set comment to its start, or onBadRow to 'skip', to pass over it.";
    return { finding: 'note-among-rows', advice, fixes: [raw !== undefined && PREFIX.test(raw) && { comment: raw }] };
  }
  if (!leastWidths.has(outline)) leastWidths.set(outline, leastWidthOf(lines.slice(shape.headerRows), body, expected));
  if (line.cells.length >= (leastWidths.get(outline) ?? Infinity) && shape.leastWidth === undefined)
    return {
      finding: 'last-cells-left-off',
      advice: "The file seems to leave off empty last cells. Set missingCells to 'auto' to accept that.",
      fixes: [{ missingCells: 'auto' }, { missingCells: 'fill' }],
    };
  if (isShifted(line, outline))
    return {
      finding: 'shifted-cells',
      advice: 'Its cells do not fit their columns, so a delimiter may be missing. Correct the line.',
      fixes: [],
    };
  return { advice: "Set missingCells to 'fill' to accept that.", fixes: [{ missingCells: 'fill' }] };
}

function adviceOnLongRow(
  line: Line,
  outline: Outline,
  expected: number,
  delimiter: string,
  settings: ReadSettings,
): Advice {
  const { body, lines, shape } = outline;
  const quoteThem = `Quote cells that hold ${show(delimiter)}`;
  if (!areLongRowsUsual.has(outline)) {
    const rows = lines.slice(shape.headerRows, shape.headerRows + COUNTED_ROWS);
    areLongRowsUsual.set(outline, rows.filter((row) => row.filledWidth > expected).length * 2 > rows.length);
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
  return body.without(line).hasTextForValue(line);
}

/** If the last named column has its value, no cell in front of it has been split. A number may have been, at its comma. */
function endsInItsValue(line: Line, { body }: Outline, expected: number, delimiter: string): boolean {
  const { kind } = body.column(expected - 1);
  const maySplitNumber = delimiter === ',' && kind === 'number' && /^\d/.test(line.cells[expected]);
  return isValue(kind) && line.kindAt(expected - 1) === kind && !maySplitNumber;
}
