import { show, showValue } from '../../core/show';
import {
  checkOptions,
  invalidOption,
  isPlainObject,
  objectOf,
  type Rules,
  rule,
  TEXT,
} from '../../options/option-rules';
import { NAMES } from '../engine/saving/identifier';
import { insert } from '../engine/saving/insert';
import { orRefusal, Refusal } from '../engine/session/refusal';
import type { Session } from '../engine/session/session';
import { Stamps, TIMESTAMPS } from '../engine/table/added-values';
import { DbTable, type Entry, type Key } from '../engine/table/db-table';
import { type Conflict, ConflictWriter, ON_CONFLICT } from './conflict';

/** How the rows of one table are inserted. */
export interface InsertOptions {
  /**
   * What to do with a row whose unique key exists already. Default: `'throw'`, which makes it a bad row. `'ignore'`
   * leaves it out, with its children.
   */
  onConflict?: 'throw' | 'ignore' | Conflict;
  /** Fill `created_at` and `updated_at`, or the columns named, where a row lacks them. Default: `false`. */
  timestamps?: boolean | { created?: string; updated?: string };
  /** The keys under which rows hold arrays of rows for other tables. */
  children?: Readonly<Record<string, ChildOptions>>;
}

export interface ChildOptions extends InsertOptions {
  /** Default: the key under which the rows stand. */
  table?: string;
  /** The column, or columns, that get the parent's primary key. */
  foreignKey: string | readonly string[];
}

export const INSERT_RULES: Rules<InsertOptions> = {
  onConflict: ON_CONFLICT,
  timestamps: TIMESTAMPS,
  children: objectOf(rule('{ table, foreignKey }', isPlainObject)),
};
const CHILD_RULES: Rules<ChildOptions> = { ...INSERT_RULES, table: TEXT, foreignKey: NAMES };

/** A row with its children, in a list for each kind. */
export interface Family extends Entry {
  children?: Family[][];
}

interface Child {
  key: string;
  writer: FamilyWriter;
  foreignKey: Key;
}

/** Inserts rows into a table, and then their children into theirs. */
export class FamilyWriter {
  readonly table: DbTable;
  readonly #children: readonly Child[];
  readonly #childKeys: ReadonlySet<string> | undefined;
  readonly #stamps: Stamps;
  readonly #conflicts: ConflictWriter | undefined;

  static async open(session: Session, name: string, options: InsertOptions, now = new Date()): Promise<FamilyWriter> {
    const table = await DbTable.open(session, name);
    const children: Child[] = [];
    for (const [key, given] of Object.entries(options.children ?? {})) {
      const child = checkOptions(given, CHILD_RULES);
      const writer = await FamilyWriter.open(session, child.table ?? key, child, now);
      const foreignKey = writer.table.optionKey(child.foreignKey ?? [], 'foreignKey');
      if (foreignKey.length !== table.requirePrimaryKey('children').length)
        throw invalidOption(
          `The children under ${show(key)} need a foreignKey for each column of their parent's primary key.`,
        );
      children.push({ key, writer, foreignKey });
    }
    return new FamilyWriter(table, options, children, now);
  }

  private constructor(
    table: DbTable,
    { onConflict = 'throw', timestamps }: InsertOptions,
    children: Child[],
    now: Date,
  ) {
    this.table = table;
    this.#children = children;
    this.#childKeys = children.length > 0 ? new Set(children.map(({ key }) => key)) : undefined;
    this.#stamps = new Stamps(table, timestamps, now);
    this.#conflicts = onConflict === 'throw' ? undefined : new ConflictWriter(table, onConflict, this.#stamps);
  }

  /** Throws a Refusal if the row or one of its children cannot be stored. */
  encode(row: unknown): Family {
    if (!isPlainObject(row)) throw new Refusal('invalid-value', `a row must be an object, not ${showValue(row)}`);
    const cells = this.table.encode(row, this.#childKeys);
    this.#stamps.fill(cells);
    const family: Family = { cells, size: this.table.sizeOf(cells) };
    if (this.#childKeys) {
      family.children = this.#children.map(({ key, writer }) =>
        [row[key] ?? []].flat().map((child, i) => writer.#encodeChild(child, `${key}[${i}]`)),
      );
      for (const child of family.children.flat()) family.size += child.size;
    }
    return family;
  }

  #encodeChild(row: unknown, path: string): Family {
    const family = orRefusal(() => this.encode(row));
    if (!(family instanceof Refusal)) return family;
    throw new Refusal(family.code, family.problem, { key: family.key === undefined ? path : `${path}.${family.key}` });
  }

  /** Resolves to the number of rows written to this table. */
  async write(families: readonly Family[], needsIds: boolean): Promise<number> {
    const learnsIds = needsIds || this.#children.length > 0;
    const written = await (this.#conflicts?.write(families, learnsIds) ?? this.#insert(families, learnsIds));

    for (const [kind, { writer, foreignKey }] of this.#children.entries()) {
      const children = families.flatMap(({ action, id = [], children: lists = [] }) => {
        if (action === 'skipped') return [];
        for (const { cells } of lists[kind])
          for (const [i, { place, encode }] of foreignKey.entries()) cells[place] = encode(id[i]);
        return lists[kind];
      });
      await writer.write(children, false);
    }
    return written;
  }

  async #insert(families: readonly Family[], needsIds: boolean): Promise<number> {
    await insert(this.table, families, needsIds);
    if (needsIds && families.some(({ action, id }) => action === 'skipped' || !id))
      throw new Refusal('refused', 'a trigger or a rule of the table dropped the row or moved it, so it has no id');
    return families.filter(({ action }) => action !== 'skipped').length;
  }
}
