import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { include: ['test/servers/*.server.ts'], globalSetup: ['test/servers/start.ts'], testTimeout: 120_000 },
});
