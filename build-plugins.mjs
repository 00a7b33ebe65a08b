// What esbuild does to each source file before it bundles them.
import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { transform } from 'esbuild';

const NUMERIC_CONSTANT = /^const ([A-Z][A-Z_\d]*) = (-?\d[\d_.a-fx]*);$/gm;

/** A bundle turns each top-level `const` into a `var`, which V8 has to load at every use and no bundler inlines. */
async function withConstantsInlined(source, path) {
  // The bare NaN makes a smaller bundle.
  const define = { 'Number.NaN': 'NaN' };
  const rest = source.replace(NUMERIC_CONSTANT, (_line, name, value) => {
    define[name] = String(Number(value.replaceAll('_', '')));
    return '';
  });
  return (await transform(rest, { loader: 'ts', sourcefile: path, define })).code;
}

/** The templates of a file that generates code are code, whose indentation no minifier can drop. */
function withoutIndentation(code) {
  return code.includes('/generated-code') ? code.replace(/\n +/g, '\n') : code;
}

/**
 * A chunk is made for each set of entry points that share code, and each costs Node a millisecond to load. So the
 * `followers` are made to import all of the `main` one, whose code then stays in a few chunks.
 */
export function prepareSources(main, followers) {
  const following = new Set(followers.map((path) => resolve(path)));
  return {
    name: 'prepare-sources',
    setup(build) {
      build.onLoad({ filter: /\.ts$/ }, async ({ path }) => {
        const code = await withConstantsInlined(await readFile(path, 'utf8'), path);
        const lastLine = following.has(path) ? `export {} from ${JSON.stringify(resolve(main))};` : '';
        return { contents: withoutIndentation(code) + lastLine, loader: 'js' };
      });
    },
  };
}
