import { inject } from 'vitest';
import { importSuite } from '../import/suite';

importSuite({ kind: 'postgres', address: inject('postgres') });
