import { columnKind, isHeaderWord, isValue, kindOf } from '../lines/cell-kinds';
import type { Line } from '../lines/preview';

const MIN_ROWS = 2;

/** Finishes a sentence that starts with the header's line, if that is unlikely to be a header as it stands. */
export function doubtAboutHeader(header: Line, rows: readonly Line[]): string | undefined {
  if (rows.length < MIN_ROWS) return undefined;
  const all = [header, ...rows];
  // A spreadsheet that expected semicolons has read each line as one cell, and saved it so.
  if (header.cells.length === 1 && header.quoted[0] && holdEqualCommas(all))
    return 'is one quoted cell, and so is each row, though all hold the same number of commas. To split them, parse those cells again.';
  if (header.cells.length > 1 && all.every(({ cells }) => cells[cells.length - 1].endsWith(';')))
    return 'ends in ";", and so does each row, which was kept as text. Set newline to include it.';
  return readsAsData(header.cells, rows)
    ? 'looks like data, but was taken as the header. If the file has none, set header to false or to a list of keys.'
    : undefined;
}

function holdEqualCommas(records: readonly Line[]): boolean {
  const widths = new Set(records.map(({ cells }) => cells[0].replace(/"[^"]*"/g, '').split(',').length));
  return widths.size === 1 && !widths.has(1);
}

/** Whole numbers prove nothing, since years and sizes make good headers. */
function readsAsData(cells: readonly string[], rows: readonly Line[]): boolean {
  if (!cells.some((cell) => /[./:@-]/.test(cell) && isValue(kindOf(cell))) || cells.some(isHeaderWord)) return false;
  return cells.every((cell, column) => {
    const [kind, kindBelow] = [kindOf(cell), columnKind(rows, column)];
    return kind === kindBelow || kind === 'blank' || kindBelow === 'blank';
  });
}
