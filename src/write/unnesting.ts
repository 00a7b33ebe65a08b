// Makes flat rows of nested ones, under keys such as address.city and tags[0].
import { cached } from '../core/cache';
import { CsvError } from '../core/errors';
import { isName, MAX_DEPTH } from '../core/key-path';
import { setKey } from '../core/set-key';
import { show } from '../core/show';
import { isPlainObject } from '../options/option-rules';

type Keyed = Record<string, unknown>;
type Kind = 'a value' | 'an object' | 'an array';

const MAX_CACHED_KEYS = 10_000;

export class Unnester {
  readonly #isStated: boolean;
  /** An object that a stated column names is written whole. */
  readonly #whole: ReadonlySet<string>;
  /** What each place has held, other than null. */
  readonly #kinds = new Map<string, Kind>();
  /** Columns that have had nothing but null, and so may turn out to be objects or arrays. */
  readonly #unsettled = new Set<string>();
  readonly #hasColumnsInside: (key: string) => boolean;
  #record = 0;

  /**
   * What a converter is given for is written whole too. `hasColumnsInside` says whether the file that is appended to
   * has a key only as the start of longer ones, as it has `to` in `to.town`.
   */
  constructor(
    stated: readonly string[] | undefined,
    converted: readonly string[],
    hasColumnsInside: (key: string) => boolean,
  ) {
    this.#hasColumnsInside = cached(MAX_CACHED_KEYS, hasColumnsInside);
    this.#whole = new Set([...(stated ?? []), ...converted]);
    this.#isStated = stated !== undefined;
  }

  flatten(row: Keyed, record: number): Keyed {
    const flat: Keyed = {};
    this.#record = record;
    for (const key of Object.keys(row)) this.#put(flat, key, row[key], 1);
    return flat;
  }

  /** The key of an empty column that this new one is inside of, and whose place it is to take. */
  replacedBy(key: string): string | undefined {
    for (const { index } of key.matchAll(/[.[]/g))
      if (this.#unsettled.delete(key.slice(0, index))) return key.slice(0, index);
    return undefined;
  }

  #put(flat: Keyed, key: string, value: unknown, depth: number): void {
    const known = this.#kinds.get(key);
    if (value === null || value === undefined) {
      if (known === undefined && !this.#isStated && this.#hasColumnsInside(key)) return;
      if (known === undefined) this.#unsettled.add(key);
      if (known === undefined || known === 'a value' || this.#isStated) setKey(flat, key, value);
      return;
    }
    const opens = typeof value === 'object' && !this.#whole.has(key) && typeof (value as Keyed).toJSON !== 'function';
    const kind = opens && Array.isArray(value) ? 'an array' : opens && isPlainObject(value) ? 'an object' : 'a value';
    if (known !== kind) this.#settle(key, kind, known);
    if (kind === 'a value') {
      if (Object.hasOwn(flat, key)) this.#refuse(key, 'two values of the row would go into it');
      setKey(flat, key, value);
    } else if (depth >= MAX_DEPTH) this.#refuse(key, 'it is nested too deeply, or holds itself');
    else if (Array.isArray(value)) {
      // An empty array still needs a column, to be read back.
      for (let i = 0; i < Math.max(value.length, 1); i++) this.#put(flat, `${key}[${i}]`, value[i], depth + 1);
    } else {
      for (const [name, inner] of Object.entries(value)) {
        if (!this.#isStated && !isName(name)) this.#refuse(key, `its key ${show(name)} cannot be part of a path`);
        this.#put(flat, `${key}.${name}`, inner, depth + 1);
      }
    }
  }

  #settle(key: string, kind: Kind, known: Kind | undefined): void {
    if (this.#isStated) return;
    if (known) this.#refuse(key, `it is ${kind} here, but ${known} in an earlier row`);
    if (kind === 'a value') this.#unsettled.delete(key);
    this.#kinds.set(key, kind);
  }

  #refuse(key: string, problem: string): never {
    const record = this.#record;
    const message = `Row ${record}, column ${show(key)}: ${problem}. Name it in columns to write it as JSON.`;
    throw new CsvError('invalid-value', message, { record, key });
  }
}
