import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export const shared = {
  resolve: { alias: { '#platform': fileURLToPath(new URL('src/platform/node.ts', import.meta.url)) } },
  test: { setupFiles: ['test/setup.ts'], testTimeout: 120_000, hookTimeout: 60_000 },
};

export default defineConfig({
  resolve: shared.resolve,
  test: {
    ...shared.test,
    include: ['test/**/*.test.ts'],
    typecheck: { include: ['test/**/*.test-d.ts'], tsconfig: 'test/tsconfig.json' },
  },
});
