import { platform } from '#platform';

/** The likeliest encoding of bytes that are not UTF-8. */
export function guessLegacyEncoding(bytes: Uint8Array): string {
  const [best] = platform.detectCharsets(bytes);
  return best && best.confidence > 50 && !best.name.startsWith('ISO-8859-1') ? best.name.toLowerCase() : 'windows-1252';
}
