// Puts what was found about lines into warnings.
import { type Fix, fixesOf } from '../../core/fix';
import { plural, show } from '../../core/show';
import type { Warning } from '../../core/warnings';
import type { ReadSettings } from '../../options/read-settings';

function suspect(finding: string, line: number, fault: string, reason: string, ...fixes: (Fix | false)[]): Warning {
  return { code: 'suspect-row', finding, message: `Line ${line} ${fault}`, line, reason, ...fixesOf(...fixes) };
}

function skipped(finding: string, line: number, message: string, reason: string, ...fixes: (Fix | false)[]): Warning {
  return { code: 'lines-skipped', finding, message, line, reason, ...fixesOf(...fixes) };
}

/** `example` is undefined where cell text may not be shown. `joined` is the fix that makes the lines part of the header. */
export function preambleSkipped(
  confirming: Fix & { skipLines: number },
  line: number,
  example: string | undefined,
  joined: Fix | false,
): Warning {
  const such = example === undefined ? '' : `, such as ${show(example)} on line ${line}`;
  return skipped(
    'title',
    line,
    `Skipped ${plural(confirming.skipLines, 'line')} above the table${such}. Set skipLines to confirm or overrule that.`,
    'The file has a title or notes above its table. They were left out.',
    confirming,
    joined,
  );
}

export function headerIsData(line: number): Warning {
  return suspect(
    'no-header',
    line,
    "looks like data, but was taken as the header. If the file has none, set header to 'auto', to false or to a list of keys.",
    'The first row looks like data, so the names of the columns seem to be missing.',
    { header: 'auto' },
  );
}

export function keysSpeltAgain(line: number): Warning {
  return suspect(
    'header-as-row',
    line,
    "spells the given keys, so it may be the file's own header. Set headerRows to 1 to replace it.",
    'The first row holds the names of the columns, but was read as data.',
    { headerRows: 1 },
  );
}

export function headerGoesOn(line: number, headerRows: number | 'auto'): Warning {
  return suspect(
    'second-header-row',
    line,
    `looks like units or a second header row, but was kept as data. Set headerRows to ${headerRows === 'auto' ? "'auto'" : headerRows} to join it to the header.`,
    'A row under the names of the columns looks like units or labels, and not like data.',
    { headerRows },
  );
}

export function oddFirstRow(line: number): Warning {
  return suspect(
    'odd-first-row',
    line,
    'is unlike the rows under it, and was kept as data. If it is no row, filter it out, or raise headerRows to join it to the header.',
    'The first row is unlike the others. It was read as data.',
  );
}

export function headerJoined(line: number, headerRows: number, hasRule: boolean): Warning {
  return suspect(
    'header-rows-joined',
    line,
    `starts a header of ${headerRows} rows, which were joined. Set headerRows to confirm or overrule that.`,
    'The names of the columns stand in several rows. They were joined.',
    !hasRule && { headerRows, skipLines: line - 1 },
  );
}

/** The fix shows cell text, and is a list of keys, to which `keyCase` does not apply. */
export function rowNamesFix(names: readonly string[], { keepRaw, keyCase }: ReadSettings): Fix | false {
  return (
    keepRaw &&
    keyCase === 'keep' && { header: ['', ...names].map((name, i) => name || `column_${i + 1}`), headerRows: 1 }
  );
}

export function rowNamesFound(line: number, fix: Fix | false): Warning {
  return suspect(
    'row-names',
    line,
    'has one cell fewer than each row, so the first column was taken as the names of the rows. Set header to a list of keys, and headerRows to 1, to confirm or overrule that.',
    'The first column has no name.',
    fix,
  );
}

export function linesWrapped(line: number): Warning {
  return suspect(
    'lines-in-quotes',
    line,
    'is one quoted cell, and so is each row, though all hold the same number of commas. To split them, parse those cells again.',
    'Each line was saved as one cell, as a spreadsheet does that has not split it into columns.',
  );
}

export function linesEndInSemicolons(line: number, newline: string): Warning {
  return suspect(
    'trailing-semicolons',
    line,
    'ends in ";", and so does each row, which was kept as text. Set newline to include it.',
    'Each line ends in semicolons, which a spreadsheet has added.',
    { newline },
  );
}

export function headerRepeated(line: number): Warning {
  return suspect(
    'repeated-header',
    line,
    "spells the header again, as a second table or a joined file does, and was kept as data. Set repeatedHeaders to 'skip' to drop such lines.",
    'The names of the columns come again among the rows.',
    { repeatedHeaders: 'skip' },
  );
}

export function repeatedHeaderSkipped(line: number): Warning {
  const reason = 'The names of the columns come again among the rows. They were left out.';
  return skipped(
    'repeated-header',
    line,
    `Line ${line} spells the header again, and was skipped, as is each later one that does.`,
    reason,
  );
}

export const SECOND_TABLE = 'The file has more than one table.';

export function secondTable(line: number, hasSameHeader: boolean): Warning {
  return suspect(
    'second-table',
    line,
    'looks like the start of a second table, and was not skipped. Set table to 1 or 2 to read one of them.',
    SECOND_TABLE,
    { table: 1 },
    hasSameHeader && { repeatedHeaders: 'skip' },
  );
}

export function nextTableSkipped(line: number, table: number): Warning {
  const message = `Line ${line} starts another table, which was left out with all below it. Set table to ${table + 1} to read it.`;
  return skipped('second-table', line, message, `${SECOND_TABLE} Only one was read.`);
}

export function strayNote(line: number): Warning {
  return suspect(
    'note-among-rows',
    line,
    'looks like a note or the name of a section, but has rows under it, and was not skipped. Filter it out, or set comment.',
    'A note stands among the rows.',
  );
}

/** `skipFooter: keeping` keeps the row, and `skipFooter: dropping` leaves it out. */
export function oddLastRow(line: number, keeping: number, dropping: number): Warning {
  return suspect(
    'odd-last-row',
    line,
    `is unlike the rows above it, and was kept as data. Set skipFooter to ${keeping} to confirm that, or to ${dropping} to leave it out.`,
    'One of the last rows is unlike the others. It was read as data.',
    { skipFooter: keeping },
    { skipFooter: dropping },
  );
}

export function footerKept(line: number, count: number): Warning {
  return suspect(
    'totals-row',
    line,
    `looks like a totals row or a note under the table, and was kept as data. Set skipFooter to ${count} to leave the footer out.`,
    'The table ends in totals, a balance or notes. They were read as data.',
    { skipFooter: count },
  );
}

/** `skippedCount` of the footer's `count` records were left out. */
export function footerSkipped(line: number, skippedCount: number, count: number): Warning {
  return skipped(
    'footer',
    line,
    `Line ${line} and what follows it is a footer: skipped ${plural(skippedCount, 'line')} under the table. Set skipFooter to confirm or overrule that.`,
    'The table ends in totals, a balance or notes. They were left out.',
    { skipFooter: count },
  );
}

export function rowsInQuotedCell(line: number, quoteIsUnused: boolean): Warning {
  return suspect(
    'rows-in-quoted-cell',
    line,
    'has a quoted cell that holds what look like whole rows. If its quotes are plain text, set quote to null.',
    'A quotation mark at the start of a cell has joined several rows into one.',
    quoteIsUnused && { quote: null },
  );
}
