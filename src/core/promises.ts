// What becomes of a promise that a user's callback returns. None may be left to reject unseen, which ends a process.
import { CsvError } from './errors';
import { isPromise } from './kinds';

/** For a result that is needed at once. `name` is what the user calls the callback. */
export function refusePromise<Result>(result: Result, name: string): Result {
  if (!isPromise(result)) return result;
  ignore(result);
  throw new CsvError(
    'invalid-option',
    `${name} returned a promise, but its result is needed at once. It cannot be async.`,
  );
}

/** For a promise that is refused in some other way. */
export function ignore(promise: PromiseLike<unknown>): void {
  promise.then(undefined, () => {});
}

/** For a listener that nobody can wait for. Its result is not needed, so it runs on, and only a failure is told. */
export function detached<Value>(listener: (value: Value) => unknown, name: string): (value: Value) => void {
  return (value) => {
    const result = listener(value);
    if (isPromise(result))
      result.then(undefined, (error) => console.error(`rowmill: ${name} failed, and was not awaited:`, error));
  };
}

/** Keeps the promises that listeners return in the midst of synchronous work, until that can pause. */
export class Unawaited {
  #promises: PromiseLike<unknown>[] = [];

  add(result: unknown): void {
    if (!isPromise(result)) return;
    // Asking a lazy promise, such as a query builder, twice would run it twice.
    const promise = Promise.resolve(result);
    ignore(promise);
    this.#promises.push(promise);
  }

  /** Undefined if there is nothing to wait for. */
  take(): Promise<void> | undefined {
    return this.#promises.length === 0 ? undefined : Promise.all(this.#promises.splice(0)).then(() => {});
  }
}
