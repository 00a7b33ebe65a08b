import type { ReadOptions } from '../options/read-options';
import { type ReadSettings, readSettings } from '../options/read-settings';
import { dateRulesOf } from '../values/dates/date-rules';

/** Checks all options of `rowmill`, and needs none of the code that guesses for it. */
export function fullSettings(options: ReadOptions | undefined): ReadSettings {
  const settings = readSettings(options);
  // Only so that an unknown format, locale or zone is refused at once.
  dateRulesOf(settings);
  return settings;
}
