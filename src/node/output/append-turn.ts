import { stat } from 'node:fs/promises';
import { CsvError } from '../../core/errors';
import { show } from '../../core/show';
import type { Destination } from './destination';

const lastTurns = new Map<string, Promise<unknown>>();

/**
 * Appends once this process's earlier appends to the file are done, if it is still the file whose header the rows were
 * made for. `append` learns whether it has grown meanwhile.
 */
export async function inAppendTurn<Result>(
  { path, stats }: Destination,
  append: (hasGrown: boolean) => Promise<Result>,
): Promise<Result> {
  const turn = Promise.allSettled([lastTurns.get(path)]).then(async () => {
    const now = await stat(path).catch(() => undefined);
    const [before, size] = [stats?.size ?? 0, now?.size ?? 0];
    const isSame = before === 0 ? size === 0 : now?.ino === stats?.ino && size >= before;
    if (isSame) return append(size > before);
    throw new CsvError(
      'file-changed',
      `${show(path)} was made, emptied or replaced while rows were being appended to it. Append them again.`,
    );
  });
  lastTurns.set(path, turn);
  try {
    return await turn;
  } finally {
    if (lastTurns.get(path) === turn) lastTurns.delete(path);
  }
}
