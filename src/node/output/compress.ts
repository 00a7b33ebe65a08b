import { Readable } from 'node:stream';

export function hasGzipName(path: string): boolean {
  return /\.gz$/i.test(path);
}

/** The chunks must each have memory of their own. */
export async function* compress(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const { createGzip } = await import('node:zlib');
  const source = Readable.from(chunks, { objectMode: false });
  const gzip = createGzip({ chunkSize: 2 ** 18 });
  try {
    yield* source.on('error', (error) => gzip.destroy(error)).pipe(gzip);
  } finally {
    source.destroy();
  }
}
