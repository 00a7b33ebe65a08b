import type { Worker } from 'node:worker_threads';

/** Thrown where a thread cannot be started or has died, which is no fault of the file. */
export class WorkerFailure extends Error {}

/**
 * Gives a function that starts a worker. Its script is a file of the installed package, which a bundle does not have.
 * Both modules are loaded late, so that no bundler tries to follow that file and fails the build.
 */
export async function workerStarter(): Promise<(workerData: unknown) => Worker> {
  const [threads, modules] = await Promise.all([import('node:worker_threads'), import('node:module')]);
  const call = <Result>(work: () => Result, failure: string): Result => {
    try {
      return work();
    } catch (cause) {
      throw new WorkerFailure(failure, { cause });
    }
  };
  const script = call(
    () => Reflect.apply(modules.createRequire, undefined, [import.meta.url]).resolve('#column-worker'),
    'their script is not there, as happens in a bundle',
  );
  return (workerData) =>
    call(() => Reflect.construct(threads.Worker, [script, { workerData, execArgv: [] }]), 'none could be started');
}
