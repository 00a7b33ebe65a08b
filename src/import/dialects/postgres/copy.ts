// COPY through the driver `pg`, which takes an object that speaks the protocol wherever it takes the text of a query.

import type { Column, TableName } from '../column';
import type { Cells, Connection } from '../connection';
import type { Load } from '../dialect';
import { CopyLines } from './copy-lines';

/** Fewer rows do not repay finding out whether the driver can copy. */
const LEAST_ROWS_TO_ASK = 50;

/** The part of pg's connection that is used here. Its native client has none of it. */
interface Protocol {
  query(text: string): void;
  sendCopyFromChunk?(chunk: Uint8Array): void;
  endCopyFrom(): void;
  stream?: { writableNeedDrain?: boolean; once(event: 'drain', listener: () => void): unknown };
}

/** A String, so that whoever logs or traces queries can treat it as their text. pg returns it, and it is awaited. */
class CopyQuery extends String {
  /** pg wraps this to end its timeouts. */
  callback: (error?: unknown) => void = () => {};
  readonly text = this.toString();
  readonly #data: Uint8Array;
  readonly #onSent: () => void;
  readonly #answer: Promise<object>;
  #rowCount = 0;

  constructor(text: string, data: Uint8Array, onSent: () => void) {
    super(text);
    this.#data = data;
    this.#onSent = onSent;
    this.#answer = new Promise((resolve, reject) => {
      // Kysely hands on the count for the commands that it knows.
      this.callback = (error) => (error ? reject(error) : resolve({ command: 'INSERT', rowCount: this.#rowCount }));
    });
  }

  // biome-ignore lint/suspicious/noThenProperty: it stands in for the promise that pg would return
  then(resolve: (answer: object) => unknown, reject: (error: unknown) => unknown): Promise<unknown> {
    return this.#answer.then(resolve, reject);
  }

  submit(protocol: Protocol): void {
    if (protocol.sendCopyFromChunk) protocol.query(this.text);
    else this.callback(new Error('This client cannot copy.'));
  }

  /** The native client takes its next query after this event, and only while the last one has ended. */
  readonly state = 'end';
  once(_event: string, listener: () => void): void {
    listener();
  }

  handleCopyInResponse(protocol: Protocol): void {
    protocol.sendCopyFromChunk?.(this.#data);
    protocol.endCopyFrom();
    // What the socket has not taken yet would stay here for as long as other work goes on.
    if (protocol.stream?.writableNeedDrain) protocol.stream.once('drain', this.#onSent);
    else this.#onSent();
  }

  handleCommandComplete({ text }: { text: string }): void {
    this.#rowCount = Number(text.split(' ')[1]);
  }

  handleReadyForQuery(): void {
    this.callback();
  }

  handleError(error: unknown): void {
    this.callback(error);
  }
}

function commandFor(table: TableName, columns: readonly Column[]): string {
  return `copy ${table.sql} (${columns.map(({ sql }) => sql).join(', ')}) from stdin`;
}

export class Copier {
  /** Undefined until it has been tried. */
  canCopy: boolean | undefined;
  readonly #connection: Connection;
  /** Lines that nobody needs any more. Fresh memory for each batch would cost as much as writing them. */
  #spent: CopyLines | undefined;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  newLines(columns: readonly Column[]): CopyLines {
    const lines = new CopyLines(columns, this.#spent);
    this.#spent = undefined;
    return lines;
  }

  async load(
    table: TableName,
    columns: readonly Column[],
    rows: readonly Cells[],
    onSent: () => void,
  ): Promise<Load | undefined> {
    if (rows.length >= LEAST_ROWS_TO_ASK) this.canCopy ??= await this.#tryOut(commandFor(table, columns));
    if (!this.canCopy) return undefined;
    const lines = this.newLines(columns);
    const load = rows.every((cells) => lines.add(cells)) ? await this.send(table, lines, onSent) : undefined;
    this.#spent = lines;
    return load;
  }

  async send(table: TableName, lines: CopyLines, onSent: () => void): Promise<Load> {
    try {
      const count = await this.#copy(commandFor(table, lines.columns), lines.data, onSent);
      if (count === lines.count) this.#spent = lines;
      return { count };
    } catch (error) {
      // The last line of the context is such as: COPY stock, line 7, column qty: "x"
      const context = String((error as { where?: string })?.where);
      const start = `COPY ${table.name}, line `;
      const at = context.startsWith(start) ? 0 : context.indexOf(`\n${start}`) + 1 || -1;
      return { error, place: at < 0 ? undefined : Number.parseInt(context.slice(at + start.length), 10) - 1 };
    }
  }

  async #copy(text: string, data: Uint8Array, onSent: () => void): Promise<number> {
    const query = new CopyQuery(text, data, onSent) as unknown as string;
    return Number((await this.#connection.execute(query)).numAffectedRows);
  }

  /** Only pg asks a value for its own text. Other drivers would send the command, and then wait for ever. */
  async #tryOut(text: string): Promise<boolean> {
    const { execute, query } = this.#connection;
    await execute('savepoint rowmill_copy');
    try {
      const [{ driver }] = await query('select $1::text as driver', [{ toPostgres: () => 'pg' }]);
      return driver === 'pg' && (await this.#copy(text, Buffer.alloc(0), () => {})) === 0;
    } catch {
      return false;
    } finally {
      await execute('rollback to savepoint rowmill_copy');
      await execute('release savepoint rowmill_copy');
    }
  }
}
