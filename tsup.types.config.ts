// Bundles the declarations that build.mjs has tsc emit, for the entry points that tsup.config.ts names under `dts`.
import { defineConfig } from 'tsup';
import config from './tsup.config';

const { dts, external } = [config].flat().find((each) => each.dts);
const entry = Object.fromEntries(
  Object.entries<string>(dts.entry).map(([name, path]) => [name, `.build/${path.replace(/\.ts$/, '.d.ts')}`]),
);

export default defineConfig({
  entry,
  format: ['esm', 'cjs'],
  dts: { ...dts, entry, only: true },
  external,
  silent: true,
});
