import { ownString } from '../core/own-string';

/** V8 hashes a longer string by its length alone, so a Map of many such keys takes quadratic time. */
const MAX_HASHED = 16_383;
const STAND_IN = '\0';

/** Gives a function that makes text fit to be a key of a Map. Two texts get the same key only if they are equal. */
export function keyShortener(): (text: string) => string {
  const numbers = new Map<string, number>();
  return (text) => {
    if (text.length <= MAX_HASHED && text[0] !== STAND_IN) return text;
    const pieces: number[] = [];
    for (let at = 0; at < text.length; at += MAX_HASHED) {
      const piece = text.slice(at, at + MAX_HASHED);
      if (!numbers.has(piece)) numbers.set(ownString(piece), numbers.size);
      pieces.push(numbers.get(piece) as number);
    }
    return STAND_IN + pieces.join();
  };
}
