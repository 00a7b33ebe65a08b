// Keys such as address.city and tags[0], which stand for places in nested objects and arrays.

/** A name in an object, or an index in an array. */
export type Step = string | number;

export const MAX_DEPTH = 32;

/** A name has no outer space, so that a header such as "No. of Items" is no path. */
export function isName(text: string): boolean {
  return text !== '' && !/[.[\]]/.test(text) && text.trim() === text;
}

/** The steps of a key. One that is no path, or has an index above `maxIndex`, is a single step. */
export function pathOf(key: string, maxIndex: number): Step[] {
  const steps: Step[] = [];
  for (const piece of key.split('.')) {
    const [name, ...indexes] = piece.split('[');
    const isIndex = (text: string): boolean => /^(?:0|[1-9]\d*)\]$/.test(text) && Number.parseInt(text, 10) <= maxIndex;
    if (!isName(name) || steps.length + indexes.length >= MAX_DEPTH || !indexes.every(isIndex)) return [key];
    steps.push(name, ...indexes.map((text) => Number.parseInt(text, 10)));
  }
  return steps;
}
