// Opening or reading a pipe in the ordinary way blocks a thread of the pool, which neither an abort nor the end of
// the process can interrupt. As a socket it waits in the event loop.
import { constants, open, type Stats } from 'node:fs';
import type { Duplex } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';

const RETRY_MS = 20;

/** Bun and Deno cannot make a socket of a pipe, and use the ordinary way. */
export function isPipe(stats: Pick<Stats, 'isFIFO'> | undefined): boolean {
  return stats?.isFIFO() === true && !process.versions.bun && !process.versions.deno;
}

async function openPipe(path: string | URL, writes: boolean): Promise<Duplex> {
  const { Socket } = await import('node:net');
  const flags = (writes ? constants.O_WRONLY : constants.O_RDONLY) | constants.O_NONBLOCK;
  const fd = await new Promise<number>((resolve, reject) =>
    open(path, flags, (error, opened) => (error ? reject(error) : resolve(opened))),
  );
  return new Socket({ fd, readable: !writes, writable: writes });
}

export function openPipeToRead(path: string | URL): Promise<Duplex> {
  return openPipe(path, false);
}

/** Waits until the pipe has a reader, or the signal is aborted. */
export async function openPipeToWrite(path: string, signal: AbortSignal | undefined): Promise<Duplex> {
  for (; ; await sleep(RETRY_MS)) {
    signal?.throwIfAborted();
    try {
      return await openPipe(path, true);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ENXIO') throw error;
    }
  }
}
