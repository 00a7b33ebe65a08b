// Rows are built synchronously, so an async callback is waited for by building its row twice. The first time it fails
// the row with `Pending`. The second time each callback gives what it gave before, without being called again.
import { isPromise } from '../../core/kinds';
import { invalidOption } from '../../options/option-rules';
import type { Failure } from './column';
import { Invalid, isInvalid } from './column';

export class Pending extends Invalid {
  /** Never rejects. */
  readonly settled: Promise<void>;

  constructor(settled: Promise<void>) {
    super('is not known yet');
    this.settled = settled;
  }
}

/** Not by `instanceof`, since a schema may come from the other of the ESM and CommonJS builds. */
export function isPending(value: unknown): value is Pending {
  return isInvalid(value) && 'settled' in value;
}

/** What to wait for before these failures are final, if any of them is pending. */
export function pendingAmong(failures: readonly Failure[]): Promise<void> | undefined {
  const waits = failures.flatMap(({ invalid }) => (isPending(invalid) ? invalid.settled : []));
  return waits.length === 0 ? undefined : Promise.all(waits).then(() => {});
}

/** For a caller that cannot build a row twice. */
export function refusePending(failures: readonly Failure[], where: string): void {
  if (pendingAmong(failures))
    throw invalidOption(`A callback returned a promise, but those of ${where} cannot be async.`);
}

/** `turn` stands for the row, and differs from that of the row before. */
export type Awaiting<First, Second> = (turn: unknown, first: First, second: Second) => unknown;

/** Calls the callback once in a turn. Asked again, it returns or throws what that, or its promise, did. */
export function awaiting<First, Second = void>(
  callback: (first: First, second: Second) => unknown,
): Awaiting<First, Second> {
  let lastTurn: unknown;
  let outcome: unknown;
  let hasFailed = false;
  const succeed = (value: unknown): void => {
    outcome = value;
  };
  const fail = (error: unknown): void => {
    outcome = error;
    hasFailed = true;
  };
  return (turn, first, second) => {
    if (turn !== lastTurn) {
      lastTurn = turn;
      hasFailed = false;
      try {
        outcome = callback(first, second);
        if (isPromise(outcome)) outcome = new Pending(Promise.resolve(outcome).then(succeed, fail));
      } catch (error) {
        fail(error);
      }
    }
    if (hasFailed) throw outcome;
    return outcome;
  };
}
