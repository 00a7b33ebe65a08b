import { defineConfig } from 'tsup';

const library = {
  index: 'src/index.ts',
  node: 'src/node/index.ts',
  schema: 'src/schema/index.ts',
  arrow: 'src/arrow/index.ts',
  import: 'src/import/index.ts',
};

export default defineConfig({
  entry: {
    ...library,
    cli: 'src/cli/bin.ts',
    // No entry point: it gives the tables a chunk of their own, which bundlers can drop though they cannot prove the classes pure.
    table: 'src/table/parse-table.ts',
    'column-worker': 'src/node/threads/column-worker.ts',
    'platform-node': 'src/platform/node.ts',
    'platform-web': 'src/platform/web.ts',
  },
  format: ['esm', 'cjs'],
  target: 'es2022',
  dts: { entry: library, compilerOptions: { ignoreDeprecations: '6.0' } },
  // Left to the user's runtime or bundler, which resolves it through "imports" in package.json.
  external: ['#platform'],
  // Without shared chunks each CommonJS entry point would have an error class of its own.
  splitting: true,
  treeshake: true,
  removeNodeProtocol: false,
  clean: true,
  silent: true,
});
