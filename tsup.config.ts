import { copyFile } from 'node:fs/promises';
import { defineConfig } from 'tsup';
import { prepareSources } from './build-plugins.mjs';

const library = {
  index: 'src/index.ts',
  node: 'src/node/index.ts',
  schema: 'src/schema/index.ts',
  arrow: 'src/arrow/index.ts',
  import: 'src/import/index.ts',
};

const programs = { cli: 'src/cli/bin.ts', 'column-worker': 'src/node/threads/column-worker.ts' };

const { index: _index, ...others } = library;
// The command loads its importer on demand, which makes that an entry point too.
const followers = Object.values({ ...others, ...programs, importer: 'src/cli/import/import.ts' });

const SHIPPED_AS_THEY_ARE = ['libraries.cjs', 'either-side.cjs'];

export default defineConfig({
  entry: {
    ...library,
    ...programs,
    // No entry point. With a chunk of its own, a page can have the writer at once and load the reader on demand.
    stringify: 'src/write/stringify.ts',
    'platform-node': 'src/platform/node.ts',
    'platform-web': 'src/platform/web.ts',
    'web-detector': 'src/platform/web-detector.ts',
    batches: 'src/write/kernel/batch.ts',
    'no-batches': 'src/write/kernel/no-batches.ts',
  },
  format: ['esm', 'cjs'],
  target: 'es2022',
  dts: { entry: library, compilerOptions: { ignoreDeprecations: '6.0' } },
  // Left to the user's runtime or bundler, which resolves those with a # through "imports" in package.json.
  external: ['#platform', '#web-detector', '#batches', './libraries.cjs'],
  esbuildOptions(options, { format }) {
    // Jest runs CommonJS where `import()` is forbidden.
    if (format === 'cjs') options.supported = { ...options.supported, 'dynamic-import': false };
  },
  async onSuccess() {
    for (const name of SHIPPED_AS_THEY_ARE) await copyFile(`src/platform/${name}`, `dist/${name}`);
  },
  // Without shared chunks each CommonJS entry point would have an error class of its own.
  splitting: true,
  treeshake: true,
  esbuildPlugins: [prepareSources(library.index, followers)],
  // This inlines the constants that files import, such as those of a block's layout.
  minifySyntax: true,
  removeNodeProtocol: false,
  clean: true,
  silent: true,
});
