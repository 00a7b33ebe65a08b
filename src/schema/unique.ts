import { isDate } from '../core/kinds';
import { ownString } from '../core/own-string';
import type { Failure } from '../plan/columns/column';
import { type Column, Invalid } from '../plan/columns/column';
import type { Surroundings } from './cell-reading';
import type { AnyRow, Declaration } from './declaration';
import { Fingerprints } from './fingerprint';
import { keyShortener } from './short-keys';

/** Stands for a value: equal values have the same key in the same map of lines. Undefined for one that may repeat. */
export type Mark = { lines: Map<unknown, number>; key: unknown } | undefined;

/** A map for each kind of key, so that a date is not taken for a number, nor a fingerprint for a string. */
type Lines = Record<'primitives' | 'dates' | 'fingerprints', Map<unknown, number>>;

/** Remembers the line on which each value of the `unique` columns first stood in a good row. */
export class UniqueValues {
  readonly #columns: readonly Column[];
  readonly #lines: Lines[];
  readonly #surroundings: Surroundings;
  readonly #fingerprints = new Fingerprints();
  readonly #shorten = keyShortener();

  /** Undefined if no column is unique. */
  static of(
    declaration: Declaration,
    columns: readonly Column[],
    surroundings: Surroundings,
  ): UniqueValues | undefined {
    const unique = columns.filter((_, i) => declaration.columns[i][1].unique);
    return unique.length > 0 ? new UniqueValues(unique, surroundings) : undefined;
  }

  private constructor(columns: readonly Column[], surroundings: Surroundings) {
    this.#columns = columns;
    this.#lines = columns.map(() => ({ primitives: new Map(), dates: new Map(), fingerprints: new Map() }));
    this.#surroundings = surroundings;
  }

  /** Take them before the next record is read, and before `derive` can change the row. */
  marksOf(row: AnyRow, line: number): Mark[] {
    return this.#columns.map(({ key, index }, i) => {
      const isEmpty = index < 0 || this.#surroundings.lastEmptyLines.get(index) === line;
      return isEmpty ? undefined : this.#markOf(row[key], this.#lines[i]);
    });
  }

  /** `texts` gives the record's cells. */
  repeatsIn(marks: readonly Mark[], texts: () => readonly string[]): Failure[] {
    return this.#columns.flatMap(({ key, header, index }, i) => {
      const line = marks[i]?.lines.get(marks[i].key);
      if (line === undefined) return [];
      return {
        key,
        header,
        text: texts()[index] ?? '',
        invalid: new Invalid(`must be unique, but line ${line} has it too`).named('not-unique'),
      };
    });
  }

  add(marks: readonly Mark[], line: number): void {
    for (const mark of marks) mark?.lines.set(typeof mark.key === 'string' ? ownString(mark.key) : mark.key, line);
  }

  #markOf(value: unknown, { primitives, dates, fingerprints }: Lines): Mark {
    if (value === null || value === undefined) return undefined;
    if (typeof value === 'string') return { lines: primitives, key: this.#shorten(value) };
    if (isDate(value)) return { lines: dates, key: value.getTime() };
    // V8 hashes a bigint by its lowest 64 bits alone.
    if (typeof value !== 'object' && typeof value !== 'bigint') return { lines: primitives, key: value };
    return { lines: fingerprints, key: this.#shorten(this.#fingerprints.of(value)) };
  }
}
