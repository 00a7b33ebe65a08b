import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path: string): string => fileURLToPath(new URL(`src/${path}`, import.meta.url));

export const shared = {
  resolve: {
    alias: {
      '#platform': source('platform/node.ts'),
      '#codecs': source('platform/node-codecs.ts'),
    },
  },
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
