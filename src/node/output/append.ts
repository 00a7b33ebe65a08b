// Adds to a file in place, so that whoever follows or links it keeps it, and takes all back unless all is added.
import { closeSync, ftruncateSync, openSync } from 'node:fs';
import { open } from 'node:fs/promises';

const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** For each append that is under way, what takes it back. */
const undoings = new Set<() => void>();

function undoAll(): void {
  for (const undo of undoings) {
    try {
      undo();
    } catch {
      // The process is ending, and the other files still have to be cut back.
    }
  }
}

/** Goes first and removes itself, so that other listeners find things as they would be without it. */
function onSignal(signal: NodeJS.Signals): void {
  process.off(signal, onSignal);
  if (process.listenerCount(signal) > 0) return;
  undoAll();
  process.kill(process.pid, signal);
}

/** Calls `undo` if the process ends before the function that this returns is called. */
function undoOnExit(undo: () => void): () => void {
  if (undoings.size === 0) {
    process.on('exit', undoAll);
    for (const signal of ENDING_SIGNALS) process.prependListener(signal, onSignal);
  }
  undoings.add(undo);
  return () => {
    undoings.delete(undo);
    if (undoings.size > 0) return;
    process.off('exit', undoAll);
    for (const signal of ENDING_SIGNALS) process.off(signal, onSignal);
  };
}

/** Resolves to the number of bytes, once they are on the disk. Each chunk should be whole rows, for what SIGKILL leaves. */
export async function appendWhole(path: string, chunks: AsyncIterable<Uint8Array>): Promise<number> {
  const file = await open(path, 'a');
  let release: (() => void) | undefined;
  let sizeBefore: number | undefined;
  let bytes = 0;
  try {
    sizeBefore = (await file.stat()).size;
    release = undoOnExit(() => {
      // Closing fails a write that is still queued, which would otherwise land behind the cut.
      const other = openSync(path, 'r+');
      closeSync(file.fd);
      ftruncateSync(other, sizeBefore);
    });
    for await (const chunk of chunks) {
      await file.writeFile(chunk);
      bytes += chunk.length;
    }
    await file.sync();
    return bytes;
  } catch (error) {
    if (sizeBefore !== undefined) await file.truncate(sizeBefore);
    throw error;
  } finally {
    release?.();
    await file.close();
  }
}
