import type { DateOrder } from '../../options/locale';
import type { ReadSettings } from '../../options/read-settings';
import { type Setting, settingOf } from './calendar';
import { DateFormat } from './date-format';
import { orderIn } from './local-names';

/** What is known of dates before any cell is seen. */
export interface DateRules extends Setting {
  format: DateFormat | undefined;
  /** That of the locale, if there is one and its year comes last. */
  localOrder: DateOrder | undefined;
}

/** Throws `invalid-option` for a format, a locale or a zone that is not known. */
export function dateRulesOf(settings: ReadSettings): DateRules {
  const format = settings.dateFormat === undefined ? undefined : new DateFormat(settings.dateFormat, 'dateFormat');
  const setting = settingOf(settings);
  return Object.assign(setting, { format, localOrder: setting.locale && orderIn(setting.locale) });
}
