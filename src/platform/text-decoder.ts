import type { OpenDecoder } from './platform';

export const openTextDecoder: OpenDecoder = (encoding) => {
  try {
    const decoder = new TextDecoder(encoding);
    return { write: (bytes) => decoder.decode(bytes, { stream: true }), end: () => decoder.decode() };
  } catch {
    return undefined;
  }
};
