import { isDate } from '../core/kinds';
import type { Failure } from '../rows/bad-rows';
import { type Column, Invalid } from '../rows/column';
import { ownString } from '../rows/own-string';
import type { AnyRow, Declaration } from './declaration';

/** Remembers the line on which each value of the `unique` columns first stood in a good row. */
export class UniqueValues {
  readonly #columns: { column: Column; lines: Map<unknown, number> }[];

  /** Undefined if no column is unique. */
  static of({ columns: specs }: Declaration, columns: readonly Column[]): UniqueValues | undefined {
    const unique = columns.filter((_, i) => specs[i][1].unique);
    return unique.length > 0 ? new UniqueValues(unique) : undefined;
  }

  private constructor(columns: readonly Column[]) {
    this.#columns = columns.map((column) => ({ column, lines: new Map() }));
  }

  /** `texts` gives the record's cells. */
  repeatsIn(row: AnyRow, texts: () => readonly string[]): Failure[] {
    return this.#columns.flatMap(({ column: { key, header, index }, lines }) => {
      const line = lines.get(markOf(row[key]));
      if (line === undefined) return [];
      return {
        key,
        header,
        text: texts()[index] ?? '',
        invalid: new Invalid(`must be unique, but line ${line} has it too`),
      };
    });
  }

  /** What `add` needs of a row. Take it before `derive` can change the row. */
  marksOf(row: AnyRow): unknown[] {
    return this.#columns.map(({ column }) => markOf(row[column.key]));
  }

  add(marks: readonly unknown[], line: number): void {
    for (const [i, mark] of marks.entries())
      if (mark !== null && mark !== undefined)
        this.#columns[i].lines.set(typeof mark === 'string' ? ownString(mark) : mark, line);
  }
}

/** The same for equal values. */
function markOf(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  return isDate(value)
    ? value.getTime()
    : JSON.stringify(value, (_key, inner) => (typeof inner === 'bigint' ? `${inner}` : inner));
}
