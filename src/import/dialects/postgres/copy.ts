// COPY through the driver `pg`, which takes an object that speaks the protocol wherever it takes the text of a query.

import type { Column, TableName } from '../column';
import type { Connection } from '../connection';
import { CopyLines } from './copy-lines';

/** The part of pg's connection that is used here. Its native client has none of it. */
interface Protocol {
  query(text: string): void;
  sendCopyFromChunk?(chunk: Uint8Array): void;
  endCopyFrom(): void;
  stream?: { writableNeedDrain?: boolean; once(event: 'drain', listener: () => void): unknown };
}

class CopyQuery {
  /** pg wraps this to end its timeouts. */
  callback: (error?: unknown) => void = () => {};
  readonly text: string;
  /** The number of rows that were written. */
  readonly written: Promise<number>;
  readonly #data: Uint8Array;
  readonly #onSent: () => void;
  #rowCount = 0;

  constructor(text: string, data: Uint8Array, onSent: () => void) {
    this.text = text;
    this.#data = data;
    this.#onSent = onSent;
    this.written = new Promise((resolve, reject) => {
      this.callback = (error) => (error ? reject(error) : resolve(this.#rowCount));
    });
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

  /** Resolves to whether every line has become a row. Those that have not are still needed. */
  async send(table: TableName, lines: CopyLines, onSent: () => void): Promise<boolean> {
    if ((await this.#copy(table, lines.columns, lines.data, onSent)) < lines.count) return false;
    this.#spent = lines;
    return true;
  }

  /** Only pg asks a value for its own text. Other drivers would send the command, and then wait for ever. */
  async tryOut(table: TableName, columns: readonly Column[]): Promise<void> {
    const { execute, query } = this.#connection;
    if (this.canCopy !== undefined) return;
    await execute('savepoint rowmill_copy');
    try {
      const [{ driver }] = await query('select $1::text as driver', [{ toPostgres: () => 'pg' }]);
      this.canCopy = driver === 'pg' && (await this.#copy(table, columns, Buffer.alloc(0), () => {})) === 0;
    } catch {
      this.canCopy = false;
    } finally {
      await execute('rollback to savepoint rowmill_copy');
      await execute('release savepoint rowmill_copy');
    }
  }

  async #copy(table: TableName, columns: readonly Column[], data: Uint8Array, onSent: () => void): Promise<number> {
    const text = `copy ${table.sql} (${columns.map(({ sql }) => sql).join(', ')}) from stdin`;
    const query = new CopyQuery(text, data, onSent);
    const [count] = await Promise.all([query.written, this.#connection.submit(query)]);
    return count;
  }
}
