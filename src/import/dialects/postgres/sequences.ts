import { integerIn } from '../common';
import type { Cells, Connection } from '../connection';

const TRAITS = `
  select seqincrement::text as step, seqmax::text as last, has_sequence_privilege(seqrelid, 'update') as may_set,
    has_sequence_privilege(seqrelid, 'usage, update') as may_draw, has_sequence_privilege(seqrelid, 'select') as may_read
  from pg_sequence where seqrelid = to_regclass($1) and seqincrement > 0 and not seqcycle`;

/** A policy may let a user insert rows that it then hides. */
const SEES_ALL_ROWS = `select has_table_privilege($1::text, 'select') and not row_security_active($1::text) as sees_all`;

/** A user who may not set a sequence moves it by drawing from it, which takes time. */
const MAX_DRAWS = 5_000_000n;

/** A column that draws from a sequence. Its names are quoted. */
export interface Counter {
  place: number;
  table: string;
  column: string;
  sequence: string;
}

/** How far a sequence is behind the ids that are stored. */
interface Lag {
  draws: bigint;
  step: bigint;
  /** Where it would stand after those draws. */
  target: bigint;
  /** The highest that it can give. */
  last: bigint;
  maySet: boolean;
}

/**
 * A sequence knows nothing of the ids that rows bring, and would hand them out again. No rollback moves it back, so it is
 * moved only at the end of an import that is kept. Until then, rows without an id are numbered from where it will stand.
 */
export class Sequences {
  readonly #connection: Connection;
  /** For each counter that may be behind: the highest id that a row has brought. */
  readonly #highest = new Map<Counter, bigint>();

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  async keepAhead<Result>(
    counters: readonly Counter[],
    given: readonly Cells[],
    insert: (rows: readonly Cells[]) => Promise<Result>,
  ): Promise<Result> {
    let rows = given;
    for (const counter of counters) {
      const { place } = counter;
      const draws = this.mayBeBehind(counter) && rows.some((cells) => cells[place] === undefined);
      const lag = draws && (await this.#lagOf(counter));
      if (!lag) continue;
      let count = 0n;
      rows = rows.map((cells) => {
        if (cells[place] === undefined) return cells.with(place, String(lag.target + ++count * lag.step));
        // The ids of the rows in front count as those that are stored do.
        const id = integerIn(cells[place]) ?? lag.last;
        const passed = (id - lag.target) / lag.step;
        if (id < lag.last && passed > count) count = passed;
        return cells;
      });
    }
    const result = await insert(rows);
    for (const counter of counters) this.note(counter, rows);
    return result;
  }

  /** Never sets a sequence back. */
  async catchUp(): Promise<void> {
    const { query } = this.#connection;
    for (const counter of [...this.#highest.keys()]) {
      const lag = await this.#lagOf(counter);
      const next = 'nextval(to_regclass($1))';
      // Others may have drawn past the target meanwhile.
      if (lag?.maySet)
        await query(`select setval(to_regclass($1), greatest(${next}, ${lag.target}))`, [counter.sequence]);
      else if (lag && lag.draws <= MAX_DRAWS)
        await query(`select count(${next}) from generate_series(1, ${lag.draws})`, [counter.sequence]);
    }
  }

  mayBeBehind(counter: Counter): boolean {
    return this.#highest.has(counter);
  }

  /** For rows that have been inserted. */
  note(counter: Counter, rows: readonly Cells[]): void {
    let highest = this.#highest.get(counter);
    for (const cells of rows) {
      const id = integerIn(cells[counter.place]);
      if (id !== undefined && (highest === undefined || id > highest)) highest = id;
    }
    if (highest !== undefined) this.#highest.set(counter, highest);
  }

  /** Undefined if there is nothing to do, or nothing that this user can. */
  async #lagOf(counter: Counter): Promise<Lag | undefined> {
    const { table, column, sequence } = counter;
    const { query } = this.#connection;
    const brought = this.#highest.get(counter);
    this.#highest.delete(counter);
    const [traits] = await query(TRAITS, [sequence]);
    if (!traits?.may_draw) return undefined;
    // The row with the highest id may have been taken back, or have updated another.
    const [{ sees_all: seesAll }] = await query(SEES_ALL_ROWS, [table]);
    const stored = `select max(${column})::text as id from ${table} where ${column} <= ${brought}`;
    const [{ id }] = seesAll ? await query(stored) : [{ id: brought }];
    if (id === null || BigInt(id) >= BigInt(traits.last)) return undefined;

    const step = BigInt(traits.step);
    // Drawing a number tells where the sequence stands, at the price of a gap.
    const [standing] = traits.may_read
      ? await query(`select (last_value - (not is_called)::int * ${step})::text as used from ${sequence}`)
      : await query('select nextval(to_regclass($1))::text as used', [sequence]);
    const draws = (BigInt(id) - BigInt(standing.used) + step - 1n) / step;
    if (draws <= 0) return undefined;
    this.#highest.set(counter, BigInt(id));
    return {
      draws,
      step,
      target: BigInt(standing.used) + draws * step,
      last: BigInt(traits.last),
      maySet: traits.may_set,
    };
  }
}
