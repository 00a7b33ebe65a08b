import type { Duplex } from 'node:stream';

/** Unlike Node's own `signal` option, this fails the stream with the signal's reason itself, as all of Rowmill does. */
export function destroyOnAbort(stream: Duplex, signal: AbortSignal | undefined): void {
  if (!signal) return;
  const abort = (): unknown => stream.destroy(signal.reason);
  if (signal.aborted) abort();
  signal.addEventListener('abort', abort);
  stream.once('close', () => signal.removeEventListener('abort', abort));
}
