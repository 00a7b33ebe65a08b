import { plural, show } from '../../../core/show';
import { type Warning, Warnings } from '../../../core/warnings';
import type { Cells } from '../../dialects/connection';

/** What the database does to a value. `does` goes on from "the database", and holds nothing of the value. */
export interface Loss {
  finding: 'leading-zeros' | 'rounded' | 'time-dropped' | 'date-order';
  does: string;
  advice: string;
}

/** What one column does to a row's value. */
export interface Change {
  table: string;
  key: string;
  loss: Loss;
}

/** Counts the saved values that the database has not kept as they were. */
export class ValueChanges {
  /** Made with the first, so that an import without any pays nothing for its rows. */
  #byRow: WeakMap<Cells, Change[]> | undefined;
  readonly #byColumn = new Map<string, Change & { count: number; first: number }>();

  /** For a row that may yet be refused or skipped. */
  foresee(cells: Cells, change: Change): void {
    this.#byRow ??= new WeakMap();
    this.#byRow.set(cells, [...(this.#byRow.get(cells) ?? []), change]);
  }

  areForeseenFor(cells: Cells): boolean {
    return this.#byRow?.has(cells) ?? false;
  }

  /** For a row that has been saved. `place` is its line, or its number. */
  count(cells: Cells, place: number): void {
    for (const change of this.#byRow?.get(cells) ?? []) {
      const column = JSON.stringify([change.table, change.key]);
      const counted = this.#byColumn.get(column) ?? { ...change, count: 0, first: place };
      counted.count++;
      this.#byColumn.set(column, counted);
    }
  }

  /** Gives one warning for each column. Without a listener they are printed. */
  async report(places: 'Line' | 'Row', onWarning: ((warning: Warning) => unknown) | undefined): Promise<void> {
    for (const { table, key, loss, count, first } of this.#byColumn.values()) {
      const reason = `In column ${show(key)} of ${show(table)}, the database ${loss.does}. That applies to ${plural(count, 'value')}.`;
      const message = `${places} ${first}: ${reason[0].toLowerCase()}${reason.slice(1)} ${loss.advice}`;
      await tell(onWarning, {
        code: 'value-changed',
        finding: loss.finding,
        message,
        reason,
        key,
        count,
        ...(places === 'Line' && { line: first }),
      });
    }
  }
}

/** For a warning that is given only once anyway. */
export async function tell(onWarning: ((warning: Warning) => unknown) | undefined, warning: Warning): Promise<void> {
  if (onWarning) await onWarning(warning);
  else new Warnings(undefined).add(warning);
}
