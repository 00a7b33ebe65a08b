/** V8 takes `[]` for a list of small integers, and throws away the optimised code that puts the first object into one. */
export function objectList<Item>(): Item[] {
  return [null].slice(1) as Item[];
}

/** Sized once: an array that grows to millions of rows is copied, and rescanned by the collector, many times. */
export function joinRuns<Item>(runs: readonly Item[][]): Item[] {
  if (runs.length === 1) return runs[0];
  if (runs.length === 2) return runs[0].concat(runs[1]);
  const all = new Array<Item>(runs.reduce((length, run) => length + run.length, 0));
  let at = 0;
  for (const run of runs) for (let i = 0; i < run.length; i++) all[at++] = run[i];
  return all;
}
