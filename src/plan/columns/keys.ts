// From header cells to keys, and from the names in options to columns.

import { CsvError, type ErrorDetails } from '../../core/errors';
import { pathOf } from '../../core/key-path';
import { lazyPattern } from '../../core/lazy-pattern';
import { looseKey } from '../../core/loose-key';
import { refusePromise } from '../../core/promises';
import { show, showList, showValue } from '../../core/show';
import type { Warnings } from '../../core/warnings';
import type { ReadSettings } from '../../options/read-settings';

const WORD = lazyPattern(
  String.raw`\p{Lu}[\p{Lu}\p{M}\p{N}]*(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lt}\p{Lo}\p{Lm}\p{M}\p{N}]+`,
  'gu',
);

export function unnamedKey(index: number): string {
  return `column_${index + 1}`;
}

function applyCase(header: string, index: number, keyCase: ReadSettings['keyCase']): string {
  if (typeof keyCase === 'function') {
    const key: unknown = refusePromise(keyCase(header, index), 'keyCase');
    if (typeof key === 'string') return key;
    throw new CsvError(
      'invalid-option',
      `keyCase must return a string, but gave ${showValue(key)} for column ${index + 1}.`,
    );
  }
  if (keyCase === 'keep') return header;
  if (keyCase === 'lower') return header.toLowerCase();
  const words = (header.replace(/['’]/g, '').match(WORD()) ?? []).map((word) => word.toLowerCase());
  if (keyCase === 'snake') return words.join('_');
  return words.map((word, i) => (i === 0 ? word : word.replace(/^./u, (first) => first.toUpperCase()))).join('');
}

function listing(present: readonly string[]): string {
  return present.length > 0 ? `It has ${showList(present)}.` : 'It has no columns.';
}

function details(key: string, line: number | undefined, reason: string): ErrorDetails {
  return line === undefined ? { key, reason } : { key, line, reason };
}

export function missingColumns(missing: readonly string[], present: readonly string[], line?: number): CsvError {
  const message = `The file lacks the required column${missing.length > 1 ? 's' : ''} ${showList(missing)}. ${listing(present)}`;
  return new CsvError('missing-column', message, details(missing[0], line, message));
}

export function ambiguousColumn(name: string, found: readonly string[], line?: number): CsvError {
  const message = `${show(name)} could mean any of the columns ${showList(found)}. Name one of them exactly.`;
  return new CsvError(
    'ambiguous-column',
    message,
    details(name, line, `More than one column could be ${show(name)}: ${showList(found)}.`),
  );
}

/** The key of each column of the file. Options find their columns here, and may respell the keys as they do. */
export class ColumnKeys {
  /** Undefined for a column that `keyMap` drops. */
  readonly keys: (string | undefined)[];
  /** For a column whose key had to be invented, the name that was repeated or empty. */
  readonly plainNames = new Map<number, string>();
  readonly #settings: ReadSettings;
  readonly #warnings: Warnings;
  readonly #line: number | undefined;
  readonly #exact = new Map<string, number>();
  #loose: Map<string, number[]> | undefined;
  /** Columns whose spelling an option already relies on. */
  readonly #pinned = new Set<number>();

  /** `names` are the header's cells, or the keys given in its place. */
  constructor(names: readonly string[], line: number | undefined, settings: ReadSettings, warnings: Warnings) {
    this.#settings = settings;
    this.#warnings = warnings;
    this.#line = line;
    const keyCase = Array.isArray(settings.header) ? 'keep' : settings.keyCase;
    // The marks of a path are no part of its words.
    const keepsPaths = settings.nested && typeof keyCase === 'string';
    this.keys = names.map((name, index) => {
      if (keepsPaths && pathOf(name, Infinity).length > 1)
        return name.replace(/[^.[\]]+/g, (step) => applyCase(step, index, keyCase) || step);
      return name === '' ? '' : applyCase(name, index, keyCase);
    });
    this.#makeUnique([]);
    if (settings.keyMap) this.#applyKeyMap(settings.keyMap);
  }

  /** The column that an option's name stands for, which takes the name as its key unless another option has. */
  find(name: string): number | undefined {
    const index = this.#exact.get(name) ?? this.#findLoosely(name);
    if (index !== undefined && !this.#pinned.has(index)) {
      this.#pinned.add(index);
      this.#exact.set(name, index);
      this.keys[index] = name;
    }
    return index;
  }

  /** Like `find`, with a warning where there is no such column. */
  findOrWarn(name: string, option: string): number | undefined {
    const index = this.find(name);
    if (index === undefined && this.keys.length > 0) {
      const message = `${option} names the column ${show(name)}, which the file lacks. ${listing(this.#present())}`;
      this.#warnings.add({
        code: 'unknown-column',
        message,
        key: name,
        reason: `The file has no column ${show(name)}.`,
      });
    }
    return index;
  }

  /** Keeps names that match exactly from being respelt by other options. */
  pinExact(names: readonly string[]): void {
    for (const name of names) if (this.#exact.has(name)) this.find(name);
  }

  require(names: readonly string[]): void {
    const missing = names.filter((name) => this.find(name) === undefined);
    if (missing.length > 0) throw missingColumns(missing, this.#present(), this.#line);
  }

  /** The key for a cell past the header. */
  extraKey(index: number): string {
    let key = unnamedKey(index);
    for (let suffix = 2; this.#exact.has(key) || key === this.#settings.lineKey; suffix++)
      key = `${unnamedKey(index)}_${suffix}`;
    return key;
  }

  #present(): string[] {
    return this.keys.filter((key) => key !== undefined);
  }

  #findLoosely(name: string): number | undefined {
    if (!this.#loose) {
      const loose = new Map<string, number[]>();
      this.keys.forEach((key, index) => {
        const bare = looseKey(key ?? '');
        if (bare !== '' && !loose.get(bare)?.push(index)) loose.set(bare, [index]);
      });
      this.#loose = loose;
    }
    const matches = this.#loose.get(looseKey(name)) ?? [];
    if (matches.length < 2) return matches[0];
    throw ambiguousColumn(
      name,
      matches.map((index) => this.keys[index] as string),
      this.#line,
    );
  }

  #applyKeyMap(keyMap: Readonly<Record<string, string | null>>): void {
    this.pinExact(Object.keys(keyMap));
    const moves = Object.entries(keyMap).map(([from, to]) => ({ index: this.findOrWarn(from, 'keyMap'), to }));
    const mapped: number[] = [];
    for (const { index, to } of moves) {
      if (index === undefined) continue;
      this.keys[index] = to ?? undefined;
      mapped.push(index);
    }
    this.#pinned.clear();
    this.#makeUnique(mapped);
  }

  /** Real keys are claimed first, those in `favoured` before all, so that an invented key never takes one. */
  #makeUnique(favoured: readonly number[]): void {
    const { keys } = this;
    const taken = this.#exact;
    taken.clear();
    this.#loose = undefined;
    for (const index of [...favoured, ...keys.keys()]) {
      const key = keys[index];
      if (key && !taken.has(key)) taken.set(key, index);
    }
    const nextSuffix = new Map<string, number>();
    keys.forEach((key, index) => {
      if (key === undefined || taken.get(key) === index) return;
      if (key !== '' && this.#settings.duplicateKeys === 'throw') {
        const message = `The key ${show(key)} stands for more than one column. Set duplicateKeys to 'rename' to keep them all.`;
        throw new CsvError('duplicate-key', message, {
          ...details(key, this.#line, `More than one column is called ${show(key)}.`),
          fixes: [{ duplicateKeys: 'rename' }],
        });
      }
      const stem = key || unnamedKey(index);
      let unique = stem;
      let suffix = nextSuffix.get(stem) ?? 2;
      while (taken.has(unique)) unique = `${stem}_${suffix++}`;
      nextSuffix.set(stem, suffix);
      taken.set(unique, index);
      keys[index] = unique;
      this.plainNames.set(index, key);
    });
  }
}
