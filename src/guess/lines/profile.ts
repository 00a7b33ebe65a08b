import { bodyRowsUnder, JUDGED_COLUMNS, withoutOddEnds } from './body-rows';
import { ColumnProfile } from './column-profile';
import type { Line } from './line';

/** What the rows of a table's body have in common. A column is learnt when it is first asked for. */
export class Profile {
  readonly rows: readonly Line[];
  /** The number of columns that are judged. */
  readonly width: number;
  readonly #columns: ColumnProfile[] = [];

  /** `rows` should be those of the body, but may still have lines at either end that are not. */
  constructor(rows: readonly Line[]) {
    this.rows = withoutOddEnds(rows);
    this.width = Math.min(
      JUDGED_COLUMNS,
      this.rows.reduce((most, { width }) => Math.max(most, width), 0),
    );
  }

  /** The profile of the lines under this one, which is -1 for all of them. */
  static under(lines: readonly Line[], index: number): Profile {
    return new Profile(bodyRowsUnder(lines, index));
  }

  /** Where a blank line follows each row, blank lines mean nothing. */
  get isDoubleSpaced(): boolean {
    return this.rows.length > 1 && this.rows.filter(({ followsBlank }) => followsBlank).length > this.rows.length / 2;
  }

  /** A line must not be judged by a profile that it is part of. */
  without({ number }: Line): Profile {
    const isAmongRows = number <= (this.rows.at(-1)?.number ?? 0) && this.rows.some((row) => row.number === number);
    return isAmongRows ? new Profile(this.rows.filter((row) => row.number !== number)) : this;
  }

  column(index: number): ColumnProfile {
    this.#columns[index] ??= new ColumnProfile(this.rows, index);
    return this.#columns[index];
  }

  /** The number of columns that the test accepts. */
  count(test: (column: ColumnProfile) => boolean): number {
    let count = 0;
    for (let index = 0; index < this.width; index++) if (test(this.column(index))) count++;
    return count;
  }

  /** Whether a column of values has text in this line, as where cells have shifted. */
  hasTextForValue(line: Line): boolean {
    for (let index = 0; index < Math.min(line.width, this.width); index++) {
      const column = this.column(index);
      if (column.holdsValues && line.kindAt(index) === 'text' && !column.has(line.textAt(index))) return true;
    }
    return false;
  }
}
