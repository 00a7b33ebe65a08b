// Chooses the lines that a profile learns from, before anything is known about the table.
import { hasSameCells } from '../../plan/repeated-header';
import type { Line } from './line';

/** Enough rows and columns to judge by. */
const LEARNT_ROWS = 30;
export const JUDGED_COLUMNS = 60;
/** A line under a gap is compared with this many rows above it. */
const COMPARED_ROWS = 3;
/** From this share of values, text is odd in a column, if values are also half of its filled cells. */
const VALUE_SHARE = 0.3;
/** From this share of filled cells, an empty one is odd in a column. */
const FILLED_SHARE = 0.5;

/** The lines under this one, down to the first gap or repeated header that something else follows. */
export function bodyRowsUnder(lines: readonly Line[], index: number): Line[] {
  const header: Line | undefined = lines[index];
  const rows: Line[] = [];
  for (let i = index + 1; i < lines.length && rows.length < LEARNT_ROWS; i++) {
    const line = lines[i];
    if (line.cells[0] === header?.cells[0] && hasSameCells(line.cells, header.cells) && !line.hasValue) {
      // If the next line comes again too, it is likely part of the header, and must not pass for a usual row.
      const goesOn = hasSameCells(lines[i + 1]?.cells ?? [], lines[index + 1].cells);
      if (goesOn || line.followsBlank || rows.at(-1)?.filled === 1) break;
    } else if (line.followsBlank && rows.slice(-COMPARED_ROWS).some((row) => isUnlike(line, row))) break;
    else rows.push(line);
  }
  return rows;
}

function isUnlike(line: Line, row: Line): boolean {
  const hasWordForValue = line.cells.some((_, i) => line.kindAt(i) === 'text' && row.isValueAt(i));
  const isHalfEmpty = line.filled <= row.filled / 2 && !line.isValueAt(0);
  return hasWordForValue || isHalfEmpty || Math.abs(line.width - row.width) > 1;
}

/** Whether the same cells of both lines are empty, and the same are values, as far as the shorter goes. */
export function startAlike(line: Line, other: Line): boolean {
  const width = Math.min(line.width, other.width, JUDGED_COLUMNS);
  for (let i = 0; i < width; i++) {
    const isAlike = (line.cells[i] === '') === (other.cells[i] === '') && line.isValueAt(i) === other.isValueAt(i);
    if (!isAlike) return false;
  }
  return true;
}

/** The first rows, less those at the two ends that have text or nothing where most have a value, such as units and totals. */
export function withoutOddEnds(all: readonly Line[]): readonly Line[] {
  const rows = all.length > LEARNT_ROWS ? all.slice(0, LEARNT_ROWS) : all;
  if (rows.length < 2) return rows;
  const middle = rows[(rows.length - 1) >> 1];
  const isLikeMiddle = (row: Line): boolean => row.width === middle.width && startAlike(row, middle);
  if (rows.length > 2 && middle.hasValue && isLikeMiddle(rows[0]) && isLikeMiddle(rows[rows.length - 1])) return rows;

  const width = Math.min(JUDGED_COLUMNS, Math.max(...rows.map((row) => row.width)));
  const shareOf = (test: (row: Line) => boolean): number => rows.filter(test).length / rows.length;
  const columns = Array.from({ length: width }, (_, index) => {
    const [values, filled] = [shareOf((row) => row.isValueAt(index)), shareOf((row) => row.textAt(index) !== '')];
    return { index, wantsValue: values >= VALUE_SHARE && values >= filled / 2, wantsCell: filled >= FILLED_SHARE };
  });
  const mostlyFilled = columns.filter(({ wantsCell }) => wantsCell);
  const isUsual = (row: Line): boolean => {
    if (columns.some(({ index, wantsValue }) => wantsValue && row.kindAt(index) === 'text')) return false;
    const gaps = mostlyFilled.filter(({ index }) => row.textAt(index) === '');
    return gaps[0]?.index !== 0 && gaps.length < mostlyFilled.length / 2;
  };
  const start = rows.findIndex(isUsual);
  return start < 0 ? rows : rows.slice(start, rows.findLastIndex(isUsual) + 1);
}
