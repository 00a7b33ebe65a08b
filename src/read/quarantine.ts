import { type BadRow, badRowError, CsvError } from '../core/errors';
import type { Report } from '../core/report';
import type { ReadSettings } from '../options/read-settings';

/** Does with a bad row what `onBadRow` and `maxBadRows` say. Where that is to call a function, it yields the row. */
export function* quarantine(
  badRow: BadRow,
  { onBadRow, maxBadRows }: ReadSettings,
  report: Report,
): Generator<BadRow, void, void> {
  report.badRowCount++;
  if (onBadRow === 'throw') throw badRowError(badRow);
  if (onBadRow === 'collect') report.badRows.push(badRow);
  else if (onBadRow !== 'skip') yield badRow;
  if (report.badRowCount > maxBadRows) {
    const { code, message, ...place } = badRow;
    const summary = `There are more bad rows than maxBadRows (${maxBadRows}) allows. The last: ${message}`;
    throw new CsvError('too-many-bad-rows', summary, {
      ...place,
      reason: `The file has too many faulty rows. The last: ${place.reason}`,
      cause: badRowError(badRow),
    });
  }
}
