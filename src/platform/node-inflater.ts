import type { Inflater } from './platform';

const OUTPUT_SIZE = 2 ** 17;

/** Uses zlib itself: Node's DecompressionStream has no backpressure in version 20, and refuses a second member in 24. */
export async function createNodeInflater(onOutput: (bytes: Uint8Array) => void): Promise<Inflater> {
  const { createGunzip } = await import('node:zlib');
  const gunzip = createGunzip({ chunkSize: OUTPUT_SIZE }).on('data', onOutput);
  let fail: (error: Error) => void = () => {};
  gunzip.on('error', (error) => fail(error));
  const ended = new Promise((resolve) => gunzip.once('end', resolve));
  const until = (start: (done: () => void) => void): Promise<void> =>
    new Promise((resolve, reject) => {
      fail = reject;
      start(resolve);
    });
  let given = 0;

  return {
    async write(bytes) {
      if (gunzip.bytesWritten >= given)
        await until((done) => gunzip.write(bytes, (error) => (error ? fail(error) : done())));
      given += bytes.length;
      // zlib stops without a word at a zero behind a member. That is padding only if nothing else follows it.
      const unread = bytes.subarray(Math.max(0, bytes.length - (given - gunzip.bytesWritten)));
      if (unread.some(Boolean)) throw new Error('other data follows it');
    },
    end: () =>
      until((done) => {
        gunzip.end();
        ended.then(done);
      }),
    close: () => void gunzip.destroy(),
  };
}
