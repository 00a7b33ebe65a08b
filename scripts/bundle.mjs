// Bundles the code into dist/ three times: as ESM for Node, as ESM for everything else, and as CommonJS.
import { copyFile } from 'node:fs/promises';
import { isAbsolute, resolve } from 'node:path';
import { transform } from 'esbuild';
import { rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';
import { chunkNamer, FEW_CHUNKS, SEPARABLE_CHUNKS } from './chunks.mjs';

const LIBRARY = {
  index: 'src/index.ts',
  lite: 'src/lite/index.ts',
  node: 'src/node/index.ts',
  schema: 'src/schema/index.ts',
  arrow: 'src/arrow/index.ts',
  import: 'src/import/index.ts',
};
const PROGRAMS = { cli: 'src/cli/bin.ts', 'column-worker': 'src/node/threads/column-worker.ts' };

const NODE_SIDE = {
  '#platform': 'src/platform/node.ts',
  '#codecs': 'src/platform/node-codecs.ts',
};
const WEB_SIDE = {
  '#platform': 'src/platform/web.ts',
  '#codecs': 'src/platform/web-codecs.ts',
};
/** CommonJS has both sides, and "imports" in package.json chooses among them. */
const COMMONJS_SIDES = {
  'platform-node': 'src/platform/node-commonjs.ts',
  'platform-web': WEB_SIDE['#platform'],
  'codecs-node': NODE_SIDE['#codecs'],
  'codecs-web': WEB_SIDE['#codecs'],
};
const SHIPPED_AS_THEY_ARE = ['libraries.cjs', 'either-side.cjs', 'either-codecs.cjs'];

const BUILDS = [
  { format: 'es', dir: 'dist', entries: { ...LIBRARY, ...PROGRAMS }, side: NODE_SIDE, chunks: FEW_CHUNKS },
  { format: 'es', dir: 'dist/web', entries: LIBRARY, side: WEB_SIDE, chunks: SEPARABLE_CHUNKS },
  { format: 'cjs', dir: 'dist', entries: { ...LIBRARY, ...COMMONJS_SIDES }, side: {}, chunks: SEPARABLE_CHUNKS },
];

const isExternal = (id) => id.endsWith('.cjs') || !(id.startsWith('.') || isAbsolute(id));

const transformed = new Map();

function typescript(side) {
  return {
    name: 'typescript',
    resolveId: (id, importer) => (id in side ? resolve(side[id]) : importer && resolve(importer, '..', `${id}.ts`)),
    transform(source, sourcefile) {
      if (!transformed.has(sourcefile))
        transformed.set(sourcefile, transform(source, { loader: 'ts', target: 'es2022', sourcemap: true, sourcefile }));
      return transformed.get(sourcefile);
    },
    resolveImportMeta: (property, { format }) =>
      property === 'url' && format === 'cjs' ? "require('node:url').pathToFileURL(__filename).href" : null,
  };
}

function fail(warning) {
  throw new Error(warning.message);
}

async function bundle({ format, dir, entries, side, chunks }) {
  const build = await rollup({
    input: Object.fromEntries(Object.entries(entries).map(([name, path]) => [name, resolve(path)])),
    external: (id) => !(id in side) && isExternal(id),
    makeAbsoluteExternalsRelative: false,
    plugins: [typescript(side)],
    // No module does anything by being loaded, so none is imported for that alone.
    treeshake: { moduleSideEffects: false },
    onwarn: fail,
  });
  const names = format === 'cjs' ? '[name].cjs' : '[name].js';
  await build.write({
    format,
    dir,
    entryFileNames: names,
    chunkFileNames: names,
    manualChunks: chunkNamer(chunks),
    onlyExplicitManualChunks: true,
    hoistTransitiveImports: false,
    minifyInternalExports: false,
    generatedCode: 'es2015',
    // Jest runs CommonJS where `import()` is forbidden.
    dynamicImportInCjs: false,
    // The package has the sources.
    sourcemap: true,
    sourcemapExcludeSources: true,
  });
}

export async function bundleCode() {
  for (const build of BUILDS) await bundle(build);
  for (const name of SHIPPED_AS_THEY_ARE) await copyFile(`src/platform/${name}`, `dist/${name}`);
}

/** Where Kysely is not installed, its types are then `any`, and no error. */
const optionalKysely = {
  name: 'optional-kysely',
  generateBundle(_options, files) {
    for (const file of Object.values(files))
      file.code = file.code.replace(/^import .* from 'kysely';$/m, '// @ts-ignore\n$&');
  },
};

/** `folder` has the declaration of each source file. */
export async function bundleTypes(folder) {
  const input = Object.entries(LIBRARY).map(([name, path]) => [name, resolve(folder, path.replace(/\.ts$/, '.d.ts'))]);
  // The plugin warns of each helper type that has no public name. Those are private on purpose.
  const onwarn = (warning) => warning.code === 'PLUGIN_WARNING' || fail(warning);
  const build = await rollup({
    input: Object.fromEntries(input),
    external: isExternal,
    plugins: [dts(), optionalKysely],
    onwarn,
  });
  for (const extension of ['d.ts', 'd.cts'])
    await build.write({
      dir: 'dist',
      entryFileNames: `[name].${extension}`,
      chunkFileNames: `[name]-[hash].${extension}`,
    });
}
