// Shares a file among threads. The calling thread reads on from the start, and a worker with nothing to do takes the
// far end of what that one still has ahead. So neither a late start nor a slow core keeps the others waiting.

import type { Worker } from 'node:worker_threads';
import { messageOf } from '../../core/errors';
import type { ReadOptions } from '../../options/read-options';
import { FileReader } from '../files/file-reader';
import { type ColumnJob, runTask, type TaskResult } from './column-task';
import { WorkerFailure, workerStarter } from './start-worker';
import type { CutFinder } from './stretches';

/** A thread takes longer to start than this takes to read. */
export const MIN_STRETCH = 2 ** 20;
/** A worker takes this much of an even share: if it is early it can come back, but if it is late nobody can help. */
const SHARE = 0.8;
/** No stretch is less than this much of an even share of the whole, so that the pieces stay few. */
const LEAST_SHARE = 1 / 32;

export interface Division {
  /** The first record's offset and line, and the file's size. */
  start: number;
  line: number;
  size: number;
  threads: number;
  /** Where each worker's first stretch starts, in order. */
  cuts: number[];
  findCut: CutFinder;
}

export async function divide(whole: Omit<Division, 'cuts'>): Promise<Division> {
  const { start, size, threads, findCut } = whole;
  const share = Math.floor((SHARE * (size - start)) / threads);
  const cuts: number[] = [];
  for (let left = threads - 1; left > 0; left--) {
    const cut = await findCut(size - left * share);
    if (cut !== undefined) cuts.push(cut);
  }
  return { ...whole, cuts };
}

export class ColumnCrew {
  readonly #division: Division;
  readonly #ownReader: FileReader;
  readonly #workers: Worker[] = [];
  /** In the file's order, since each new stretch lies in front of the others. */
  readonly #handedOut: Promise<TaskResult>[] = [];
  #isDismissed = false;

  constructor(path: string, division: Division) {
    this.#division = division;
    this.#ownReader = new FileReader(path);
  }

  /**
   * The results of all stretches, in the file's order. `ownOptions` are those that only the calling thread can have,
   * and `declaration` stands for the schema on the others. Call `dismiss` afterwards.
   */
  async *read(job: ColumnJob, ownOptions: ReadOptions, declaration: unknown): AsyncGenerator<TaskResult> {
    const { start, line, size, cuts } = this.#division;
    const startWorker = await workerStarter();
    if (this.#isDismissed) return;
    for (let i = cuts.length - 1; i >= 0; i--) {
      const worker = startWorker({ job, declaration });
      this.#workers.push(worker);
      this.#handOut(worker, cuts[i], cuts[i + 1] ?? size);
    }
    const own = { start, line, end: cuts[0] ?? size, isLast: cuts.length === 0 };
    yield await runTask({ ...job, options: { ...job.options, ...ownOptions } }, own, this.#ownReader, size);
    for (const result of this.#handedOut) yield await result;
  }

  dismiss(): void {
    this.#isDismissed = true;
    for (const worker of this.#workers) worker.terminate();
  }

  #handOut(worker: Worker, start: number, end: number): void {
    const result = new Promise<TaskResult>((resolve, reject) => {
      const onExit = (code: number): void => reject(new WorkerFailure(`one stopped with code ${code}`));
      // A worker's CsvError has lost its class, and keeps only its name.
      const onError = (cause: Error): void =>
        reject(cause?.name === 'CsvError' ? cause : new WorkerFailure(`one failed: ${messageOf(cause)}`, { cause }));
      worker.once('error', onError).once('exit', onExit);
      worker.once('message', (message) => {
        worker.off('error', onError).off('exit', onExit);
        resolve(message);
      });
    });
    worker.postMessage({ start, end, isLast: end === this.#division.size });
    this.#handedOut.unshift(result);
    // A worker's failure is met in its turn. If no further cut can be found, the calling thread reads the rest itself.
    result.then(() => this.#relieve(worker)).catch(() => {});
  }

  async #relieve(worker: Worker): Promise<void> {
    const { size, threads, findCut } = this.#division;
    const least = Math.max(MIN_STRETCH, (LEAST_SHARE * size) / threads);
    const reader = this.#ownReader;
    for (let rest = reader.rest; rest && rest.end - rest.start >= 2 * least; rest = reader.rest) {
      const share = Math.max(least, (SHARE * (rest.end - rest.start)) / threads);
      const cut = await findCut(Math.floor(rest.end - share));
      if (cut === undefined) return;
      // Meanwhile the calling thread has read on, and another worker may have taken this end.
      const now = reader.rest;
      if (now?.end === rest.end && cut >= now.start) {
        reader.shorten(cut);
        this.#handOut(worker, cut, rest.end);
        return;
      }
    }
  }
}
