import { nextTask } from '#platform';

/** Under a frame of a screen, and long enough for the turns to cost nothing. */
const SLICE_MS = 10;

/**
 * Lets long async work give way to the event loop. Awaiting a source that has its data at hand does not: timers,
 * requests and the painting of a page would all wait for the end.
 */
export class Pacer {
  #since = performance.now();

  /** A promise to wait for, if the work has gone on for long enough. */
  turn(): Promise<void> | undefined {
    if (performance.now() - this.#since < SLICE_MS) return undefined;
    return nextTask().then(() => {
      this.#since = performance.now();
    });
  }
}
