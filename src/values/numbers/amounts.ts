// What people put around a number: a currency, a percent sign, and the marks of a loss.

import { lazyPattern } from '../../core/lazy-pattern';
import { narrow } from '../narrow';

const CURRENCY = String.raw`[A-Z]{0,3}\p{Sc}|[A-Z]{3}|kr\.?|S?Fr\.?|Rs\.?|zł|Kč|Ft|円|元`;
const WITH_CURRENCY = lazyPattern(String.raw`^([+-]?)\s?(?:(${CURRENCY})\s?([^A-Z].*)|(.*?[^A-Z\s])\s?(${CURRENCY}))$`);
const LAKH_GROUPS = /^[1-9]\d?(?:,\d\d)+,\d{3}(?:\.\d+)?$/;

let currencyCodes: Set<string> | undefined;

export interface Amount {
  /** With at most a sign in front. */
  numeral: string;
  /** A currency as it is written, `%`, or nothing. */
  unit: string;
}

function isCurrency(unit: string): boolean {
  if (!/^[A-Z]{3}$/.test(unit)) return true;
  currencyCodes ??= new Set([...Intl.supportedValuesOf('currency'), 'RMB', 'BTC', 'ETH']);
  return currencyCodes.has(unit);
}

/** Undefined for text with two signs. The numeral is not checked. */
export function splitAmount(written: string): Amount | undefined {
  let text = narrow(written).trim().replace('−', '-');
  let signs = '';
  let unit = '';
  const takeSign = (): void => {
    const [, wrapped, trailed, booked, side] = /^\((.+)\)$|^(.*\d)-$|^(.*[^a-z])([dc])r\.?$/i.exec(text) ?? [];
    const inner = wrapped ?? trailed ?? booked;
    if (inner) [text, signs] = [inner.trim(), signs + (/c/i.test(side ?? '') ? '+' : '-')];
  };
  takeSign();
  const [, sign, lead, after, before, trail] = WITH_CURRENCY().exec(text) ?? [];
  if (sign !== undefined && isCurrency(lead ?? trail))
    [text, signs, unit] = [after ?? before, signs + sign, lead ?? trail];
  else if (text.endsWith('%')) [text, unit] = [text.slice(0, -1).trimEnd(), '%'];
  else if (/^-?%/.test(text)) [text, unit] = [text.replace('%', '').trimStart(), '%'];
  takeSign();
  if (/^[+-]/.test(text)) [text, signs] = [text.slice(1), signs + text[0]];
  return signs.length > 1 ? undefined : { numeral: signs + text, unit };
}

/** India groups digits in twos, as in 12,34,567. */
export function withoutLakhGroups(numeral: string): string {
  return LAKH_GROUPS.test(numeral.replace(/^[+-]/, '')) ? numeral.replaceAll(',', '') : numeral;
}

/** Moves the point, since dividing would make 0.11699999999999999 of 11.7. */
export function shiftPoint(value: number, places: number): number {
  const [digits, exponent = '0'] = String(value).split('e');
  return Number.isFinite(value) ? Number(`${digits}e${Number(exponent) + places}`) : value;
}
