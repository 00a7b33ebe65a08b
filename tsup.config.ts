import { copyFile } from 'node:fs/promises';
import { defineConfig } from 'tsup';

const library = {
  index: 'src/index.ts',
  node: 'src/node/index.ts',
  schema: 'src/schema/index.ts',
  arrow: 'src/arrow/index.ts',
  import: 'src/import/index.ts',
};

const SHIPPED_AS_THEY_ARE = ['libraries.cjs', 'either-side.cjs'];

export default defineConfig({
  entry: {
    ...library,
    cli: 'src/cli/bin.ts',
    // No entry points: each gets a chunk of its own, which bundlers can drop though they cannot prove its code pure.
    table: 'src/table/parse-table.ts',
    stringify: 'src/write/stringify.ts',
    'column-worker': 'src/node/threads/column-worker.ts',
    'platform-node': 'src/platform/node.ts',
    'platform-web': 'src/platform/web.ts',
    'web-detector': 'src/platform/web-detector.ts',
  },
  format: ['esm', 'cjs'],
  target: 'es2022',
  dts: { entry: library, compilerOptions: { ignoreDeprecations: '6.0' } },
  // Left to the user's runtime or bundler, which resolves the first two through "imports" in package.json.
  external: ['#platform', '#web-detector', './libraries.cjs'],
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
  removeNodeProtocol: false,
  clean: true,
  silent: true,
});
