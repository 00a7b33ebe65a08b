// Decides which file of dist/ a module goes into. In each list of chunks the first match counts, and Rollup places the
// modules that match none.
import { resolve } from 'node:path';

/** What a program may use by itself. */
const USES = {
  lite: ['src/lite/functions.ts'],
  reading: ['src/full/functions.ts', 'src/full/sniff.ts'],
  writing: ['src/write/stringify.ts', 'src/write/write.ts', 'src/write/stringify-stream.ts'],
  node: ['src/node/index.ts'],
  everything: ['src/index.ts'],
};

/** For Node, where each file takes over a millisecond to load. */
export const FEW_CHUNKS = [
  { name: 'engine', neededFor: ['lite', 'everything'] },
  { name: 'writer', neededFor: ['node', 'everything'] },
  { name: 'guesser', neededFor: ['everything'] },
  { name: 'files', neededFor: ['node'] },
];

/** For bundlers, which drop whole files far better than parts of one. */
export const SEPARABLE_CHUNKS = [
  { name: 'common', neededFor: ['lite', 'writing'] },
  { name: 'engine', neededFor: ['lite', 'reading'] },
  { name: 'dates', neededFor: ['reading', 'writing'], except: /web-detector/ },
  { name: 'guesser', neededFor: ['reading'] },
  { name: 'writer', neededFor: ['writing'] },
  { name: 'tables', neededFor: ['everything'] },
  { name: 'files', neededFor: ['node'] },
];

function modulesReachedFrom(paths, getModuleInfo) {
  const reached = new Set(paths.map((path) => resolve(path)));
  for (const id of reached) for (const imported of getModuleInfo(id).importedIds) reached.add(imported);
  return reached;
}

/** Gives a function for Rollup's `manualChunks`. */
export function chunkNamer(chunks) {
  const needs = {};
  return (id, { getModuleInfo }) => {
    if (getModuleInfo(id).isEntry) return undefined;
    for (const [use, paths] of Object.entries(USES)) needs[use] ??= modulesReachedFrom(paths, getModuleInfo);
    return chunks.find(({ neededFor, except }) => !except?.test(id) && neededFor.every((use) => needs[use].has(id)))
      ?.name;
  };
}
