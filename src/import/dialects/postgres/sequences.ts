import type { Cells, Connection } from '../dialect';

const STATE = `
  select seqincrement::text as step, seqmax::text as last, has_sequence_privilege(seqrelid, 'update') as may_set,
    has_sequence_privilege(seqrelid, 'usage, update') as may_draw, has_sequence_privilege(seqrelid, 'select') as may_read
  from pg_sequence where seqrelid = to_regclass($1)`;

/** A user who may not set a sequence moves it by drawing from it, which takes about a second for so many numbers. */
const MAX_DRAWS = 5_000_000n;

export interface Counter {
  /** That of its column. */
  place: number;
  sequence: string;
}

/** A sequence knows nothing of the ids that rows bring, and would hand them out again. */
export class Sequences {
  readonly #connection: Connection;
  /** For each sequence that may be behind: the highest id that a row has brought. */
  readonly #highest = new Map<string, bigint>();

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  /** No rollback moves a sequence back, so it is moved only once a row is about to draw from it. */
  async keepAhead<Result>(
    counters: readonly Counter[],
    rows: readonly Cells[],
    insert: () => Promise<Result>,
  ): Promise<Result> {
    const drawing = counters.filter(({ place }) => rows.some((cells) => cells[place] === undefined));
    for (const counter of drawing) {
      this.#note(counter, rows);
      await this.#catchUp(counter.sequence);
    }
    const result = await insert();
    for (const counter of counters) this.#note(counter, rows);
    return result;
  }

  async catchUpAll(): Promise<void> {
    for (const sequence of [...this.#highest.keys()]) await this.#catchUp(sequence);
  }

  #note({ place, sequence }: Counter, rows: readonly Cells[]): void {
    let highest = this.#highest.get(sequence);
    for (const cells of rows) {
      const cell = cells[place] as string | number | null | undefined;
      if (cell === undefined || cell === null || !Number.isInteger(Number(cell))) continue;
      const id = BigInt(cell);
      if (highest === undefined || id > highest) highest = id;
    }
    if (highest !== undefined) this.#highest.set(sequence, highest);
  }

  /** Never sets a sequence back. */
  async #catchUp(sequence: string): Promise<void> {
    const highest = this.#highest.get(sequence);
    if (highest === undefined) return;
    this.#highest.delete(sequence);
    const { query } = this.#connection;
    const [{ step, last, may_set: maySet, may_draw: mayDraw, may_read: mayRead }] = await query(STATE, [sequence]);
    if (!mayDraw || highest >= BigInt(last)) return;
    // Drawing a number tells where the sequence stands, at the price of a gap.
    const standing = mayRead
      ? `(last_value - (not is_called)::int * ${step})::text as used from ${sequence}`
      : 'nextval(to_regclass($1))::text as used';
    const [{ used }] = await query(`select ${standing}`, mayRead ? [] : [sequence]);
    const draws = (highest - BigInt(used) + BigInt(step) - 1n) / BigInt(step);
    if (draws <= 0) return;
    if (maySet) {
      // Others may have drawn past it meanwhile.
      const value = `greatest(nextval(to_regclass($1)), ${BigInt(used) + draws * BigInt(step)})`;
      await query(`select setval(to_regclass($1), ${value})`, [sequence]);
    } else if (draws <= MAX_DRAWS)
      await query(`select count(nextval(to_regclass($1))) from generate_series(1, ${draws})`, [sequence]);
  }
}
