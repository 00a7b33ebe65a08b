/** V8 takes `[]` for a list of small integers, and throws away the optimised code that puts the first object into one. */
export function objectList<Item>(): Item[] {
  return [null].slice(1) as Item[];
}
