import { refusePromise } from '../core/promises';
import { show, showValue } from '../core/show';
import { invalidOption } from '../options/option-rules';
import type { WriteSettings } from '../options/write-settings';
import { unnamedKey } from '../plan/columns/keys';

/** How one of our own schemas turns its rows into flat ones, which are keyed by title. */
export interface WritingHooks {
  flattener(settings: WriteSettings): Flattener;
}

export interface Flattener {
  /** The key of each declared column, by title and in order. */
  keysByTitle: ReadonlyMap<string, string>;
  /** Whether rows may bring further columns. */
  isOpen: boolean;
  flatten(row: unknown, record: number): object[];
  /** By title, where each row is one line and no callback makes a cell: its key, and what `flatten` makes of its value. */
  plainCells?: ReadonlyMap<string, { key: string; change(value: unknown): unknown }>;
}

/** The header of a file that is appended to. */
export interface ExistingHeader {
  titles: readonly string[];
  /** The place of a column with this title that no other key has. Throws `late-key` if there is none. */
  take(title: string, key: string, record: number | undefined): number;
}

/** The columns being written: stated, discovered from the rows, or those of a file that is appended to. */
export class ColumnSet {
  /** Undefined for a column of an existing file that no row has had yet. */
  readonly keys: (string | undefined)[] = [];
  /** Whether `columns` is set, so that other keys are left out. */
  readonly isStated: boolean;
  readonly statedKeys: readonly string[];
  /** The place of each key of `columns`, which is also where an array's cells go. */
  readonly statedPlaces: number[];

  readonly #settings: WriteSettings;
  readonly #existing: ExistingHeader | undefined;
  readonly #flattener: Flattener | undefined;
  readonly #places = new Map<string, number>();

  constructor(settings: WriteSettings, existingHeader: ExistingHeader | undefined, flattener: Flattener | undefined) {
    this.#flattener = flattener;
    const { columns } = settings;
    this.#settings = settings;
    this.#existing = existingHeader;
    if (existingHeader) this.keys = existingHeader.titles.map(() => undefined);
    this.isStated = columns !== undefined;
    this.statedKeys = Array.isArray(columns) ? (columns as string[]) : Object.keys(columns ?? {});
    this.statedPlaces = this.statedKeys.map((key) => this.add(key));
    if (!existingHeader) for (const title of flattener?.keysByTitle.keys() ?? []) this.add(title);
  }

  /** Whether the number of columns is known before any row. */
  get isFixed(): boolean {
    return this.isStated || this.#existing !== undefined || this.#flattener?.isOpen === false;
  }

  get titles(): string[] {
    return this.#existing ? [...this.#existing.titles] : this.keys.map((key) => this.#titleOf(key as string));
  }

  get names(): string[] {
    return this.keys.map((_, place) => this.nameAt(place));
  }

  /** The key by which the user knows a column. */
  nameAt(place: number): string {
    const key = this.keys[place];
    return key === undefined
      ? (this.#existing?.titles[place] ?? unnamedKey(place))
      : (this.#flattener?.keysByTitle.get(key) ?? key);
  }

  placeOf(key: string): number | undefined {
    return this.#places.get(key);
  }

  /** Whether the file that is appended to has no column for this key, but some for paths that start with it. */
  hasColumnsInside(key: string): boolean {
    if (!this.#existing) return false;
    const { titles } = this.#existing;
    const title = this.#titleOf(key);
    return (
      !titles.includes(title) && titles.some((each) => each.startsWith(`${title}.`) || each.startsWith(`${title}[`))
    );
  }

  /** Gives the place of a column that has had no value to another key. False if there is no such column. */
  replace(old: string, key: string): boolean {
    const place = this.#places.get(old);
    if (place === undefined || this.#existing) return false;
    this.#places.delete(old);
    this.#places.set(key, place);
    this.keys[place] = key;
    return true;
  }

  add(key: string, record?: number): number {
    const place = this.#existing?.take(this.#titleOf(key), key, record) ?? this.keys.length;
    this.keys[place] = key;
    this.#places.set(key, place);
    return place;
  }

  #titleOf(key: string): string {
    const { columns, headerConverter } = this.#settings;
    if (columns && !Array.isArray(columns)) return (columns as Readonly<Record<string, string>>)[key];
    const title: unknown = headerConverter ? refusePromise(headerConverter(key), 'headerConverter') : key;
    if (typeof title === 'string') return title;
    throw invalidOption(`headerConverter must return a string, but gave ${showValue(title)} for ${show(key)}.`);
  }
}
