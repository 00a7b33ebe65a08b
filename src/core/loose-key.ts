/** Without case, accents, spaces and punctuation. */
export function looseKey(key: string): string {
  return key
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\u0300-\u036f]|[^\p{L}\p{M}\p{N}]/gu, '');
}
