// What esbuild does to each source file before it bundles them.
import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { transform } from 'esbuild';
import { parseAst } from 'rollup/parseAst';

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

function templatePiecesIn(node) {
  if (typeof node !== 'object' || node === null) return [];
  return node.type === 'TemplateElement' ? [node] : Object.values(node).flatMap(templatePiecesIn);
}

/** In a file that generates code and has no messages, the templates are code, whose spacing no minifier can drop. */
function withTightTemplates(code) {
  if (!code.includes('/generated-code') || code.includes('/core/errors')) return code;
  const tighten = (piece) => piece.replace(/\s*([=!?:,;{}()<>&|*+])\s*/g, '$1').replace(/\n +/g, '\n');
  return templatePiecesIn(parseAst(code))
    .sort((a, b) => b.start - a.start)
    .reduce((text, { start, end }) => text.slice(0, start) + tighten(text.slice(start, end)) + text.slice(end), code);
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
        return { contents: withTightTemplates(code) + lastLine, loader: 'js' };
      });
    },
  };
}
