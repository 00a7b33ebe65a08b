import { vi } from 'vitest';
import { importSuite } from '../import/suite';
import { ownDatabase } from './own-database';

vi.mock('../../src/import', async (original) => (await import('../import/bare')).throughBareDriver(await original()));

importSuite(await ownDatabase('postgres', 'bare'));
