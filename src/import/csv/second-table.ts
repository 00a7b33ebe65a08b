// In an import, `table` names the database's table, so the reader's advice about stacked tables would do harm.
import type { Explained } from '../../core/fix';

/** The warning or the bad row, with advice that works here if it is about a second table. */
export function withoutTableAdvice<Told extends Explained & { message: string; line?: number }>(told: Told): Told {
  if (told.finding !== 'second-table') return told;
  const { fixes = [], ...rest } = told;
  const others = fixes.filter(({ table }) => table === undefined);
  const advice = 'An import takes one, so save each as a file of its own first, as "rowmill convert --table 1" does.';
  const message = `Line ${told.line} seems to belong to a second table, or to the end of the first. ${advice}`;
  return { ...rest, message, ...(others.length > 0 && { fixes: others }) } as Told;
}
