// The one measure by which every line is judged: how well it fits the body of the table.

import { hasSameCells } from '../../plan/repeated-header';
import { type CellKind, isValue, kindOf } from './cell-kinds';
import { ColumnProfile, isYear } from './column-profile';
import type { Line } from './line';

/** Enough rows and columns to judge by. */
const LEARNT_ROWS = 30;
const JUDGED_COLUMNS = 60;

export interface Fit {
  /** The evidence that the line is a row of the body, and that it is not. Each cell gives up to 2. */
  alike: number;
  unlike: number;
  /** Cells that are values of their column's kind, and those of them that are dates or times. */
  values: number;
  moments: number;
  /** Cells of text where the body has only values. */
  words: number;
  /** Those, and any that only start like a value. */
  strays: number;
  /** Empty or absent cells where the body always has something, and whether one is a date's or the first. */
  gaps: number;
  lacksKey: boolean;
}

/** What the rows of a table's body have in common. A column is learnt when it is first asked for. */
export class Profile {
  readonly rows: readonly Line[];
  readonly #columns: ColumnProfile[] = [];
  #hasScaleRow: boolean | undefined;
  #width: number | undefined;

  /** `rows` should be those of the body, but may still have lines at either end that are not. */
  constructor(rows: readonly Line[]) {
    this.rows = withoutOddEnds(rows.length > LEARNT_ROWS ? rows.slice(0, LEARNT_ROWS) : rows);
  }

  /** The profile of the lines under this one, down to the first gap or title that is followed by something else. */
  static under(lines: readonly Line[], index: number): Profile {
    const rows: Line[] = [];
    for (let i = index + 1; i < lines.length && rows.length < LEARNT_ROWS; i++) {
      const line = lines[i];
      if (
        index >= 0 &&
        line.cells[0] === lines[index].cells[0] &&
        hasSameCells(line.cells, lines[index].cells) &&
        !line.cells.some(isValueCell)
      ) {
        // If the next line comes again too, it is likely part of the header, and must not pass for a usual row.
        const goesOn = hasSameCells(lines[i + 1]?.cells ?? [], lines[index + 1].cells);
        if (goesOn || line.followsBlank || rows.at(-1)?.filled === 1) break;
      } else if (line.followsBlank && rows.length > 0 && rows.slice(-3).some((row) => breaksWith(row, line))) break;
      else rows.push(line);
    }
    return new Profile(rows);
  }

  get width(): number {
    this.#width ??= Math.min(
      JUDGED_COLUMNS,
      this.rows.reduce((most, { cells }) => Math.max(most, cells.length), 0),
    );
    return this.#width;
  }

  /** Where a blank line follows each row, blank lines mean nothing. */
  get isDoubleSpaced(): boolean {
    return this.rows.length > 1 && this.rows.filter(({ followsBlank }) => followsBlank).length * 2 > this.rows.length;
  }

  /** A line must not be judged by a profile that it is part of. */
  without({ line }: Line): Profile {
    const isAmongRows = line <= (this.rows.at(-1)?.line ?? 0) && this.rows.some((row) => row.line === line);
    return isAmongRows ? new Profile(this.rows.filter((row) => row.line !== line)) : this;
  }

  column(index: number): ColumnProfile {
    this.#columns[index] ??= new ColumnProfile(this.rows.map(({ cells }) => cells[index]?.trim() ?? ''));
    return this.#columns[index];
  }

  /** The number of columns that the test accepts. */
  count(test: (column: ColumnProfile) => boolean): number {
    let count = 0;
    for (let index = this.width - 1; index >= 0; index--) if (test(this.column(index))) count++;
    return count;
  }

  /** Looks at no more cells once `unlike` is `lead` ahead of `alike`. */
  fit(cells: readonly string[], lead = Infinity): Fit {
    const fit: Fit = { alike: 0, unlike: 0, values: 0, moments: 0, words: 0, strays: 0, gaps: 0, lacksKey: false };
    this.#hasScaleRow ??= this.rows.some((row) => countsUp(row.cells));
    const isScale = !this.#hasScaleRow && countsUp(cells);
    const width = Math.min(JUDGED_COLUMNS, Math.max(cells.length, this.width));
    for (let index = 0; index < width && fit.unlike - fit.alike < lead; index++) {
      const [column, cell] = [this.column(index), cells[index]?.trim() ?? ''];
      if (cell === '' && column.isAlwaysFilled) {
        fit.gaps++;
        fit.lacksKey ||= index === 0 || column.kind === 'moment';
      }
      const kind = kindOf(cell);
      let weight = isScale && kind === 'number' ? -0.5 : column.weigh(cell, kind);
      // A header starts with a name, or with nothing.
      if (index === 0 && !isScale && kind === 'number' && column.kind === 'number')
        weight = Math.max(weight, isYear(cell) ? -1 : 1.5);
      if (weight > 0) fit.alike += weight;
      else fit.unlike -= weight;
      if (weight > 0 && isValue(kind) && kind === column.kind) fit.values++;
      if (weight > 0 && kind === 'moment' && kind === column.kind) fit.moments++;
      if (weight < 0 && kind === 'text' && isValue(column.kind)) fit.strays++;
      if (weight <= -1 && kind === 'text' && isValue(column.kind)) fit.words++;
    }
    return fit;
  }

  /** Whether a column of values has text in this line, as where cells have shifted. */
  hasStrayText(cells: readonly string[]): boolean {
    for (let index = 0; index < Math.min(cells.length, this.width); index++) {
      const [column, cell] = [this.column(index), cells[index].trim()];
      if (isValue(column.kind) && kindOf(cell) === 'text' && !column.has(cell)) return true;
    }
    return false;
  }

  /** The same quick look for a line of another width: it starts like the first row, and with a value among that. */
  startsLikeFirstRow(cells: readonly string[]): boolean {
    const first = this.rows[0]?.cells ?? [];
    let hasValue = false;
    for (let i = 0; i < Math.min(cells.length, first.length, JUDGED_COLUMNS); i++) {
      if (roughKind(cells[i]) !== roughKind(first[i])) return false;
      hasValue ||= roughKind(cells[i]) === 1;
    }
    return hasValue;
  }

  /** A quick look that spares most lines the measure: the same cells are empty, and values, as in the first row. */
  resemblesFirstRow(cells: readonly string[]): boolean {
    return resembles(cells, this.rows[0]?.cells);
  }
}

