/** A file's text, or for a large file the rows at its two ends, which are all that an append can bear on. */
export interface Excerpt {
  text: string;
  isWhole: boolean;
}

/** Joins the whole rows of both. A line end lies between rows if an even number of quotes parts it from the file's end. */
export function excerptOf(head: string, tail: string, quote: string | null, newline: string): Excerpt {
  const hasOddQuotes = (line: string): boolean => quote !== null && line.split(quote).length % 2 === 0;
  /** `lines` go from one end of the file inwards, and the innermost is cut. */
  const wholeRows = (lines: string[]): string[] => {
    let [count, isInQuotes] = [0, false];
    for (const [index, line] of lines.slice(0, -1).entries()) {
      isInQuotes = isInQuotes !== hasOddQuotes(line);
      if (!isInQuotes) count = index + 1;
    }
    return lines.slice(0, count);
  };
  const lines = [...wholeRows(head.split(newline)), ...wholeRows(tail.split(newline).reverse()).reverse()];
  return { text: lines.join(newline), isWhole: false };
}
