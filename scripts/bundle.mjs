// Bundles the code and the declarations into dist/, each as ESM and as CommonJS.
import { copyFile } from 'node:fs/promises';
import { isAbsolute, resolve } from 'node:path';
import { transform } from 'esbuild';
import { rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';
import { chunkNamer } from './chunks.mjs';

const LIBRARY = {
  index: 'src/index.ts',
  lite: 'src/lite/index.ts',
  node: 'src/node/index.ts',
  schema: 'src/schema/index.ts',
  arrow: 'src/arrow/index.ts',
  import: 'src/import/index.ts',
};
const PROGRAMS = { cli: 'src/cli/bin.ts', 'column-worker': 'src/node/threads/column-worker.ts' };
/** "imports" in package.json chooses among these, in the user's runtime or bundler. */
const SIDES = {
  'platform-node': 'src/platform/node.ts',
  'platform-web': 'src/platform/web.ts',
  'web-detector': 'src/platform/web-detector.ts',
  batches: 'src/write/kernel/batch.ts',
  'no-batches': 'src/write/kernel/no-batches.ts',
};
const SHIPPED_AS_THEY_ARE = ['libraries.cjs', 'either-side.cjs'];

const isExternal = (id) => id.endsWith('.cjs') || !(id.startsWith('.') || isAbsolute(id));

const typescript = {
  name: 'typescript',
  resolveId: (id, importer) => importer && resolve(importer, '..', `${id}.ts`),
  transform: (source, path) => transform(source, { loader: 'ts', target: 'es2022', sourcemap: true, sourcefile: path }),
  resolveImportMeta: (property, { format }) =>
    property === 'url' && format === 'cjs' ? "require('node:url').pathToFileURL(__filename).href" : null,
};

const failUnless = (allowedCode) => (warning) => {
  if (warning.code !== allowedCode) throw new Error(warning.message);
};

function fileNames(extension) {
  return { entryFileNames: `[name].${extension}`, chunkFileNames: `[name].${extension}` };
}

export async function bundleCode() {
  const input = Object.entries({ ...LIBRARY, ...PROGRAMS, ...SIDES }).map(([name, path]) => [name, resolve(path)]);
  const build = await rollup({
    input: Object.fromEntries(input),
    external: isExternal,
    makeAbsoluteExternalsRelative: false,
    plugins: [typescript],
    // No module does anything by being loaded, so none is imported for that alone.
    treeshake: { moduleSideEffects: false },
    onwarn: failUnless('CIRCULAR_DEPENDENCY'),
  });
  const output = {
    dir: 'dist',
    manualChunks: chunkNamer(),
    onlyExplicitManualChunks: true,
    hoistTransitiveImports: false,
    minifyInternalExports: false,
    generatedCode: 'es2015',
    // The package has the sources.
    sourcemap: true,
    sourcemapExcludeSources: true,
  };
  await build.write({ ...output, ...fileNames('js'), format: 'es' });
  // Jest runs CommonJS where `import()` is forbidden.
  await build.write({ ...output, ...fileNames('cjs'), format: 'cjs', dynamicImportInCjs: false });
  for (const name of SHIPPED_AS_THEY_ARE) await copyFile(`src/platform/${name}`, `dist/${name}`);
}

/** `folder` has the declaration of each source file. */
export async function bundleTypes(folder) {
  const input = Object.entries(LIBRARY).map(([name, path]) => [name, resolve(folder, path.replace(/\.ts$/, '.d.ts'))]);
  // The plugin warns of each helper type that has no public name. Those are private on purpose.
  const build = await rollup({
    input: Object.fromEntries(input),
    external: isExternal,
    plugins: [dts()],
    onwarn: failUnless('PLUGIN_WARNING'),
  });
  for (const extension of ['d.ts', 'd.cts'])
    await build.write({ dir: 'dist', ...fileNames(extension), chunkFileNames: `[name]-[hash].${extension}` });
}
