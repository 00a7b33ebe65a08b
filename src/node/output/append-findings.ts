// Words what the trial of an append has found.
import { CsvError } from '../../core/errors';
import type { Report } from '../../core/report';
import { show, showValue } from '../../core/show';
import type { Warning } from '../../core/warnings';
import type { ExistingFile } from './existing-file';

function refusal(reason: string, remedy: string, line?: number): CsvError {
  const message = `Nothing was appended. ${line ? `Line ${line}: ` : ''}${reason} ${remedy}`;
  return new CsvError('invalid-input', message, { reason, ...(line && { line }) });
}

/** The reports are the reader's, on the file as it is and as it would be. There is none if that read fails. */
export function appendRefusal(existing: ExistingFile, before: Report, after: Report | undefined): CsvError {
  if (before.footer.length > 0) {
    const reason = `The table ends in the note ${show(before.footer[0])}, which would be a bad row if rows followed it.`;
    return refusal(reason, 'Remove the footer.', existing.excerpt.isWhole ? before.starts.footer : undefined);
  }
  if (existing.header && before.keys.length > existing.header.length) {
    const reason = 'The header has fewer cells than the rows, as above row names, so the new rows would be too short.';
    return refusal(reason, 'Give every column a name in the header.', before.starts.header);
  }
  if (before.mergeDelimiters) {
    return refusal(
      'The columns are lined up by runs of spaces, where an empty cell is lost and unlike rows break the layout.',
      "Give empty cells a text such as 'NA' with nullValue and emptyValue, or write all rows anew without append.",
    );
  }
  const guess = (['delimiter', 'quote', 'escape'] as const).find((name) => after && before[name] !== after[name]);
  if (guess) {
    const reason = `With the new rows, the file's ${guess} would be taken for ${showValue(after?.[guess])}.`;
    return refusal(reason, `Set ${guess} to ${showValue(existing.settings[guess])}, both to append and to read.`);
  }
  const reason = 'With the new rows, the file would not read back as it was written.';
  return refusal(reason, 'Write the new rows to a file of their own.');
}

export function damagedFileWarning(): Warning {
  const reason = 'The file has faulty rows, below which the new ones do not read back as they were written.';
  return {
    code: 'suspect-row',
    finding: 'appended-below-bad-rows',
    message: `${reason} Mend those, or write the new rows to a file of their own.`,
    reason,
  };
}

/** For lines that are read as rows with no options, and so do not stand in the way, but that some options leave out. */
export function belowTableWarning({ excerpt }: ExistingFile, { starts }: Report): Warning | undefined {
  if (!starts.nextTable && !starts.footer) return undefined;
  const line = excerpt.isWhole ? (starts.nextTable ?? starts.footer) : undefined;
  const [what, effect] = starts.nextTable
    ? ['another table', 'A read with table: 1 does not get to them.']
    : ['totals or notes', 'skipFooter no longer leaves those out.'];
  return {
    code: 'suspect-row',
    finding: starts.nextTable ? 'appended-below-table' : 'appended-below-footer',
    message: `${line ? `Line ${line}: the` : 'The'} new rows go below what looks like ${what}. ${effect} If the lines are no rows, remove them.`,
    reason: `Rows were added below what looks like ${what}.`,
    ...(line && { line }),
  };
}
