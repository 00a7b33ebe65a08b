// Decides which file of dist/ a module goes into. Each file costs Node time to load, so there are few. But a user's
// bundler drops whole files far better than parts of one, so code that a program can do without has a file of its own.
import { resolve } from 'node:path';

/** What a program may use by itself. */
const USES = {
  lite: ['src/lite/functions.ts'],
  reading: ['src/full/functions.ts', 'src/full/sniff.ts'],
  writing: ['src/write/stringify.ts', 'src/write/write.ts', 'src/write/stringify-stream.ts'],
  rest: ['src/index.ts'],
};

/** The chunk of a module, by the uses that need it. The first match counts. Rollup places all other modules. */
const CHUNKS = [
  { name: 'common', neededFor: ['lite', 'writing'] },
  { name: 'engine', neededFor: ['lite', 'reading'] },
  { name: 'dates', neededFor: ['reading', 'writing'] },
  { name: 'guesser', neededFor: ['reading'] },
  { name: 'writer', neededFor: ['writing'] },
  { name: 'tables', neededFor: ['rest'] },
];

function modulesReachedFrom(paths, getModuleInfo) {
  const reached = new Set(paths.map((path) => resolve(path)));
  for (const id of reached) for (const imported of getModuleInfo(id).importedIds) reached.add(imported);
  return reached;
}

/** Gives a function for Rollup's `manualChunks`. */
export function chunkNamer() {
  const needs = {};
  return (id, { getModuleInfo }) => {
    if (getModuleInfo(id).isEntry) return undefined;
    for (const [use, paths] of Object.entries(USES)) needs[use] ??= modulesReachedFrom(paths, getModuleInfo);
    return CHUNKS.find(({ neededFor }) => neededFor.every((use) => needs[use].has(id)))?.name;
  };
}