export function isValueCell(cell: string): boolean {
  return isValue(kindOf(cell));
}

function resembles(cells: readonly string[], other: readonly string[] | undefined): boolean {
  return (
    other?.length === cells.length &&
    cells.every((cell, i) => i >= JUDGED_COLUMNS || roughKind(cell) === roughKind(other[i]))
  );
}

/** Empty, starts like a value, or else. */
function roughKind(cell: string): number {
  return cell === '' ? 0 : cell.charCodeAt(0) <= 0x39 && (cell.charCodeAt(0) >= 0x30 || /^.?.?\d/.test(cell)) ? 1 : 2;
}

/** Whether the line's numbers are the marks of a scale: three in even steps, or years in a row or beside an empty corner. */
function countsUp(cells: readonly string[]): boolean {
  const marks = cells.slice(-4).filter(Boolean).slice(-3);
  const [a, b, c] = marks.map(Number);
  if (c > a && Math.abs(b - a - (c - b)) < 1e-9) return true;
  const step = Math.abs(Number(marks.at(-1)) - Number(marks.at(-2)));
  return marks.slice(-2).every(isYear) && (step === 1 || (step > 0 && cells[0] === ''));
}

function breaksWith(row: Line, next: Line): boolean {
  const hasWordForValue = next.cells.some((cell, i) => kindOf(cell) === 'text' && isValueCell(row.cells[i] ?? ''));
  return (
    hasWordForValue ||
    (next.filled * 2 <= row.filled && !isValueCell(next.cells[0])) ||
    Math.abs(next.cells.length - row.cells.length) > 1
  );
}

/** Drops lines at the two ends that have text or nothing where most have a value, such as units and totals. */
function withoutOddEnds(rows: readonly Line[]): readonly Line[] {
  if (rows.length < 2) return rows;
  const [first, last] = [rows[0].cells, rows[rows.length - 1].cells];
  const middle = rows[(rows.length - 1) >> 1].cells;
  const isEven = rows.length > 2 && resembles(first, middle) && resembles(last, middle);
  if (isEven && middle.some((cell) => roughKind(cell) === 1)) return rows;

  const kinds = rows.map(({ cells }) =>
    cells.slice(0, JUDGED_COLUMNS).map((cell) => (cell.trim() === '' ? undefined : kindOf(cell.trim()))),
  );
  const width = kinds.reduce((most, row) => Math.max(most, row.length), 0);
  const share = (column: number, test: (kind: CellKind | undefined) => boolean): number =>
    kinds.filter((row) => test(row[column])).length / rows.length;
  const valueShares = Array.from({ length: width }, (_, column) =>
    share(column, (kind) => kind !== undefined && isValue(kind)),
  );
  const filledShares = valueShares.map((_, column) => share(column, Boolean));
  const isOdd = (row: readonly (CellKind | undefined)[]): boolean => {
    if (valueShares.some((values, i) => row[i] === 'text' && values >= 0.3 && values * 2 >= filledShares[i]))
      return true;
    const gaps = filledShares.map((filled, i) => filled >= 0.5 && row[i] === undefined);
    return gaps[0] || gaps.filter(Boolean).length * 2 >= filledShares.filter((filled) => filled >= 0.5).length;
  };
  const start = kinds.findIndex((row) => !isOdd(row));
  return start < 0 ? rows : rows.slice(start, kinds.findLastIndex((row) => !isOdd(row)) + 1);
}
