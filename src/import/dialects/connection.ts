// What goes to a database and what comes back, alike for every driver.

/** A value that is ready to be bound. */
export type Bound = string | number | bigint | Uint8Array | null;

/** A row's values by the place of their columns; undefined where it has none, which means the default. */
export type Cells = (Bound | undefined)[];

// biome-ignore lint/suspicious/noExplicitAny: each query knows what it selects
export type ResultRow = Record<string, any>;

export interface Answer {
  rows: ResultRow[];
  numAffectedRows?: bigint | undefined;
  insertId?: bigint | undefined;
}

/** The connection on which an import's transaction has begun. */
export interface Connection {
  /** Whether the transaction is the import's own, and not its caller's. */
  isOwn: boolean;
  /** Whether all will be taken back in the end. */
  isDry: boolean;
  execute(text: string, parameters?: readonly unknown[]): Promise<Answer>;
  query(text: string, parameters?: readonly unknown[]): Promise<ResultRow[]>;
  /** Hands the client an object that speaks the protocol itself, as pg takes one. It does not wait for its end. */
  submit(query: object): Promise<void>;
}
