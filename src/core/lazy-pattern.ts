/**
 * A regular expression that is made on first use. V8 looks up each `\p{…}` of a literal when it loads the file, also in a
 * function that is never called, at up to a millisecond each.
 */
export function lazyPattern(source: string, flags = 'u'): () => RegExp {
  let pattern: RegExp | undefined;
  return () => {
    pattern ??= new RegExp(source, flags);
    return pattern;
  };
}
