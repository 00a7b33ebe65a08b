import { vi } from 'vitest';
import { sqliteSuites } from '../import/suite';

vi.mock('../../src/import', async (original) => (await import('../import/bare')).throughBareDriver(await original()));

sqliteSuites(['sqlite']);
