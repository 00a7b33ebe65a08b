import { defineConfig } from 'vitest/config';
import { shared } from './vitest.config.ts';

export default defineConfig({
  resolve: shared.resolve,
  test: { ...shared.test, include: ['test/servers/*.server.ts'], globalSetup: ['test/servers/start.ts'] },
});
