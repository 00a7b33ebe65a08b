import { Abortable } from '../core/abortable';
import { Cursor } from '../core/cursor';
import { Pacer } from '../core/pacer';

/** Looking at the clock costs as much as writing a short row. */
const ROWS_PER_LOOK = 256;

/** Hands each row to `add`, which returns a promise only when it has work to wait for. */
export type EachRow = (
  signal: AbortSignal | undefined,
  add: (row: unknown, record: number) => Promise<void> | undefined,
) => Promise<void>;

/** Lets `work` go through the rows, and closes their source however it ends, also before the first. */
export async function consuming<Result>(
  rows: Iterable<unknown> | AsyncIterable<unknown>,
  work: (each: EachRow) => Promise<Result>,
): Promise<Result> {
  const cursor = new Cursor(rows);
  const each: EachRow = async (signal, add) => {
    const abortable = new Abortable(signal, () => {});
    const pacer = new Pacer();
    try {
      for (let record = 1; ; record++) {
        const step = cursor.isAsync ? await abortable.race(() => cursor.next()) : cursor.nextSync();
        if (step.done) return;
        const adding = add(step.value, record) ?? (record % ROWS_PER_LOOK === 0 ? pacer.turn() : undefined);
        if (adding) await adding;
      }
    } finally {
      abortable.release();
    }
  };
  try {
    return await work(each);
  } finally {
    await cursor.close().catch(() => {});
  }
}
