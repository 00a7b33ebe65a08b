import { vi } from 'vitest';
import { sqliteSuites } from './suite';

vi.mock('../../src/import', async (original) => (await import('./bare')).throughBareDriver(await original()));

sqliteSuites();
