// Finds a schema's columns among a file's headers, with the same result in any order of those.

import { looseKey } from '../core/loose-key';
import { ambiguousColumn, missingColumns } from '../plan/columns/keys';
import type { ColumnSpec } from './col';
import { type Declaration, withDescendants } from './declaration';

type Name = string | RegExp;

export interface FileHeader {
  index: number;
  text: string;
  /** The text, and the key that `keyCase` and `keyMap` make of it. */
  spellings: string[];
  /** The key that `keyMap` gives it. A column with that key takes this header before any other. */
  mappedKey?: string | undefined;
}

/** A column, and the headers that it could be read from. */
interface Slot {
  key: string;
  spec: ColumnSpec;
  found: FileHeader[];
}

/** For each declaration, and each of its columns in order: no header or one, or any number for `rest`. */
export type Matches = Map<Declaration, FileHeader[][]>;

function matcher(name: Name): (text: string) => boolean {
  if (typeof name !== 'string') return (text) => text !== '' && name.test(text);
  const loose = looseKey(name);
  return (text) => text === name || (loose !== '' && looseKey(text) === loose);
}

export function namesOf(key: string, { title, from }: ColumnSpec): Name[] {
  return [...(title === undefined ? [] : [title]), ...from, key];
}

/** Tells which columns some cells name, in time that does not grow with the number of columns. */
export class NameIndex {
  /** The numbers of the columns, under each of their names without case and marks, or as it is if that leaves nothing. */
  readonly #byName = new Map<string, number[]>();
  readonly #patterns: [column: number, test: (text: string) => boolean][] = [];

  constructor(columns: Declaration['columns']) {
    columns.forEach(([key, spec], column) => {
      for (const name of spec.each ? [] : namesOf(key, spec)) {
        if (typeof name !== 'string') this.#patterns.push([column, matcher(name)]);
        else if (!this.#byName.get(looseKey(name) || name)?.push(column))
          this.#byName.set(looseKey(name) || name, [column]);
      }
    });
  }

  countIn(cells: readonly string[]): number {
    const named = new Set(cells.flatMap((cell) => this.#byName.get(looseKey(cell) || cell) ?? []));
    for (const [column, test] of this.#patterns) if (cells.some(test)) named.add(column);
    return named.size;
  }
}

/** Throws unless each column has one header at most, and each required one has one. */
export function matchHeaders(root: Declaration, headers: readonly FileHeader[], line: number | undefined): Matches {
  const { matches, slots } = findHeaders(root, headers);
  const textsOf = (some: readonly FileHeader[]): string[] => some.map(({ text }) => text);
  const doubtful = slots.find(({ spec, found }) => !spec.each && found.length > 1);
  if (doubtful) throw ambiguousColumn(doubtful.key, textsOf(doubtful.found), line);
  const missing = slots.filter(({ spec, found }) => spec.required && found.length === 0).map(({ key }) => key);
  if (missing.length > 0) throw missingColumns([...new Set(missing)], textsOf(headers), line);
  return matches;
}

/** Exact names come first, then loose ones, then patterns, each among the headers that the round before has left. */
export function findHeaders(root: Declaration, headers: readonly FileHeader[]): { matches: Matches; slots: Slot[] } {
  const matches: Matches = new Map(withDescendants(root).map((each) => [each, each.columns.map(() => [])]));
  const slots = [...matches].flatMap(([{ columns }, found]) =>
    columns.map(([key, spec], i) => ({ key, spec, found: found[i] })),
  );
  let free = headers;

  function round(finder: () => (name: Name) => readonly FileHeader[] | undefined): void {
    const open = slots.filter(({ spec, found }) => !spec.each && found.length === 0);
    if (open.length === 0) return;
    const find = finder();
    for (const { key, spec, found } of open) {
      const candidates =
        namesOf(key, spec)
          .map(find)
          .find((some) => some?.length) ?? [];
      found.push(...candidates);
    }
    const taken = new Set(open.flatMap(({ found }) => found));
    free = free.filter((header) => !taken.has(header));
  }
  const byText = (normalise: (text: string) => string) => () => {
    const index = new Map<string, FileHeader[]>();
    for (const header of free) {
      for (const text of new Set(header.spellings.map(normalise)))
        if (text !== '' && !index.get(text)?.push(header)) index.set(text, [header]);
    }
    return (name: Name) => (typeof name === 'string' ? index.get(normalise(name)) : undefined);
  };
  if (headers.some(({ mappedKey }) => mappedKey !== undefined))
    round(() => (name) => free.filter(({ mappedKey }) => mappedKey === name));
  round(byText((text) => text));
  round(byText(looseKey));
  round(
    () => (name) =>
      typeof name === 'string' ? undefined : free.filter(({ spellings }) => spellings.some(matcher(name))),
  );

  // Those that name their headers choose before one that takes all.
  for (const { spec, found } of slots
    .filter(({ spec }) => spec.each)
    .sort((a, b) => b.spec.from.length - a.spec.from.length)) {
    const matchers = spec.from.map(matcher);
    const left: FileHeader[] = [];
    for (const header of free)
      (matchers.length === 0 || matchers.some((test) => header.spellings.some(test)) ? found : left).push(header);
    free = left;
  }

  return { matches, slots };
}
