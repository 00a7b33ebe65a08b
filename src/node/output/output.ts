import type { RowWriter } from '../../write/row-writer';

/** Where a writer's bytes go. Calls do not overlap. */
export interface Output {
  readonly writer: RowWriter;
  /** How many bytes are worth a `flush`. */
  readonly chunkSize: number;
  /** Whether someone may be waiting for each row, so that a pause of the source calls for a `flush`. */
  readonly isLive: boolean;
  /** Takes what the writer holds, at once, and resolves when there is room for more. */
  flush(): Promise<void>;
  /** After the last flush. Resolves to the number of bytes written. */
  commit(signal: AbortSignal | undefined): Promise<number>;
  /** Never rejects. */
  discard(reason: unknown): Promise<void>;
}
