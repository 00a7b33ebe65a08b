import { tagOf } from '../core/kinds';

const SLICE_SIZE = 2 ** 20;

export function isBlob(value: object): value is Blob {
  return 'size' in value && ('stream' in value || /^(?:Blob|File)$/.test(tagOf(value)));
}

/** The Blobs of jsdom and of React Native have no `stream`, and may have no `arrayBuffer` either. */
export function chunksOfBlob(blob: Blob): AsyncIterable<unknown> {
  return typeof blob.stream === 'function' ? blob.stream() : slicesOf(blob);
}

async function* slicesOf(blob: Blob): AsyncGenerator<unknown> {
  for (let at = 0; at < blob.size; at += SLICE_SIZE) {
    const slice = blob.slice(at, at + SLICE_SIZE);
    yield await (slice.arrayBuffer?.() ?? readWithFileReader(slice));
  }
}

function readWithFileReader(blob: Blob): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result);
    reader.onerror = () => reject(reader.error);
    reader.readAsArrayBuffer(blob);
  });
}
