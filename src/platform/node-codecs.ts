// The encodings of iconv-lite, and the detector of chardet. `rowmill/lite` does without both.
import buffer, { Buffer } from 'node:buffer';
import * as stringDecoder from 'node:string_decoder';
import * as libraries from './libraries.cjs';
import type { CreateCodec, DetectCharsets, OpenDecoder } from './platform';

let loadedIconv: typeof import('iconv-lite') | undefined;

/**
 * iconv-lite requires two of Node's modules. In an ESM bundle esbuild leaves that to a global `require`, and throws if
 * there is none, so one is lent for the moment of loading.
 */
function iconv(): typeof import('iconv-lite') {
  if (loadedIconv) return loadedIconv;
  const modules: Record<string, unknown> = { buffer, string_decoder: stringDecoder };
  const lends = !('require' in globalThis) && Reflect.set(globalThis, 'require', (name: string) => modules[name]);
  try {
    loadedIconv = libraries.iconv();
    // This loads the rest of its modules.
    loadedIconv.encodingExists('utf8');
    return loadedIconv;
  } finally {
    if (lends) Reflect.deleteProperty(globalThis, 'require');
  }
}

export const detectCharsets: DetectCharsets = (bytes) => libraries.chardet().analyse(bytes);

/**
 * iconv-lite's decoder of Chinese, Japanese and Korean makes room only for a chunk's own bytes. If the character that the
 * last chunk began turns into two units, the end of the text is dropped. So its bytes are sent again with the new chunk.
 */
function takeBegunCharacter(decoder: object): number[] {
  const { prevBytes = [] } = decoder as { prevBytes?: number[] };
  if (prevBytes.length > 0) Object.assign(decoder, { prevBytes: [], nodeIdx: 0 });
  return prevBytes;
}

export const openDecoder: OpenDecoder = (encoding) => {
  if (!iconv().encodingExists(encoding)) return undefined;
  const decoder = iconv().getDecoder(encoding);
  return {
    write(bytes) {
      const chunk = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
      const begun = takeBegunCharacter(decoder);
      return decoder.write(begun.length > 0 ? Buffer.concat([Buffer.from(begun), chunk]) : chunk);
    },
    end: () => decoder.end() ?? '',
  };
};

export const createCodec: CreateCodec = (encoding) => {
  if (!iconv().encodingExists(encoding)) return undefined;
  // One encoder for the whole text, or an encoding that starts with a mark would start again in each piece.
  const encoder = iconv().getEncoder(encoding);
  return {
    encode: (text) => Buffer.concat([encoder.write(text), encoder.end() ?? Buffer.alloc(0)]),
    keeps: (char) => iconv().decode(iconv().encode(char, encoding), encoding) === char,
  };
};
