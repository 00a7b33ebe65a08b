// Rows that have fewer cells than the header.
import { ask } from '../rule';
import type { Line } from './line';
import { LowerLine } from './lower-line';
import { Profile } from './profile';
import { FOOTER } from './rules/footer';

/** A row keeps at least this many cells, however many others have left empty. */
const LEAST_CELLS = 2;

/** Whether a line that is too short is a row as far as it goes. */
export function isShortRow(line: Line, profile: Profile): boolean {
  const body = profile.without(line);
  const isLoneRemark =
    line.filled === 1 &&
    line.cells[0] !== '' &&
    ask(FOOTER, new LowerLine(line, body, 'none', Infinity)).effect === 'footer';
  return line.filled > 0 && !isLoneRemark && !body.hasTextForValue(line);
}

/**
 * The fewest cells that a row may have, if the file leaves off empty last cells; else undefined. One short row shows
 * that only where it lacks no value that all others have, and is not the last, which may have been cut off.
 */
export function leastWidthOf(lines: readonly Line[], body: Profile, headerWidth: number): number | undefined {
  const rows = lines.filter(
    (line) => line.cells.length >= headerWidth || (line.cells.length > 1 && isShortRow(line, body)),
  );
  const short = rows.filter(({ cells }) => cells.length < headerWidth);
  const full = new Profile(rows.filter(({ cells }) => cells.length >= headerWidth));
  const lacksValue = ({ cells }: Line): boolean => {
    for (let i = cells.length; i < full.width; i++)
      if (full.column(i).holdsValues && full.column(i).isAlwaysFilled) return true;
    return false;
  };
  const last = rows[rows.length - 1];
  const examples = short.filter((row) => row !== last || rows.length === 1 || short.length > 1);
  const trusted =
    examples.length > 1 ? examples.filter((row) => row !== last) : examples.filter((row) => !lacksValue(row));
  if (trusted.length === 0) return undefined;
  // A later row may also leave off the cells that others have left empty.
  let least = trusted.reduce((fewest, { cells }) => Math.min(fewest, cells.length), headerWidth);
  while (least > LEAST_CELLS && rows.some(({ cells }) => cells[least - 1] === '')) least--;
  return least;
}
