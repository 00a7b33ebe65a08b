import { looseKey } from '../../core/loose-key';
import type { Warning } from '../../core/warnings';
import type { ReadSettings } from '../../options/read-settings';
import * as findings from './findings';
import { isUnderline, type Line } from './line';
import type { Outline } from './outline';

/** The header and the rows that have to show the same damage. */
const COMPARED_LINES = 21;

/** The warnings about the top of a table, where the options have not already acted on what was found. */
export function headerWarnings(outline: Outline, settings: ReadSettings, newline: string): Warning[] {
  const { lines, headerRows, shape } = outline;
  const [first] = lines;
  if (!first || settings.header === false) return [];
  const taken = shape.headerRows;
  if (settings.header !== true && taken === 0)
    return spellsKeys(first, settings.header) ? [findings.keysSpeltAgain(first.number)] : [];
  if (shape.hasRowNames) return [findings.rowNamesFound(first.number, findings.rowNamesFix(first.cells, settings))];
  if (taken === 0) return [];
  if (headerRows === 0) return settings.header === true ? [findings.headerIsData(first.number)] : [];
  // A number would join a rule's dashes to the names.
  const hasRule = settings.header === true && lines.slice(1, headerRows).some(({ cells }) => isUnderline(cells));
  if (headerRows > taken) return [findings.headerGoesOn(lines[taken].number, hasRule ? 'auto' : headerRows)];
  if (settings.findsHeaderRows && taken > 1) return [findings.headerJoined(first.number, taken, hasRule)];
  if (outline.oddFirstRow) return [findings.oddFirstRow(outline.oddFirstRow.number)];
  return taken === 1 && lines.length > 2 ? spreadsheetDamage(lines.slice(0, COMPARED_LINES), newline) : [];
}

function spellsKeys({ cells }: Line, keys: readonly string[]): boolean {
  return keys.every((key, i) => looseKey(key) === looseKey(cells[i] ?? ''));
}

/** A spreadsheet that expected semicolons has read each line as one cell, and saved it so. */
function spreadsheetDamage(lines: readonly Line[], newline: string): Warning[] {
  const [{ cells, quoted, number: line }] = lines;
  if (cells.length === 1) {
    const widths = new Set(
      quoted[0] ? lines.map((each) => each.cells[0].replace(/"[^"]*"/g, '').split(',').length) : [],
    );
    return widths.size === 1 && !widths.has(1) ? [findings.linesWrapped(line)] : [];
  }
  const countIn = ({ cells: each }: Line): number => {
    const last = each[each.length - 1];
    let count = 0;
    while (last[last.length - count - 1] === ';') count++;
    return count;
  };
  const fewest = countIn(lines[0]) && Math.min(...lines.map(countIn));
  return fewest > 0 ? [findings.linesEndInSemicolons(line, ';'.repeat(fewest) + newline)] : [];
}
