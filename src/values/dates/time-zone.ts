import { cached } from '../../core/cache';
import { show, showList } from '../../core/show';
import { invalidOption } from '../../options/option-rules';
import { zonesOfMisleading } from './zone-abbreviations';

export const MINUTE = 60_000;
export const DAY = 86_400_000;

/** No zone has changed its offset twice within this time. */
const PERIOD = 4 * DAY;
const MAX_PERIODS = 50_000;
const LAST_TIME = 8.64e15;

/** A period has one offset, or changes from one to another. */
type Period = number | { changesAt: number; before: number; after: number };

/** Tells by how many milliseconds the clocks of a place are ahead of UTC. */
export class TimeZone {
  readonly name: string;
  readonly #fixed: number | undefined;
  readonly #formatter: Intl.DateTimeFormat | undefined;
  readonly #periodAt = cached(MAX_PERIODS, (index: number) => this.#learn(index));

  static readonly of: (name: string) => TimeZone = cached(32, (name) => new TimeZone(name));

  private constructor(name: string) {
    const meant = zonesOfMisleading(name);
    if (meant) {
      throw invalidOption(
        `The timeZone ${show(name)} is no IANA name, and stands for several zones. Give the one you mean: ${showList(meant)}.`,
      );
    }
    this.name = name;
    const offset = /^(?:Z|UTC|(?:UTC|GMT)?[+-]\d\d?(?::?\d\d)?)$/i.test(name) ? offsetIn(name) : Number.NaN;
    try {
      if (Number.isNaN(offset))
        this.#formatter = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset' });
      else this.#fixed = offset;
    } catch {
      throw invalidOption(
        `The timeZone ${show(name)} is not known. Give a name or an offset, such as 'Europe/Berlin' or '+02:00'.`,
      );
    }
  }

  offsetAt(time: number): number {
    if (this.#fixed !== undefined) return this.#fixed;
    const period = this.#periodAt(Math.floor(time / PERIOD));
    return typeof period === 'number' ? period : time < period.changesAt ? period.before : period.after;
  }

  #learn(index: number): Period {
    let [from, to] = [index * PERIOD, (index + 1) * PERIOD];
    const [before, after] = [this.#ask(from), this.#ask(to)];
    while (before !== after && to - from > 1000) {
      const middle = from + Math.floor((to - from) / 2000) * 1000;
      if (this.#ask(middle) === before) from = middle;
      else to = middle;
    }
    return before === after ? before : { changesAt: to, before, after };
  }

  #ask(time: number): number {
    const text = this.#formatter?.format(Math.max(-LAST_TIME, Math.min(time, LAST_TIME))) ?? '';
    return offsetIn(text.slice(text.indexOf('GMT')));
  }
}

/** The offset that the text ends in, such as +02:00; 0 if it has none, and NaN if no place could have it. */
export function offsetIn(text: string): number {
  const [, sign, hours, minutes = '0', seconds = '0'] = /([+−-])(\d\d?)(?::?(\d\d))?(?::(\d\d))?$/.exec(text) ?? [];
  if (!sign) return 0;
  if (Number(hours) > 23 || Number(minutes) > 59) return Number.NaN;
  return (sign === '+' ? 1 : -1) * ((Number(hours) * 60 + Number(minutes)) * MINUTE + Number(seconds) * 1000);
}
