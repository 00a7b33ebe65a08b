import { lazyPattern } from './lazy-pattern';

const IGNORED = lazyPattern(String.raw`[\u0300-\u036f]|[^\p{L}\p{M}\p{N}]`, 'gu');

/** Without case, accents, spaces and punctuation. */
export function looseKey(key: string): string {
  if (/^[ -~]*$/.test(key)) return key.toLowerCase().replace(/[^a-z\d]/g, '');
  return key.normalize('NFKD').toLowerCase().replace(IGNORED(), '');
}
