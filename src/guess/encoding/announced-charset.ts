import { openDecoder } from '#codecs';
import { createDecoder } from '../../encoding/charsets';

const USUAL_GUESS = 'windows-1252';
/** Servers send these for any text, whatever it is in. */
const DEFAULT_CHARSET = /^(?:iso-?8859-1|latin1|us-ascii|windows-1252)$/;

/**
 * Chooses between the charset that a source announces and the guess for its bytes, which are not UTF-8. The charset is
 * believed if it can read them, and is sure unless they speak for another encoding.
 */
export function weighCharset(
  charset: string | undefined,
  bytes: Uint8Array,
  guess: string,
): { encoding: string; isSure: boolean } {
  if (charset === undefined || charset.startsWith('utf-')) return { encoding: guess, isSure: false };
  if (DEFAULT_CHARSET.test(charset)) return { encoding: guess, isSure: guess === USUAL_GUESS };
  const text = decoded(bytes, charset);
  if (text === undefined) return { encoding: guess, isSure: false };
  return { encoding: charset, isSure: guess === USUAL_GUESS || text === decoded(bytes, guess) };
}

/** Undefined if the encoding is not known, or lacks one of the bytes. */
function decoded(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    const text = createDecoder(openDecoder, encoding).write(bytes);
    return text.isWellFormed() ? text : undefined;
  } catch {
    return undefined;
  }
}
