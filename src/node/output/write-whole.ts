import { createWriteStream } from 'node:fs';
import type { Writable } from 'node:stream';
import { Abortable } from '../../core/abortable';
import { isPipe, openPipeToWrite } from '../files/pipe';
import type { Destination } from './destination';
import { TemporaryFile } from './temporary-file';

/** Fills a file so that it ends up whole or as it was, or else writes to a stream. Resolves to the number of bytes. */
export async function writeWhole(
  destination: Destination,
  chunks: AsyncIterable<Uint8Array>,
  signal: AbortSignal | undefined,
): Promise<number> {
  if (destination.isStream) return writeToStream(destination, chunks, signal);
  const temporary = await TemporaryFile.create(destination);
  let bytes = 0;
  try {
    for await (const chunk of chunks) {
      await temporary.handle.writeFile(chunk);
      bytes += chunk.length;
    }
    await temporary.replace(destination);
    return bytes;
  } finally {
    await temporary.remove();
  }
}

async function writeToStream(
  destination: Destination,
  chunks: AsyncIterable<Uint8Array>,
  signal: AbortSignal | undefined,
): Promise<number> {
  const { stream, isBorrowed } = await openStream(destination, signal);
  const abortable = new Abortable(signal, () => {});
  // The write that fails is told of the error too.
  const ignore = (): void => {};
  stream.on('error', ignore);
  let bytes = 0;
  try {
    for await (const chunk of chunks) {
      await abortable.race(
        () =>
          new Promise<void>((resolve, reject) => stream.write(chunk, (error) => (error ? reject(error) : resolve()))),
      );
      bytes += chunk.length;
    }
    stream.off('error', ignore);
    return bytes;
  } finally {
    abortable.release();
    if (!isBorrowed) stream.on('error', ignore).destroy();
  }
}

/** A descriptor is written to itself: opened again, it would have another offset, and later output would overwrite this. */
async function openStream(
  { path, stats, descriptor }: Destination,
  signal: AbortSignal | undefined,
): Promise<{ stream: Writable; isBorrowed: boolean }> {
  if (descriptor === 1) return { stream: process.stdout, isBorrowed: true };
  if (descriptor === 2) return { stream: process.stderr, isBorrowed: true };
  if (isPipe(stats)) return { stream: await openPipeToWrite(path, signal), isBorrowed: false };
  const isBorrowed = descriptor !== undefined;
  return {
    stream: createWriteStream(path, isBorrowed ? { fd: descriptor, autoClose: false } : { flags: 'a' }),
    isBorrowed,
  };
}
